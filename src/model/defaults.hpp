// What a problem means where it is silent. These definitions are all that search and verifier share.
#pragma once

#include "model/geometry.hpp"
#include "trimpack/problem.hpp"

namespace trimpack {

inline bool is_shipment(const Problem& problem) { return !problem.holds.empty(); }
inline bool is_flight(const Problem& problem) {
  return problem.aircraft && !problem.aircraft->positions.empty();
}
inline std::vector<Leg> legs_of(const Aircraft& aircraft) {
  return aircraft.legs.empty() ? std::vector{Leg{aircraft.fuel}} : aircraft.legs;
}
inline bool has_side_arms(const Aircraft& aircraft) {
  return std::ranges::any_of(aircraft.positions, [](const Position& some) { return some.side_arm != 0; });
}
/// How many legs a piece flies.
inline int legs_flown(const Aircraft& aircraft, const Item& item) {
  return item.stop.value_or(std::max(static_cast<int>(aircraft.legs.size()), 1));
}
inline int dimensions(const Problem& problem) {
  return is_shipment(problem) ? 3 : static_cast<int>(problem.hold.max.size());
}
inline double value_or(const Vector& values, int axis, double fallback) {
  return values.empty() ? fallback : values[axis];
}
inline double hold_min(const Problem& problem, int axis) { return value_or(problem.hold.min, axis, 0); }
inline double hold_size(const Problem& problem, int axis) {
  return problem.hold.max[axis] - hold_min(problem, axis);
}
inline double support_share(const Problem& problem) { return problem.support.value_or(0.75); }
inline double paper_alpha(const Problem& problem, int axis) { return value_or(problem.paper.alpha, axis, 1); }
inline double paper_c1(const Problem& problem, int axis) {
  return value_or(problem.paper.c1, axis, paper_alpha(problem, axis));
}
inline double paper_c2(const Problem& problem, int axis) { return value_or(problem.paper.c2, axis, 1); }
inline bool has_masses(const Problem& problem) {
  return !problem.items.empty() && problem.items.front().mass.has_value();
}

inline bool enters_at_min_x(const Hold& hold) { return hold.door && hold.door->at_min_x; }
inline bool enters_at_min_x(const Problem& problem) { return enters_at_min_x(problem.hold); }

/// Returns whether a piece is in the hold before the loading begins.
inline bool is_aboard(const Item& item) { return !item.fixed.empty() && !item.pinned; }
inline bool is_stackable(const Item& item) { return item.stackable && item.max_layers != 1; }
/// Returns the share of its bounding box that a piece fills.
double solid_share(const Item& item);
double volume_of(const Item& item);
/// The volume stands in for a missing mass: uniform density.
inline double mass_of(const Item& item) { return item.mass ? *item.mass : volume_of(item); }
inline double value_of(const Item& item) { return item.value ? *item.value : volume_of(item); }
Rotation rotation_of(const Problem& problem, const Item& item);
/// The most that a piece carries with this edge vertical: 0 is its length, and 2 its height.
inline double top_load_of(const Item& item, int edge) {
  return value_or(item.max_top_load_by_edge, edge, item.max_top_load.value_or(infinity));
}
/// Returns the stop of a piece, which is later than any other if it names none.
inline std::int64_t stop_of(const Item& item) { return item.stop ? *item.stop : INT64_MAX; }
/// Returns what all the cargo is worth, apart from the pieces that have a penalty.
double value_of_cargo(const Problem& problem);
int piece_count(const Problem& problem);
double longest_edge(const Problem& problem);
/// How far geometry may be off in a valid plan.
double geometric_tolerance(const Problem& problem);
/// Turns the problem's lengths into the objective's: metres in `load`, unchanged otherwise.
double objective_scale(const Problem& problem);

/// The balance target on one axis, if it has one. An aircraft's target moves with the mass of the cargo.
std::optional<double> balance_target(const Problem& problem, int axis, double cargo_mass);
/// Where tolerance, envelope and axles allow the centre of gravity of the whole cargo to lie.
Interval balance_window(const Problem& problem, int axis, double cargo_mass);

/// The forward and aft limit, as arms, at a gross mass. The ends of the envelope extend outwards.
Interval envelope_arms(const Aircraft& aircraft, double gross_mass);

}  // namespace trimpack
