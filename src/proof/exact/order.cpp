#include "proof/exact/order.hpp"

namespace trimpack::proof {
namespace {

class Orderer {
 public:
  Orderer(const Cargo& cargo, const AxisView& view, const Interval& costs)
      : cargo_(cargo), view_(view), costs_(costs) {}

  Order run() {
    go_on(all_below(cargo_.count()), 0, {});
    if (best_.steps > most_steps) return {costs_.low, std::nullopt, best_.steps};
    return best_;
  }

 private:
  /// The search cannot be paused, so it gives up after some milliseconds.
  static constexpr std::int64_t most_steps = 50'000;

  /// The pieces that are `left` begin no sooner than `starts` says, and the others there.
  void go_on(Set left, double length, const Figures& starts) {
    ++best_.steps;
    const double cost = least_cost(left, length, starts);
    if (cost > costs_.high || cost >= best_.cost) return;
    if (left == 0) {
      best_.cost = cost;
      best_.starts = starts;
      return;
    }
    const auto end_of = [&](int piece) { return starts[piece] + view_.sizes[piece]; };
    int first = *Members{left};
    for (const int piece : Members{left}) first = end_of(piece) < end_of(first) ? piece : first;
    // The next piece is the one that could end first, or one that would be in its way.
    for (const int piece : Members{left & (view_.apart[first] | only(first))}) {
      if (starts[piece] >= end_of(first)) continue;
      Figures later = starts;
      for (const int other : Members{left & view_.apart[piece]})
        later[other] = std::max(later[other], end_of(piece));
      go_on(left & ~only(piece), std::max(length, end_of(piece)), later);
      if (best_.cost <= std::max(cost, costs_.low) * (1 + 1e-12) || best_.steps > most_steps) return;
    }
  }

  [[nodiscard]] double least_cost(Set left, double length, const Figures& starts) const {
    const Figures& sizes = view_.sizes;
    for (const int a : Members{left}) {
      length = std::max(length, starts[a] + sizes[a]);
      for (const int b : Members{left & view_.apart[a] & all_below(a)})
        length = std::max(length, std::min(starts[a], starts[b]) + sizes[a] + sizes[b]);
    }
    if (length > cargo_.room[view_.axis]) return infinity;
    const double cost = cargo_.weight[view_.axis] * length;
    if (view_.axis != 2) return cost;
    double moment = 0;
    for (int n = 0; n < cargo_.count(); ++n) moment += cargo_.masses[n] * (starts[n] + view_.lifts[n]);
    return cost + cargo_.height.at_moment(moment);
  }

  const Cargo& cargo_;
  const AxisView& view_;
  Interval costs_;
  Order best_;
};

}  // namespace

Order cheapest_order(const Cargo& cargo, const AxisView& view, const Interval& costs) {
  return Orderer(cargo, view, costs).run();
}

}  // namespace trimpack::proof
