#include "stats/forecast.hpp"

#include <cmath>
#include <random>
#include <vector>

#include "stats/estimators.hpp"

namespace trimpack::stats {
namespace {

/// The best values of a sample. Each is measured by its depth below the next value, the threshold. A share
/// (1 − depth / end)^power of them is deeper than some depth, and neither the end nor the power is known.
class Tail {
 public:
  explicit Tail(std::span<const double> sorted)
      : values_(sorted.first(std::clamp<std::size_t>(sorted.size() / 10, 20, 200))),
        threshold_(sorted[values_.size()]) {}

  [[nodiscard]] double deepest() const { return threshold_ - values_.front(); }

  /// Simulates new samples, each with an end and a power that are drawn by how well they fit. Returns their
  /// least values.
  [[nodiscard]] std::vector<double> simulate(int times) const {
    constexpr int samples = 4000;
    const std::vector<End> ends = possible_ends();
    const double best_fit = std::ranges::max(ends, {}, &End::log_weight).log_weight;
    std::vector<double> weights;
    weights.reserve(ends.size());
    for (const End& end : ends) weights.push_back(std::exp(end.log_weight - best_fit));
    std::mt19937_64 random(times);
    std::discrete_distribution<std::size_t> which_end(weights.begin(), weights.end());
    std::gamma_distribution<> about_count(static_cast<double>(values_.size()));
    std::exponential_distribution<> exponential;
    std::vector<double> least(samples);
    for (double& value : least) {
      const End& end = ends[which_end(random)];
      const double power = about_count(random) / end.log_sum;
      const double in_tail = times * about_count(random);
      value = threshold_ - end.depth * (1 - std::pow(exponential(random) / in_tail, 1 / power));
    }
    return least;
  }

 private:
  struct End {
    double depth = 0;
    double log_sum = 0;     ///< Given this end, the power has a gamma distribution with this rate.
    double log_weight = 0;  ///< How likely the end is, over all powers.
  };

  /// The deepest value has come some share of the way to the end. Beforehand, the root of that share is
  /// equally likely to be anything, which suits normal tails as well as those that end. The grid of shares is
  /// finest near 1, since an optimum that is hit again and again is the end itself.
  [[nodiscard]] std::vector<End> possible_ends() const {
    constexpr int points = 400;
    const auto count = static_cast<double>(values_.size());
    std::vector<End> ends;
    for (int point = 0; point < points; ++point) {
      const double place = (point + 0.5) / points;
      const double share = 1 - std::pow(place, 3);
      End& end = ends.emplace_back(End{deepest() / share});
      for (const double value : values_) end.log_sum -= std::log1p((value - threshold_) / end.depth);
      end.log_weight = std::log(place * place / std::sqrt(share)) + end.log_sum -
                       count * std::log(end.depth * end.log_sum);
    }
    return ends;
  }

  std::span<const double> values_;
  double threshold_;
};

}  // namespace

Forecast forecast_least(std::span<const double> sorted, int times, double tolerance) {
  const double best = sorted.front();
  const Tail tail(sorted);
  if (tail.deepest() <= tolerance) return {best, {best, best}};
  std::vector<double> least = tail.simulate(times);
  for (double& value : least) value = std::abs(value - best) <= tolerance ? best : value;
  std::ranges::sort(least);
  Forecast forecast{quantile(least, 0.5), {quantile(least, 0.05), quantile(least, 0.95)}};
  // A smooth tail always goes on, but a value that has come twice may well be the least that there is.
  if (sorted[1] - best <= tolerance) forecast.interval.high = std::max(forecast.interval.high, best);
  return forecast;
}

}  // namespace trimpack::stats
