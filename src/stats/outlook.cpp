#include "stats/outlook.hpp"

#include <fmt/format.h>

#include "stats/forecast.hpp"
#include "stats/pace.hpp"

namespace trimpack::stats {
namespace {

Json outlook(const char* basis, std::optional<bool> pays, std::optional<double> gain,
             const std::string& verdict) {
  return {{"basis", basis},
          {"longer_run_pays", pays ? Json(*pays) : Json()},
          {"gain", gain ? Json(*gain) : Json()},
          {"verdict", verdict}};
}

Json too_few_starts(const char* basis) {
  return outlook(basis, std::nullopt, std::nullopt,
                 "There are too few starts to say whether a longer run would pay.");
}

Json by_forecast(const Json& summary, const Measure& measure) {
  if (summary["independent"].is_null() || summary["independent"]["forecast"].empty())
    return too_few_starts("forecast");
  const double now = summary["quantiles"]["best"];
  const double then = summary["independent"]["forecast"][1]["best"];
  const double gain = std::max(measure.shown(now - then), 0.0);
  const bool pays = gain >= measure.notable_gain();
  return outlook(
      "forecast", pays, gain,
      pays ? fmt::format("A longer run is likely to pay: ten times the starts should gain about {}.",
                         measure.in_words(gain))
           : "A longer run is unlikely to pay: ten times the starts should gain next to nothing.");
}

Json by_doublings(const Json& summary, const Measure& measure) {
  // Gains come in jumps, so a single doubling says little. Three are about ten times as long.
  constexpr std::size_t recent = 3;
  constexpr int fewest_starts = 10;
  const Json& doublings = summary["doublings"];
  if (summary["starts"] < fewest_starts || doublings.empty()) return too_few_starts("doublings");
  if (doublings.size() <= recent) {
    return outlook("doublings", true, std::nullopt,
                   "A longer run is likely to pay: this one had no plan with so many pieces in the first "
                   "eighth of its time.");
  }
  const double before = doublings[doublings.size() - 1 - recent]["quality"];
  const double gain = std::max(measure.shown(before - doublings.back()["quality"].get<double>()), 0.0);
  const bool pays = gain >= measure.notable_gain();
  return outlook(
      "doublings", pays, gain,
      pays ? fmt::format("A longer run is likely to pay: the last three doublings of the time gained {}.",
                         measure.in_words(gain))
           : "A longer run is unlikely to pay: the last three doublings of the time gained next to nothing.");
}

}  // namespace

Json forecast_rows(const Records& independent, const Measure& measure, double least_loss) {
  const std::vector<double> losses = measure.losses(independent);
  Json rows = Json::array();
  if (losses.size() < fewest_for_a_forecast) return rows;
  for (const int times : {1, 10, 100}) {
    const Forecast forecast = forecast_least(losses, times, measure.tolerance());
    const auto shown = [&](double loss) {
      return measure.shown(std::max(loss, std::min(least_loss, losses.front())));
    };
    const auto [low, high] = std::minmax({shown(forecast.interval.low), shown(forecast.interval.high)});
    rows.push_back({{"starts", times * std::ssize(independent)},
                    {"best", shown(forecast.median)},
                    {"low", low},
                    {"high", high}});
  }
  return rows;
}

Json doubling_rows(const Run& run, const Measure& measure) {
  Json rows = Json::array();
  std::optional<double> before;
  for (const auto& [seconds, loss] : doublings_of(run, measure)) {
    rows.push_back({{"seconds", seconds},
                    {"quality", measure.shown(loss)},
                    {"gain", before ? Json(*before - loss) : Json()}});
    before = loss;
  }
  return rows;
}

Json outlook_of(const Json& summary, const Measure& measure, bool is_complete) {
  const Json& gap = summary["gap"];
  if (is_complete && !gap.is_null() && gap <= 1e-8 * std::abs(summary["best"].get<double>()))
    return outlook("bound", false, 0,
                   "A longer run cannot lower the objective, since the best plan meets the lower bound.");
  return summary["strategy"] == "multistart" ? by_forecast(summary, measure) : by_doublings(summary, measure);
}

}  // namespace trimpack::stats
