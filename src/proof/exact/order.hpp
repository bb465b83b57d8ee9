// Once it is known which pairs of pieces are apart on an axis, it remains to say which of each comes first.
// That is a scheduling problem, and its cheapest order is among the active schedules of Giffler and Thompson.
#pragma once

#include <optional>

#include "proof/exact/cargo.hpp"

namespace trimpack::proof {

/// The pieces as one axis sees them.
struct AxisView {
  int axis;
  const Graph& apart;
  const Figures& sizes;
  const Figures& lifts;
};

struct Order {
  /// The cost of the extent, and on the vertical axis that of the height too. It is infinite if every order
  /// is too dear or too long.
  double cost = infinity;
  /// Where each piece begins. If the orders were too many to try, there is none, and the cost is only a
  /// bound.
  std::optional<Figures> starts;
  std::int64_t steps = 0;
};

/// Finds the cheapest order. None is known to cost less than `costs.low`, or of interest above `costs.high`.
Order cheapest_order(const Cargo& cargo, const AxisView& view, const Interval& costs);

}  // namespace trimpack::proof
