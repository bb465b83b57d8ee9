// Finds a row that the step breaks. All rows are looked at, in single precision, which a workstation's GPU
// has 64 times as much of. Double precision only decides the close cases.
#pragma once

#include "kernels/cuda/fused/arena.hpp"

namespace trimpack::gpu {

class Pricing {
 public:
  TRIMPACK_DEVICE Pricing(const BlockTeam& team, const Arena& arena, const kernels::PaperProgram& program)
      : team_(team),
        arena_(arena),
        program_(program),
        dims_(program.dims),
        epsilon_(static_cast<float>(program.epsilon)) {}

  /// Call this whenever z has changed. A hard side is one that stays where it is.
  TRIMPACK_DEVICE void round_positions() const {
    team_.each(program_.unknowns(), [&](int n) {
      const int body = n / dims_;
      const kernels::Axis& axis = program_.axes[n % dims_];
      const bool is_floor = body == program_.boxes && axis.lower_side == kernels::LowerSide::hard;
      const bool is_ceiling = body > program_.boxes && axis.has_ceiling;
      arena_.rough_z[n] = static_cast<float>(is_floor ? axis.floor : is_ceiling ? axis.ceiling : arena_.z[n]);
      if (n < program_.boxes) arena_.rough_radius[n] = static_cast<float>(program_.radii(n, n) / 2);
      arena_.rough_half[n] = body < program_.boxes ? static_cast<float>(program_.half[n]) : 0;
    });
  }

  /// Returns a row that is about the worst, and its slack. The index is −1 if none is broken by more than the
  /// tolerance.
  [[nodiscard]] TRIMPACK_DEVICE_INLINE Least<double> broken_row(double tolerance) const {
    Least<float> rough{-static_cast<float>(tolerance)};
    for_each_row([&](int row, const Estimate& estimate) { rough.offer(estimate.slack, row); });
    if (const int row = rough.among(team_).index; row >= 0) {
      if (const double slack = slack_of(row); slack < -tolerance) return {slack, row};
    }
    Least<double> exact{-tolerance};
    for_each_row([&](int row, const Estimate& estimate) {
      if (estimate.slack <= estimate.noise || !estimate.is_sure) exact.offer(slack_of(row), row);
    });
    return exact.among(team_);
  }

 private:
  /// This share of the numbers that go into a slack is several times what rounding can leave.
  static constexpr float precision = 1e-6F;

  /// A slack is scaled only if it is negative.
  struct Estimate {
    float slack = 0;
    float noise = 0;
    bool is_sure = true;  ///< Whether rounding cannot have changed the subgradient.
  };

  [[nodiscard]] TRIMPACK_DEVICE double slack_of(int row) const {
    return kernels::apply(kernels::linearize(program_, arena_.z, row), arena_.p, dims_);
  }

  template <class Visit>
  TRIMPACK_DEVICE_INLINE void for_each_row(const Visit& visit) const {
    const int side_rows = program_.side_rows();
    const int mobile = program_.mobile();
    team_.each(2 * mobile * dims_, [&](int row) { visit(row, at_side(row / 2, row % 2)); });
    if (program_.radius == nullptr) {
      return team_.each_in_triangle(
          program_.boxes - 1, [&](int pair, int j, int i) { visit(side_rows + pair, between(i, j + 1)); });
    }
    team_.each_in_triangle(program_.boxes - 1, [&](int pair, int j, int i) {
      const float radii = arena_.rough_radius[i] + arena_.rough_radius[j + 1];
      if (i < mobile) visit(side_rows + pair, radii > 0 ? between_round(i, j + 1, radii) : between(i, j + 1));
    });
  }

  [[nodiscard]] TRIMPACK_DEVICE_INLINE Estimate at_side(int own, int end) const {
    const int k = own % dims_;
    const bool is_mirrored = end == 0 && program_.axes[k].lower_side == kernels::LowerSide::mirrored;
    const int side = (program_.boxes + (is_mirrored ? 1 : end)) * dims_ + k;
    const float* const z = arena_.rough_z;
    const float* const p = arena_.rough_p;
    const float apart = z[own] + p[own] + (is_mirrored ? 1.0F : -1.0F) * (z[side] + p[side]);
    const float size =
        std::abs(z[own]) + std::abs(p[own]) + std::abs(z[side]) + std::abs(p[side]) + arena_.rough_half[own];
    return {0.7F * ((end == 0 ? apart : -apart) - arena_.rough_half[own]), precision * size};
  }

  /// Estimates the row between two boxes, as kernels::linearize_pair() computes it.
  [[nodiscard]] TRIMPACK_DEVICE_INLINE Estimate between(int i, int j) const {
    const float* const z = arena_.rough_z;
    const float* const p = arena_.rough_p;
    Estimate estimate;
    float squares = 0;
    for (int a = i * dims_, b = j * dims_; a < (i + 1) * dims_; ++a, ++b) {
      const float apart = z[a] - z[b];
      const float reach = arena_.rough_half[a] + arena_.rough_half[b];
      const float t = std::abs(apart) - reach;
      const float slope = t >= 0 ? 1 : epsilon_;
      const float noise = precision * (std::abs(z[a]) + std::abs(z[b]) + reach);
      estimate.slack += slope * (t + (apart >= 0 ? p[a] - p[b] : p[b] - p[a]));
      estimate.noise += noise + precision * (std::abs(p[a]) + std::abs(p[b]));
      estimate.is_sure = estimate.is_sure && lesser(std::abs(t), std::abs(apart)) > noise;
      squares += slope * slope;
    }
    if (estimate.slack < 0) estimate.slack /= std::sqrt(2 * squares);
    return estimate;
  }

  /// Estimates the row of kernels::linearize_round_pair(). Where the cores meet, or nearly, it cannot.
  [[nodiscard]] TRIMPACK_DEVICE_INLINE Estimate between_round(int i, int j, float radii) const {
    const float* const z = arena_.rough_z;
    const float* const p = arena_.rough_p;
    float squares = 0;
    float gain = 0;
    float size = 0;
    float way = 0;
    for (int a = i * dims_, b = j * dims_; a < (i + 1) * dims_; ++a, ++b) {
      const float apart = z[a] - z[b];
      const float reach = arena_.rough_half[a] + arena_.rough_half[b];
      const float t = greater(std::abs(apart) + radii - reach, 0.0F);
      squares += t * t;
      gain += t * (apart >= 0 ? p[a] - p[b] : p[b] - p[a]);
      size += std::abs(z[a]) + std::abs(z[b]) + reach;
      way += std::abs(p[a]) + std::abs(p[b]);
    }
    const float length = std::sqrt(squares);
    if (length <= 100 * precision * size) return {.is_sure = false};
    return {0.7F * (length - radii + gain / length), precision * (size + way + way * size / length)};
  }

  const BlockTeam& team_;
  const Arena& arena_;
  const kernels::PaperProgram& program_;
  int dims_;
  float epsilon_;
};

}  // namespace trimpack::gpu
