#include "stats/forecast.hpp"

#include <random>

#include "tests/support/catch.hpp"

namespace trimpack::test {
namespace {

template <class Distribution>
std::vector<double> sorted_sample(Distribution distribution, int size, std::mt19937_64& random) {
  std::vector<double> values(size);
  for (double& value : values) value = distribution(random);
  std::ranges::sort(values);
  return values;
}

/// Returns how many of 100 intervals hold the least of a sample that is ten times as large.
template <class Distribution>
int intervals_that_hold(Distribution distribution) {
  std::mt19937_64 random(1);
  int held = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Interval interval = stats::forecast_least(sorted_sample(distribution, 300, random), 10, 0).interval;
    held += interval.distance(sorted_sample(distribution, 3000, random).front()) == 0 ? 1 : 0;
  }
  return held;
}

TEST_CASE("About nine intervals in ten hold, whether the tail ends or not", "[stats]") {
  const int held = GENERATE(intervals_that_hold(std::normal_distribution<>()),
                            intervals_that_hold(std::weibull_distribution<>(4)),
                            intervals_that_hold(std::uniform_real_distribution<>()));
  CHECK(held >= 80);
  CHECK(held <= 98);
}

TEST_CASE("An optimum that is hit again and again is forecast to stay the best", "[stats]") {
  std::mt19937_64 random(1);
  std::vector<double> values = sorted_sample(std::uniform_real_distribution<>(1, 2), 1000, random);
  std::fill_n(values.begin(), GENERATE(40, 500), 0.9);
  const stats::Forecast forecast = stats::forecast_least(values, 100, 1e-4);
  CHECK(forecast.median == 0.9);
  CHECK(forecast.interval.low == 0.9);
  CHECK(forecast.interval.high == 0.9);
}

}  // namespace
}  // namespace trimpack::test
