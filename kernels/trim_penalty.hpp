// What a load loses in rank for being off target: see prefers_trim() in model/objective.hpp.
#pragma once

#include "kernels/portable.hpp"

namespace trimpack::kernels {

/// The offset, as a share of the hold, that costs nothing. A full hold can rarely be trimmed exactly.
inline constexpr double partial_load_grace = 0.005;
inline constexpr double complete_load_grace = 1e-4;

/// The share that is lost for an offset past the grace.
template <class Real>
TRIMPACK_HD Real trim_penalty(Real offset) {
  constexpr auto most = static_cast<Real>(0.05);
  constexpr auto half_way = static_cast<Real>(0.004);  // The offset that costs half of the most.
  return most * offset / (offset + half_way);
}

}  // namespace trimpack::kernels
