// The loading rules. Each adds its faults and its margins to the verdict.
#pragma once

#include "rules/cargo.hpp"

namespace trimpack::rules {

/// Walls, contour and keep-out volumes, with the clearance to walls.
void check_containment(const Cargo& cargo, Verdict& verdict);
/// No overlap, and the clearance between pieces.
void check_separation(const Cargo& cargo, Verdict& verdict);
/// Allowed turns, and cargo that is already loaded.
void check_orientation(const Cargo& cargo, Verdict& verdict);
/// Supported bases, and pieces that must stand on the floor.
void check_support(const Cargo& cargo, Verdict& verdict);
/// What pieces and the floor have to carry.
void check_bearing(const Cargo& cargo, Verdict& verdict);
/// Payload, running load and zones.
void check_mass(const Cargo& cargo, Verdict& verdict);
void check_envelope(const Cargo& cargo, Verdict& verdict);
void check_door(const Cargo& cargo, Verdict& verdict);
void check_loading_order(const Cargo& cargo, Verdict& verdict);

/// Quasi-distances and hard walls: all that the paper's models ask.
void check_paper_model(const Problem& problem, const Plan& plan, Verdict& verdict);
/// The balance tolerance, and the figures that the plan states about itself.
void check_figures(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items,
                   Verdict& verdict);

}  // namespace trimpack::rules
