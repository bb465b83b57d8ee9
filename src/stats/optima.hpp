// The local optima of a run, and what they say about the search. docs/statistics.md explains each figure.
#pragma once

#include <nlohmann/json.hpp>

#include "stats/store.hpp"

namespace trimpack::stats {

using Json = nlohmann::ordered_json;
using Records = std::vector<const Record*>;

/// Whether the trajectory's start owed nothing to earlier results.
bool is_independent(const Record& record);

Records records_of(const Run& run);
/// Returns the records that may be pooled: all, except the rows of a superseded generator where there are
/// others.
Records sample_of(Records records);
/// Returns null if no record is valid.
const Record* best_of(const Records& records);

/// What runs are judged by: the objective where the best load is the fullest that any has, else the value
/// loaded.
class Measure {
 public:
  Measure(const Records& records, double tolerance);

  [[nodiscard]] const char* name() const { return by_value_ ? "value" : "objective"; }
  [[nodiscard]] bool is_objective() const { return !by_value_; }
  /// Lower is better. Infinite for a failure, or for a load that lacks pieces that the best has.
  [[nodiscard]] double loss(const Record& record) const;
  /// Losses that differ by less than the tolerance mostly share one.
  [[nodiscard]] double grade(const Record& record) const;
  [[nodiscard]] double shown(double loss) const { return by_value_ ? -loss : loss; }
  [[nodiscard]] Json shown_or_null(double loss) const { return loss < infinity ? Json(shown(loss)) : Json(); }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// Returns the least gain that is worth a longer run: a hundredth of the mean edge, or a thousandth of the
  /// value.
  [[nodiscard]] double notable_gain() const { return by_value_ ? 1e-3 * full_value_ : 10 * tolerance_; }
  /// Returns a gain as a sentence would give it.
  [[nodiscard]] std::string in_words(double gain) const;
  /// Returns the losses that are finite, in order.
  [[nodiscard]] std::vector<double> losses(const Records& records) const;

  [[nodiscard]] Json quantiles(const std::vector<double>& losses) const;
  /// Returns points of the form [seconds, best so far].
  [[nodiscard]] Json best_so_far(Records records) const;
  /// All the histograms get the same bins.
  [[nodiscard]] Json histograms(const std::vector<std::vector<double>>& losses) const;

 private:
  bool by_value_ = false;
  double full_value_ = 0;
  double tolerance_;
};

struct Basin {
  const Record* best;
  std::int64_t hits;
};

/// The distinct optima among the converged trajectories, best first.
std::vector<Basin> distinct_optima(const Records& records, double tolerance);

/// What `trimpack stats --json` prints. It lists the best `most_optima`.
Json summarize(const Run& run, std::size_t most_optima);

}  // namespace trimpack::stats
