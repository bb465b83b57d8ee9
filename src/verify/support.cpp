#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_support(const Cargo& cargo, Verdict& verdict) {
  constexpr double percent_slack = 1e-4;
  const double needed = support_share(cargo.problem);
  Gauge supported(verdict, "supported share of the base", "%");
  Gauge raised(verdict, "height of a floor-only piece", cargo.length_unit);
  for (const Loaded& piece : cargo.pieces) {
    const std::string& id = piece.item->id;
    if (piece.item->floor_only) raised.at_most(id, piece.box.low[2] - cargo.hold.low[2], 0, cargo.tolerance);
    if (needed == 0) continue;
    const double share = piece.on_floor ? 1 : piece.contact_area / piece.box.base();
    supported.at_least(id, 100 * share, 100 * needed, percent_slack);
  }
}

}  // namespace trimpack::verifier
