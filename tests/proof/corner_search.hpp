// An exact method that shares nothing with the prover, for a handful of pieces. Boxes that are pushed towards
// a corner begin at 0 or at the end of another box on every axis. So it tries every order of the pieces on
// each axis, with every choice of the piece that each one follows.
#pragma once

#include <cmath>
#include <map>
#include <set>

#include "model/objective.hpp"

namespace trimpack::test {

class CornerSearch {
 public:
  /// The pieces have their kinds. No rule holds but that they keep apart and in the hold.
  CornerSearch(const Instance& instance, Layout pieces) : instance_(instance), layout_(std::move(pieces)) {
    turn_from(0);
  }

  /// Returns the least sum of the extents' costs and the term of a centre of gravity that is too high, or
  /// infinity if the pieces do not fit.
  [[nodiscard]] double optimum() const { return best_; }

 private:
  /// For each set of pairs that some placement on an axis keeps apart, the least cost of that axis.
  using Costs = std::map<unsigned, double>;

  void turn_from(std::size_t piece) {
    if (piece == layout_.size()) return combine();
    const std::vector<Pose>& poses = instance_.kinds[layout_[piece].kind].poses;
    std::set<std::pair<Point, double>> tried;
    for (int pose = 0; pose < std::ssize(poses); ++pose) {
      layout_[piece].pose = pose;
      if (tried.emplace(poses[pose].size, poses[pose].cg_offset[2]).second) turn_from(piece + 1);
    }
  }

  void combine() {
    std::array<Costs, 3> costs;
    for (int k = 0; k < 3; ++k) place(k, 0, 0, costs[k]);
    const unsigned all_pairs = (1U << layout_.size() * (layout_.size() - 1) / 2) - 1;
    // A placement also serves where fewer pairs have to be apart.
    std::vector<double> upright(all_pairs + 1, infinity);
    for (const auto& [pairs, cost] : costs[2]) upright[pairs] = cost;
    for (unsigned pairs = all_pairs; pairs > 0; --pairs) {
      for (unsigned bit = 1; bit <= pairs; bit *= 2)
        upright[pairs & ~bit] = std::min(upright[pairs & ~bit], upright[pairs]);
    }
    for (const auto& [along, cost_along] : costs[0]) {
      for (const auto& [across, cost_across] : costs[1])
        best_ = std::min(best_, cost_along + cost_across + upright[all_pairs & ~along & ~across]);
    }
  }

  /// The pieces of a set have their places, and the others begin at `from` or later.
  void place(int k, unsigned placed, double from, Costs& costs) {
    const std::size_t count = layout_.size();
    if (placed + 1 == 1U << count) return record(k, costs);
    std::set<double> starts{0};
    for (std::size_t n = 0; n < count; ++n) {
      if ((placed >> n & 1U) != 0) starts.insert(lows_[n] + size(n, k) + gap(k));
    }
    for (std::size_t n = 0; n < count; ++n) {
      for (const double start : starts) {
        if ((placed >> n & 1U) != 0 || start < from || start + size(n, k) > instance_.room.size(k) + 1e-9)
          continue;
        lows_[n] = start;
        place(k, placed | 1U << n, start, costs);
      }
    }
  }

  void record(int k, Costs& costs) const {
    unsigned pairs = 0;
    double extent = 0;
    double mass = 0;
    double moment = 0;
    for (std::size_t a = 0; a < layout_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const double between = std::max(lows_[a] - lows_[b] - size(b, k), lows_[b] - lows_[a] - size(a, k));
        pairs = 2 * pairs + (between >= gap(k) - 1e-9 ? 1 : 0);
      }
      extent = std::max(extent, lows_[a] + size(a, k));
      const double own = instance_.kinds[layout_[a].kind].mass;
      mass += own;
      moment += own * (lows_[a] + size(a, k) / 2 + instance_.pose_of(layout_[a]).cg_offset[k]);
    }
    double cost = instance_.extent_weight(k) * extent;
    if (const auto target = balance_target(instance_.problem, k, mass); target && k == 2)
      cost += instance_.problem.balance.weight * std::pow(std::max(moment / mass - *target, 0.0), 2);
    double& least = costs.try_emplace(pairs, cost).first->second;
    least = std::min(least, cost);
  }

  [[nodiscard]] double size(std::size_t piece, int k) const {
    return instance_.pose_of(layout_[piece]).size[k];
  }
  [[nodiscard]] double gap(int k) const { return k < 2 ? instance_.gap : 0; }

  const Instance& instance_;
  Layout layout_;
  std::vector<double> lows_ = std::vector<double>(layout_.size());
  double best_ = infinity;
};

}  // namespace trimpack::test
