#include "model/units.hpp"
#include "verify/orientation.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_bearing(const Cargo& cargo, Verdict& verdict) {
  constexpr double slack = 1e-9;
  const double metre = si_factor(cargo.problem.units.length);
  Gauge unstackable(verdict, "load on a piece that is not stackable", cargo.mass_unit);
  Gauge top(verdict, "top load", cargo.mass_unit);
  Gauge floor(verdict, "floor load", cargo.mass_unit + "/m²");
  for (const Loaded& piece : cargo.pieces) {
    const Item& item = *piece.item;
    if (!item.stackable) unstackable.at_most(item.id, piece.carried, 0, 0);
    const double top_load = top_load_as_turned(cargo.problem, item, *piece.placement, cargo.tolerance);
    if (top_load < infinity) top.at_most(item.id, piece.carried, top_load, slack * top_load);
    if (const auto limit = cargo.problem.hold.max_floor_load; limit && piece.on_floor) {
      floor.at_most(item.id, (piece.mass + piece.carried) / (piece.box.base() * metre * metre), *limit,
                    slack * *limit);
    }
  }
}

}  // namespace trimpack::verifier
