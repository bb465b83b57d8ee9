// What a load loses in rank for being off target: see prefers_trim() in model/objective.hpp. Offsets are
// along and across the hold, as shares of it.
#pragma once

#include "kernels/portable.hpp"

namespace trimpack::kernels {

/// A load counts as in trim up to just under 0.5 %.
inline constexpr double trim_grace = 0.0045;

/// Rises towards `most`, and is half of that at `half_way`.
template <class Real>
TRIMPACK_HD Real levelling_loss(Real excess, double most, double half_way) {
  return static_cast<Real>(most) * excess / (excess + static_cast<Real>(half_way));
}

template <class Real>
TRIMPACK_HD Real excess_over(Real grace, Real along, Real across) {
  return greater(along - grace, Real{0}) + greater(across - grace, Real{0});
}

/// Past the grace it is steep at first. It goes on rising, which leads the search back from far off.
template <class Real>
TRIMPACK_HD Real out_of_trim_penalty(Real along, Real across) {
  const Real excess = excess_over(static_cast<Real>(trim_grace), along, across);
  return levelling_loss(excess, 0.05, 0.0005) + levelling_loss(excess, 0.1, 0.05);
}

/// The share by which the objective of a complete load rises. Such a load can mostly be trimmed exactly.
template <class Real>
TRIMPACK_HD Real complete_load_penalty(Real along, Real across) {
  return levelling_loss(excess_over(static_cast<Real>(1e-4), along, across), 0.05, 0.004) +
         out_of_trim_penalty(along, across);
}

/// The share of its value that a partial load loses.
template <class Real>
TRIMPACK_HD Real partial_load_penalty(Real along, Real across) {
  constexpr auto grace = static_cast<Real>(trim_grace);
  constexpr auto slope = static_cast<Real>(0.3);
  return slope * (lesser(along, grace) + lesser(across, grace)) + out_of_trim_penalty(along, across);
}

}  // namespace trimpack::kernels
