// The loading rules. Each adds its faults and its margins to the verdict.
#pragma once

#include "verify/cargo.hpp"

namespace trimpack::verifier {

/// Walls, contour and keep-out volumes, with the clearance to walls.
void check_containment(const Cargo& cargo, Verdict& verdict);
/// No overlap, and the clearance between pieces.
void check_separation(const Cargo& cargo, Verdict& verdict);
/// Allowed turns, and cargo that is already loaded.
void check_orientation(const Cargo& cargo, Verdict& verdict);
/// Supported bases, and pieces that must stand on the floor.
void check_support(const Cargo& cargo, Verdict& verdict);
/// Under gravity, the finished load does not tip.
void check_equilibrium(const Cargo& cargo, Verdict& verdict);
/// The first piece of the plan after which the load does not stand. The plan must be in loading order.
std::optional<int> first_step_that_tips(const Cargo& cargo);
/// Which pieces rest on which, and in how many layers.
void check_stacking(const Cargo& cargo, Verdict& verdict);
/// What pieces and the floor have to carry.
void check_bearing(const Cargo& cargo, Verdict& verdict);
/// Payload, running load and zones.
void check_mass(const Cargo& cargo, Verdict& verdict);
/// What each axle bears, at the start and after each stop.
void check_axles(const Cargo& cargo, Verdict& verdict);
void check_envelope(const Cargo& cargo, Verdict& verdict);
void check_door(const Cargo& cargo, Verdict& verdict);
/// With a door, no piece goes under or behind one that is already in.
void check_loading_order(const Cargo& cargo, Verdict& verdict);
/// Checks that no piece goes under or behind one that is already in, with a door or without.
void check_for_blocked_pieces(const Cargo& cargo, Verdict& verdict);

/// Each piece can come out at its stop.
void check_stops(const Cargo& cargo, Verdict& verdict);

/// The checks that every load has to pass, in the order in which their faults are listed.
inline constexpr std::array load_rules{
    check_containment, check_separation, check_orientation, check_support, check_stacking,      check_bearing,
    check_mass,        check_axles,      check_envelope,    check_door,    check_loading_order, check_stops};

/// Distances and hard walls: all that the paper's models ask.
void check_paper_model(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items,
                       Verdict& verdict);
/// The balance tolerance, and the figures that the plan states about itself.
void check_figures(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items,
                   Verdict& verdict);

/// Checks one figure that a plan states. It may be off by a millionth of itself, or of `scale`.
void check_stated(std::string_view figure, double stated, double actual, double scale, Verdict& verdict);
/// `counted` has the pieces of each item that a plan loads or leaves.
void check_counts(const Problem& problem, const std::vector<std::int64_t>& counted, Verdict& verdict);

}  // namespace trimpack::verifier
