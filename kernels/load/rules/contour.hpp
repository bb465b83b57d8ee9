// Cargo stays inside the planes that cut the hold.
#pragma once

#include "kernels/load/rule.hpp"

namespace trimpack::kernels {

struct Contour : Rule {
  static bool is_in_force(const Instance& instance) { return !instance.cuts.empty(); }

  static void restrict(const Instance& instance, Freedoms& freedoms) {
    for (const Cut& cut : instance.cuts) {
      for (int k = 0; k < 3; ++k) {
        if (cut.normal[k] != 0) freedoms.pin(k);
      }
    }
  }
};

/// How far a box, less its clearance, passes a plane. A float would lose exact fits, so products widen.
TRIMPACK_HD inline std::int64_t excess(const Tables& tables, const Plane& plane, const Cuboid& box) {
  std::int64_t reach = -plane.offset;
  TRIMPACK_UNROLL
  for (int k = 0; k < 3; ++k) {
    const int corner = plane.normal[k] > 0 ? box.high[k] - (k < 2 ? tables.gap : 0) : box.low[k];
    reach += std::int64_t{plane.normal[k]} * corner;
  }
  return reach;
}

TRIMPACK_HD inline bool is_inside_contour(const Tables& tables, const Cuboid& box) {
  bool inside = true;
  TRIMPACK_SHORT_LOOP
  for (const Plane& plane : tables.contour) inside = inside && excess(tables, plane, box) <= 0;
  return inside;
}

/// Slides a box away from the planes, within its space. Returns whether that is enough.
TRIMPACK_HD inline bool slide_inside_contour(const Tables& tables, const Cuboid& space, bool may_rise,
                                             Cuboid& box) {
  TRIMPACK_SHORT_LOOP
  for (const Plane& plane : tables.contour) {
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const std::int64_t over = excess(tables, plane, box);
      const int slope = plane.normal[k];
      if (over <= 0 || slope == 0 || (k == 2 && !may_rise)) continue;
      const int play = slope > 0 ? box.low[k] - space.low[k] : space.high[k] - box.high[k];
      const std::int64_t steepness = slope > 0 ? slope : -slope;
      const int distance =
          over >= steepness * play ? play : static_cast<int>((over + steepness - 1) / steepness);
      box.low[k] += slope > 0 ? -distance : distance;
      box.high[k] += slope > 0 ? -distance : distance;
    }
  }
  return is_inside_contour(tables, box);
}

}  // namespace trimpack::kernels
