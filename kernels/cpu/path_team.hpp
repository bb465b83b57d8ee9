// The team of a sliding step on one core: see kernels/slide/slider.hpp.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/slide/job.hpp"

namespace trimpack::kernels {

class PathTeam {
 public:
  template <class Body>
  static void each(int count, const Body& body) {
    for (int i = 0; i < count; ++i) body(i);
  }

  template <class Value>
  static double least(int count, const Value& value) {
    double result = HUGE_VAL;
    each(count, [&](int i) { result = lesser(result, value(i)); });
    return result;
  }

  template <class Value>
  static std::int64_t sum(int count, const Value& value) {
    std::int64_t result = 0;
    each(count, [&](int i) { result += value(i); });
    return result;
  }

  /// Finds the shortest distances along the rows, by Dijkstra's method.
  void spread(const SlideMemory& memory, int side, double* distances) {
    const int* const first = memory.first_leads(side);
    heap_.clear();
    each(memory.pieces, [&](int i) { heap_.push_back({i, distances[i]}); });
    const auto is_further = [](const Lead& a, const Lead& b) { return a.slack > b.slack; };
    std::ranges::make_heap(heap_, is_further);
    while (!heap_.empty()) {
      std::ranges::pop_heap(heap_, is_further);
      const auto [piece, distance] = heap_.back();
      heap_.pop_back();
      if (distance > distances[piece]) continue;
      for (int n = first[piece]; n < first[piece + 1]; ++n) {
        const auto [other, slack] = memory.leads[n];
        if (distance + slack >= distances[other]) continue;
        distances[other] = distance + slack;
        heap_.push_back({other, distances[other]});
        std::ranges::push_heap(heap_, is_further);
      }
    }
  }

 private:
  std::vector<Lead> heap_;
};

}  // namespace trimpack::kernels
