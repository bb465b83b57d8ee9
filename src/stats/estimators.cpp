#include "stats/estimators.hpp"

#include <Eigen/Core>
#include <cmath>
#include <numeric>
#include <random>
#include <unsupported/Eigen/SpecialFunctions>

namespace trimpack::stats {
namespace {

/// P(U ≤ u) without ties. The counts are the coefficients of a Gaussian binomial.
double exact_rank_tail(std::size_t few, std::size_t many, std::size_t u) {
  std::vector<double> chances(u + 1);
  chances[0] = 1;
  for (std::size_t i = 1; i <= few; ++i) {
    for (std::size_t n = u; n >= many + i; --n) chances[n] -= chances[n - many - i];
    for (std::size_t n = i; n <= u; ++n) chances[n] += chances[n - i];
    for (double& chance : chances) chance *= static_cast<double>(i) / static_cast<double>(many + i);
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

/// Finds the quantile by bisection. Up to a + b = 10⁹, six digits are right.
double beta_quantile(double a, double b, double share) {
  constexpr int halvings = 100;
  Interval around{0, 1};
  for (int n = 0; n < halvings; ++n) {
    const double middle = std::midpoint(around.low, around.high);
    (Eigen::numext::betainc(a, b, middle) < share ? around.low : around.high) = middle;
  }
  return around.high;
}

}  // namespace

double quantile(std::span<const double> sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   position - static_cast<double>(below));
}

Interval binomial_interval(std::int64_t hits, std::int64_t trials) {
  const auto k = static_cast<double>(hits);
  const auto n = static_cast<double>(trials);
  return {hits == 0 ? 0 : beta_quantile(k, n - k + 1, significance / 2),
          hits == trials ? 1 : beta_quantile(k + 1, n - k, 1 - significance / 2)};
}

double trials_needed(double chance, double confidence) {
  return chance > 0 ? std::max(1.0, std::ceil(std::log1p(-confidence) / std::log1p(-chance))) : infinity;
}

std::optional<double> pearson(std::span<const double> first, std::span<const double> second) {
  const auto centred = [](std::span<const double> sample) -> Eigen::VectorXd {
    // Equal values come out as exact zeros if one of them is taken off first.
    const Eigen::ArrayXd values = Eigen::ArrayXd::Map(sample.data(), std::ssize(sample)) - sample.front();
    return values - values.mean();
  };
  const Eigen::VectorXd a = centred(first);
  const Eigen::VectorXd b = centred(second);
  if (a.norm() == 0 || b.norm() == 0) return std::nullopt;
  return a.dot(b) / a.norm() / b.norm();
}

RankTest mann_whitney(std::span<const double> first_sorted, std::span<const double> second_sorted) {
  const auto m = static_cast<double>(first_sorted.size());
  const auto n = static_cast<double>(second_sorted.size());
  if (m == 0 || n == 0) return {};
  double wins = 0;
  double ties = 0;
  for (auto a = first_sorted.begin(), b = second_sorted.begin();
       a != first_sorted.end() || b != second_sorted.end();) {
    const double value = b == second_sorted.end() || (a != first_sorted.end() && *a < *b) ? *a : *b;
    double from_first = 0;
    double from_second = 0;
    for (; a != first_sorted.end() && *a == value; ++a) ++from_first;
    for (; b != second_sorted.end() && *b == value; ++b) ++from_second;
    wins += from_first * (static_cast<double>(second_sorted.end() - b) + from_second / 2);
    ties += std::pow(from_first + from_second, 3) - (from_first + from_second);
  }
  const double u = std::min(wins, m * n - wins);
  const auto [few, many] = std::minmax({first_sorted.size(), second_sorted.size()});
  constexpr std::size_t small_sample = 8;
  if (ties == 0 && few <= small_sample)
    return {std::min(1.0, 2 * exact_rank_tail(few, many, static_cast<std::size_t>(u))), wins / (m * n)};
  const double variance = m * n / 12 * (m + n + 1 - ties / ((m + n) * (m + n - 1)));
  return {variance > 0 ? std::min(1.0, std::erfc((m * n / 2 - u - 0.5) / std::sqrt(2 * variance))) : 1,
          wins / (m * n)};
}

double dependent_rank_test(std::span<const double> sorted, std::span<const double> reference_sorted) {
  if (sorted.empty()) return 1;
  const auto at_most =
      std::ranges::upper_bound(reference_sorted, sorted[sorted.size() / 2]) - reference_sorted.begin();
  const auto at_least =
      reference_sorted.end() - std::ranges::lower_bound(reference_sorted, sorted[(sorted.size() - 1) / 2]);
  return std::min(1.0, 2 * 2 * static_cast<double>(1 + std::min(at_most, at_least)) /
                           static_cast<double>(1 + reference_sorted.size()));
}

std::vector<double> holm(const std::vector<double>& p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  auto tests_left = static_cast<double>(order.size());
  for (const std::size_t i : order)
    adjusted[i] = highest = std::clamp(p_values[i] * tests_left--, highest, 1.0);
  return adjusted;
}

std::vector<double> bootstrap_medians(std::span<const double> sorted, std::uint64_t seed) {
  constexpr int resamples = 4000;
  const auto n = static_cast<double>(sorted.size());
  const double k = std::ceil(n / 2);
  const auto value_at = [&](double share) {
    return sorted[static_cast<std::size_t>(std::min(share * n, n - 1))];
  };
  std::mt19937_64 random(seed);
  std::gamma_distribution<> below(k);
  std::gamma_distribution<> above(n + 1 - k);
  std::uniform_real_distribution<> uniform;
  std::vector<double> medians(resamples);
  for (double& median : medians) {
    // The k-th least of n uniform numbers has a beta distribution, and the next is the least of those above
    // it.
    const double gamma = below(random);
    const double middle = gamma / (gamma + above(random));
    const double next =
        sorted.size() % 2 == 1 ? middle : 1 - (1 - middle) * std::pow(uniform(random), 1 / (n - k));
    median = (value_at(middle) + value_at(next)) / 2;
  }
  return medians;
}

Interval percentile_interval(std::vector<double> replicates) {
  std::ranges::sort(replicates);
  return {quantile(replicates, significance / 2), quantile(replicates, 1 - significance / 2)};
}

}  // namespace trimpack::stats
