// Textbook statistics, with no knowledge of packing.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/geometry.hpp"

namespace trimpack::stats {

/// This is the level of tests, and one minus the level of intervals.
inline constexpr double significance = 0.05;

/// Interpolates between order statistics, as NumPy does.
double quantile(std::span<const double> sorted, double share);

/// The exact interval of Clopper and Pearson.
Interval binomial_interval(std::int64_t hits, std::int64_t trials);

/// How many independent trials give at least one hit with this confidence. Infinite if the chance is 0.
double trials_needed(double chance, double confidence);

/// Pearson's coefficient of correlation. There is none if all values of either sample are equal.
std::optional<double> pearson(std::span<const double> first, std::span<const double> second);

struct RankTest {
  double p_value = 1;  ///< The p-value is two-sided.
  double superiority =
      0.5;  ///< The chance that a value of the first sample is below one of the second; ties count half.
};

/// Mann and Whitney's test: exact for small samples without ties, else normal with both corrections.
RankTest mann_whitney(std::span<const double> first_sorted, std::span<const double> second_sorted);

/// A two-sided p-value for "the values are distributed like the reference sample" that holds however the
/// values depend on each other. Each has a p-value from its rank in the sample, and twice their median is one
/// too.
double dependent_rank_test(std::span<const double> sorted, std::span<const double> reference_sorted);

/// Holm's correction for several tests.
std::vector<double> holm(const std::vector<double>& p_values);

/// The medians of resamples, drawn directly as order statistics, so the cost does not grow with the sample.
std::vector<double> bootstrap_medians(std::span<const double> sorted, std::uint64_t seed);
Interval percentile_interval(std::vector<double> replicates);

}  // namespace trimpack::stats
