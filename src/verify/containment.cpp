#include <cmath>

#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_containment(const Cargo& cargo, Verdict& verdict) {
  const Hold& hold = cargo.problem.hold;
  const double clearance = cargo.problem.clearance.walls;
  Gauge walls(verdict, "distance to the walls", cargo.length_unit);
  Gauge contour(verdict, "distance to the contour", cargo.length_unit);
  Gauge keep_out(verdict, "distance to a keep-out volume", cargo.length_unit);
  for (const Loaded& piece : cargo.pieces) {
    const Box& box = piece.box;
    const std::string& id = piece.item->id;
    double nearest = infinity;
    for (int k = 0; k < 3; ++k) {
      nearest = std::min(nearest, cargo.hold.high[k] - box.high[k]);
      if (k < 2) nearest = std::min(nearest, box.low[k] - cargo.hold.low[k]);
    }
    walls.at_least(id, nearest, clearance, cargo.tolerance);
    if (box.low[2] < cargo.hold.low[2] - cargo.tolerance)
      verdict.faults.push_back(id + ": is below the floor");
    for (const Cut& cut : hold.cuts) {
      const double length = std::hypot(cut.normal[0], cut.normal[1], cut.normal[2]);
      contour.at_least(id, (cut.offset - box.reach(cut.normal)) / length, clearance, cargo.tolerance);
    }
    for (const Region& region : hold.keep_out) {
      keep_out.at_least(id, -box.depth({to_vec3(region.min), to_vec3(region.max)}), 0, cargo.tolerance);
    }
  }
}

}  // namespace trimpack::verifier
