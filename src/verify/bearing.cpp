#include "model/units.hpp"
#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

/// A piece with equal edges is taken to stand on the strongest that it may.
double top_load_as_turned(const Cargo& cargo, const Loaded& piece) {
  if (piece.item->max_top_load_by_edge.empty()) return top_load_of(*piece.item, 2);
  const std::array<bool, 3> vertical = vertical_edges(cargo, piece);
  double limit = 0;
  for (int edge = 0; edge < 3; ++edge) {
    if (vertical[edge]) limit = std::max(limit, top_load_of(*piece.item, edge));
  }
  return limit;
}

}  // namespace

void check_bearing(const Cargo& cargo, Verdict& verdict) {
  constexpr double slack = 1e-9;
  const double metre = si_factor(cargo.problem.units.length);
  Gauge unstackable(verdict, "load on a piece that is not stackable", cargo.mass_unit);
  Gauge top(verdict, "top load", cargo.mass_unit);
  Gauge floor(verdict, "floor load", cargo.mass_unit + "/m²");
  for (const Loaded& piece : cargo.pieces) {
    const Item& item = *piece.item;
    if (!item.stackable) unstackable.at_most(item.id, piece.carried, 0, 0);
    if (const double limit = top_load_as_turned(cargo, piece); limit < infinity)
      top.at_most(item.id, piece.carried, limit, slack * limit);
    if (const auto limit = cargo.problem.hold.max_floor_load; limit && piece.on_floor) {
      floor.at_most(item.id, (piece.mass + piece.carried) / (piece.box.base() * metre * metre), *limit,
                    slack * *limit);
    }
  }
}

}  // namespace trimpack::verifier
