#include "verify/orientation.hpp"

#include <cmath>

#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

bool close_to(const Vec3& a, const Vec3& b, double tolerance) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) <= tolerance;
}

Vec3 offset_or_zero(const Vector& offset) { return offset.empty() ? Vec3{} : to_vec3(offset); }

/// Whether a rigid turn that lays the item's `edges` along x, y and z gives the placement.
bool is_turned_by(const std::array<int, 3>& edges, const Item& item, const Placement& piece,
                  double tolerance) {
  const Vector& size = item.size;
  if (piece.axis && edges[*piece.axis] != 2) return false;
  if (!close_to({size[edges[0]], size[edges[1]], size[edges[2]]}, to_vec3(piece.size), tolerance))
    return false;
  const Vec3 own = offset_or_zero(item.cg_offset);
  const double handedness = (edges[0] + 1) % 3 == edges[1] ? 1 : -1;
  return std::ranges::any_of(std::array{1.0, -1.0}, [&](double heading) {
    const Vec3 turned{heading * own[edges[0]], heading * handedness * own[edges[1]], own[edges[2]]};
    return close_to(turned, offset_or_zero(piece.cg_offset), tolerance);
  });
}

/// Which of its item's edges are vertical in an allowed turn that gives the placement. Several may be equal.
std::array<bool, 3> vertical_edges(const Problem& problem, const Item& item, const Placement& piece,
                                   double tolerance) {
  const Rotation rotation = item.fixed.empty() ? rotation_of(problem, item) : Rotation::none();
  if (rotation == Rotation::none()) {
    const bool as_listed =
        piece.axis.value_or(2) == 2 && close_to(to_vec3(item.size), to_vec3(piece.size), tolerance) &&
        close_to(offset_or_zero(item.cg_offset), offset_or_zero(piece.cg_offset), tolerance);
    return {false, false, as_listed};
  }
  const std::array may_stand{rotation.length_up, rotation.width_up, rotation.height_up};
  std::array<bool, 3> stands{};
  std::array edges{0, 1, 2};
  do {
    if (may_stand[edges[2]] && is_turned_by(edges, item, piece, tolerance)) stands[edges[2]] = true;
  } while (std::next_permutation(edges.begin(), edges.end()));
  return stands;
}

}  // namespace

double top_load_as_turned(const Problem& problem, const Item& item, const Placement& piece,
                          double tolerance) {
  if (item.max_top_load_by_edge.empty()) return top_load_of(item, 2);
  const std::array<bool, 3> vertical = vertical_edges(problem, item, piece, tolerance);
  double limit = 0;
  for (int edge = 0; edge < 3; ++edge) {
    if (vertical[edge]) limit = std::max(limit, top_load_of(item, edge));
  }
  return limit;
}

void check_orientation(const Cargo& cargo, Verdict& verdict) {
  for (const Loaded& piece : cargo.pieces) {
    const Item& item = *piece.item;
    const bool fixed = !item.fixed.empty();
    if (vertical_edges(cargo.problem, item, *piece.placement, cargo.tolerance) == std::array<bool, 3>{})
      verdict.faults.push_back(item.id + ": is in a forbidden orientation");
    if (fixed && !close_to(to_vec3(item.fixed), to_vec3(piece.placement->center), cargo.tolerance)) {
      verdict.faults.push_back(item.id + ": has moved from its fixed place");
    }
  }
}

}  // namespace trimpack::verifier
