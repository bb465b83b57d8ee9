// The least of many independent values, from a smaller sample of them. Near the end of their range, the share
// of values that pass a point follows a power of the distance to that end, so their least has a Weibull law.
#pragma once

#include <span>

#include "model/geometry.hpp"

namespace trimpack::stats {

/// A smaller sample has no tail to fit.
inline constexpr std::size_t fewest_for_a_forecast = 50;

struct Forecast {
  double median = 0;
  Interval interval;  ///< It holds the least value with a chance of 90 %.
};

/// Forecasts the least value of a new sample that is so many times as large. Values that differ by no more
/// than the tolerance are the same.
Forecast forecast_least(std::span<const double> sorted, int times, double tolerance);

}  // namespace trimpack::stats
