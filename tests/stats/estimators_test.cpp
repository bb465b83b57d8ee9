#include "stats/estimators.hpp"

#include <cmath>
#include <numeric>

#include "kernels/random.hpp"
#include "tests/support/catch.hpp"

namespace trimpack::test {
namespace {

using Sample = std::vector<double>;

// The expected values are from SciPy: binomtest(...).proportion_ci(), mannwhitneyu() and numpy.quantile().
TEST_CASE("The estimators agree with SciPy", "[stats]") {
  CHECK(stats::binomial_interval(7, 50).low == Approx(0.0581917003));
  CHECK(stats::binomial_interval(7, 50).high == Approx(0.267396002));
  CHECK(stats::quantile(Sample{1, 2, 4, 8}, 0.75) == Approx(5));
  const stats::RankTest exact = stats::mann_whitney(Sample{1, 2, 4, 6, 7}, Sample{3, 5, 8, 9, 10, 11});
  CHECK(exact.p_value == Approx(0.0822510823));
  CHECK(exact.superiority == Approx(25.0 / 30));
  CHECK(stats::mann_whitney(Sample{1, 1, 2, 2, 3, 4, 4, 5, 6, 7}, Sample{2, 3, 4, 5, 5, 6, 7, 7, 8, 9, 9})
            .p_value == Approx(0.0306313564));
}

TEST_CASE("The estimators agree with closed forms", "[stats]") {
  CHECK(stats::binomial_interval(0, 100).high == Approx(1 - std::pow(0.025, 0.01)));
  CHECK(stats::binomial_interval(0, 100'000'000).high == Approx(1 - std::pow(0.025, 1e-8)));
  CHECK(stats::binomial_interval(1, 1).low == Approx(0.025));
  // At this size it is the normal interval.
  CHECK(0.5 - stats::binomial_interval(50'000'000, 100'000'000).low == Approx(1.96 * 0.5e-4).epsilon(1e-3));
  CHECK(stats::trials_needed(0.5, 0.99) == 7);
  CHECK(stats::trials_needed(1, 0.99) == 1);
  CHECK(std::isinf(stats::trials_needed(0, 0.99)));
  CHECK(stats::holm({0.04, 0.01, 0.03}) == Sample{0.06, 0.03, 0.06});
  CHECK(stats::mann_whitney(Sample{1, 1}, Sample{1, 1}).p_value == 1);
  CHECK(stats::dependent_rank_test(Sample{0, 0, 0}, Sample(399, 1)) == Approx(0.01));

  // The median of n uniform numbers has a standard deviation of 1 / (2√n).
  Sample even(10'000);
  std::iota(even.begin(), even.end(), 0);
  const Interval interval = stats::percentile_interval(stats::bootstrap_medians(even, 1));
  CHECK(interval.low == Approx(5000 - 1.96 * 50).margin(8));
  CHECK(interval.high == Approx(5000 + 1.96 * 50).margin(8));
}

TEST_CASE("The test for dependent values keeps its level when they are all one value", "[stats]") {
  kernels::Random random(1, 0);
  int rejected = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    Sample reference(200);
    for (double& value : reference) value = random.uniform();
    std::ranges::sort(reference);
    rejected +=
        stats::dependent_rank_test(Sample(50, random.uniform()), reference) < stats::significance ? 1 : 0;
  }
  CHECK(rejected <= 50);
}

}  // namespace
}  // namespace trimpack::test
