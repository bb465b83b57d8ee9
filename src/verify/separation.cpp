#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_separation(const Cargo& cargo, Verdict& verdict) {
  const double clearance = cargo.problem.clearance.pieces;
  Gauge gap(verdict, "gap between pieces", cargo.length_unit);
  for (const auto& [i, j] : cargo.neighbours) {
    const Loaded& a = cargo.pieces[i];
    const Loaded& b = cargo.pieces[j];
    const auto pair = [&] { return fmt::format("{} and {}", a.item->id, b.item->id); };
    if (a.box.depth(b.box) > cargo.tolerance) {
      verdict.faults.push_back(pair() + " overlap");
    } else if (clearance > 0 && a.box.overlap(b.box, 2) > cargo.tolerance) {
      gap.at_least(pair(), -a.box.depth_from_above(b.box), clearance, cargo.tolerance);
    }
  }
}

}  // namespace trimpack::verifier
