// A plan of the load model as the rules see it. Nothing in this folder knows about the search.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "model/defaults.hpp"
#include "model/geometry.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::verifier {

struct Contact {
  int below = 0;
  double area = 0;
};

struct Loaded {
  const Item* item = nullptr;
  const Placement* placement = nullptr;
  Box box;
  double mass = 0;
  bool on_floor = false;
  std::vector<Contact> rests_on;
  double contact_area = 0;
  double carried = 0;  ///< Mass passes down in proportion to contact area.

  /// A piece that hangs in the air counts too: that is the support rule's business.
  [[nodiscard]] bool is_grounded() const { return on_floor || rests_on.empty(); }
  [[nodiscard]] double center_of_gravity(int axis) const {
    return box.middle(axis) + value_or(placement->cg_offset, axis, 0);
  }
};

struct Cargo {
  /// `items` has the item of each placement.
  Cargo(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items);

  const Problem& problem;
  const Plan& plan;
  double tolerance;
  Box hold;
  std::vector<Loaded> pieces;
  std::vector<Box> boxes;                       ///< The box of each piece, for the searches for pairs.
  std::vector<std::pair<int, int>> neighbours;  ///< Pairs that touch, overlap or are within the clearance.
  std::vector<int> from_floor_up;               ///< All pieces, by the height of their base.
  double mass = 0;  ///< The mass of all pieces, which is zero if no masses are given.
  std::string length_unit;
  std::string mass_unit;
};

Box box_of(const Placement& placement);

/// Masses may pass a limit by this share, which is rounding.
inline constexpr double mass_slack = 1e-12;

/// One rule's limit, held against many places. Records each breach, and the tightest margin.
class Gauge {
 public:
  Gauge(Verdict& verdict, std::string rule, std::string unit);

  void at_most(std::string_view where, double actual, double limit, double slack);
  void at_least(std::string_view where, double actual, double limit, double slack);

 private:
  void record(std::string_view where, double actual, double limit, double spare, double slack);

  Verdict& verdict_;
  std::string rule_;
  std::string unit_;
  int margin_ = -1;
};

}  // namespace trimpack::verifier
