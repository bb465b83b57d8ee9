#include "stats/optima.hpp"

#include <fmt/format.h>

#include <map>

#include "stats/estimators.hpp"
#include "stats/landscape.hpp"
#include "stats/outlook.hpp"

namespace trimpack::stats {
namespace {

bool same_value(double a, double b) { return std::abs(a - b) <= 1e-9 * std::max(a, b); }

class Summarizer {
 public:
  explicit Summarizer(const Run& run)
      : run_(run),
        all_(records_of(run)),
        best_(best_of(all_)),
        measure_(all_, run.header.tolerance),
        landscape_(run) {}

  [[nodiscard]] Json summary(std::size_t most_optima) const {
    const std::vector<Basin> basins = distinct_optima(all_, run_.header.tolerance);
    Json json{{"store", run_.name},
              {"strategy", run_.header.strategy},
              {"seed", run_.header.seed},
              {"seconds", run_.seconds},
              {"measure", measure_.name()},
              {"tolerance", run_.header.tolerance},
              {"lower_bound", run_.lower_bound ? Json(*run_.lower_bound) : Json()}};
    json.update(describe(all_, basins));
    std::map<std::string_view, Records> by_generator;
    for (const Record* record : all_) by_generator[record->generator].push_back(record);
    json["generators"] = Json::object();
    for (const auto& [name, records] : by_generator) {
      json["generators"][std::string(name)] = describe(
          records, by_generator.size() == 1 ? basins : distinct_optima(records, run_.header.tolerance));
    }
    json["optima"] = Json::array();
    for (const Basin& basin : std::span(basins).first(std::min(most_optima, basins.size()))) {
      const Record& record = *basin.best;
      json["optima"].push_back({{"objective", record.objective},
                                {"hits", basin.hits},
                                {"pieces", record.pieces},
                                {"value", record.value},
                                {"trajectory", record.index},
                                {"generator", record.generator}});
    }
    json["histogram"] = measure_.histograms({measure_.losses(sample_of(all_))});
    json["best_so_far"] = measure_.best_so_far(all_);
    json["doublings"] = doubling_rows(run_, measure_);
    json["outlook"] = outlook_of(json, measure_, best_ != nullptr && best_->rank.complete());
    json["landscape"] = landscape_.describe(measure_);
    return json;
  }

 private:
  [[nodiscard]] std::int64_t best_hits(const Records& records) const {
    return std::ranges::count_if(records, [&](const Record* record) {
      return record->ending != Ending::failed && same_value(record->value, best_->value) &&
             std::abs(record->objective - best_->objective) <= run_.header.tolerance;
    });
  }

  static double own_seconds(const Records& records) {
    double sum = 0;
    for (const Record* record : records) sum += record->seconds;
    return sum;
  }

  [[nodiscard]] double least_loss() const {
    return measure_.is_objective() ? run_.lower_bound.value_or(-infinity)
                                   : -value_of_cargo(landscape_.problem());
  }

  /// Everything here assumes independent starts.
  [[nodiscard]] Json estimate(const Records& records, const std::vector<Basin>& basins) const {
    constexpr double confidence = 0.99;
    const auto starts = std::ssize(records);
    const std::int64_t hits = best_hits(records);
    const double chance = static_cast<double>(hits) / static_cast<double>(starts);
    const Interval interval = binomial_interval(hits, starts);
    const double seconds_per_start =
        run_.seconds * own_seconds(records) / own_seconds(all_) / static_cast<double>(starts);
    double seen_once = 0;
    double converged = 0;
    for (const Basin& basin : basins) {
      seen_once += basin.hits == 1 ? 1 : 0;
      converged += static_cast<double>(basin.hits);
    }
    return {{"starts", starts},
            {"best_hits", hits},
            {"hit_chance", chance},
            {"hit_chance_interval", {interval.low, interval.high}},
            {"starts_for_99", trials_needed(chance, confidence)},
            {"starts_for_99_interval",
             {trials_needed(interval.high, confidence), trials_needed(interval.low, confidence)}},
            {"seconds_for_99", trials_needed(chance, confidence) * seconds_per_start},
            {"unseen_share", seen_once / converged},
            {"forecast", forecast_rows(records, measure_, least_loss())}};
  }

  [[nodiscard]] Json describe(const Records& records, const std::vector<Basin>& basins) const {
    Json json{{"starts", records.size()}};
    for (const Ending ending : {Ending::converged, Ending::unconverged, Ending::failed}) {
      json[name_of(ending)] = std::ranges::count(records, ending, &Record::ending);
    }
    json["distinct"] = basins.size();
    const Record* const best = best_of(records);
    json["best"] = best == nullptr ? Json() : Json(best->objective);
    json["best_pieces"] = best == nullptr ? 0 : best->pieces;
    json["best_hits"] = best_hits(records);
    const bool bounded = best != nullptr && run_.lower_bound && same_value(best->value, best_->value);
    json["gap"] = bounded ? Json(std::max(0.0, best->objective - run_.lower_bound.value_or(0))) : Json();
    const Records sample = sample_of(records);
    json["superseded"] = records.size() - sample.size();
    json["quantiles"] = measure_.quantiles(measure_.losses(sample));
    Records independent;
    std::ranges::copy_if(sample, std::back_inserter(independent),
                         [](const Record* record) { return is_independent(*record); });
    json["dependent"] = sample.size() - independent.size();
    json["independent"] =
        independent.empty()
            ? Json()
            : estimate(independent, independent.size() == records.size()
                                        ? basins
                                        : distinct_optima(independent, run_.header.tolerance));
    return json;
  }

  const Run& run_;
  Records all_;
  const Record* best_;
  Measure measure_;
  Landscape landscape_;
};

}  // namespace

bool is_independent(const Record& record) {
  return record.generator == "uniform" || record.generator == "restart" || is_superseded(record);
}

Records records_of(const Run& run) {
  Records records;
  records.reserve(run.records.size());
  for (const Record& record : run.records) records.push_back(&record);
  return records;
}

Records sample_of(Records records) {
  const auto is_old = [](const Record* record) { return is_superseded(*record); };
  if (!std::ranges::all_of(records, is_old)) std::erase_if(records, is_old);
  return records;
}

const Record* best_of(const Records& records) {
  const auto best =
      std::ranges::min_element(records, [](const Record* a, const Record* b) { return precedes(*a, *b); });
  return best == records.end() || (*best)->ending == Ending::failed ? nullptr : *best;
}

Measure::Measure(const Records& records, double tolerance) : tolerance_(tolerance) {
  const Record* const best = best_of(records);
  if (best == nullptr) return;
  full_value_ = best->value;
  const auto as_full = std::ranges::count_if(
      records, [&](const Record* record) { return same_value(record->value, full_value_); });
  by_value_ = !best->rank.complete() && 2 * as_full <= std::ssize(records);
  if (by_value_) tolerance_ = 1e-9 * full_value_ + 1e-300;
}

double Measure::loss(const Record& record) const {
  if (record.ending == Ending::failed) return infinity;
  if (by_value_) return -record.value;
  return same_value(record.value, full_value_) ? record.objective : infinity;
}

std::string Measure::in_words(double gain) const {
  return by_value_ ? fmt::format("{:.2g} % more value", 100 * gain / full_value_)
                   : fmt::format("{:.3g} in the objective", gain);
}

double Measure::grade(const Record& record) const { return std::round(loss(record) / tolerance_); }

std::vector<double> Measure::losses(const Records& records) const {
  std::vector<double> losses;
  for (const Record* record : records) {
    if (const double found = loss(*record); found < infinity) losses.push_back(found);
  }
  std::ranges::sort(losses);
  return losses;
}

Json Measure::quantiles(const std::vector<double>& losses) const {
  if (losses.empty()) return {};
  Json json;
  for (const auto& [name, share] : {std::pair("best", 0.0),
                                    {"p05", 0.05},
                                    {"p25", 0.25},
                                    {"median", 0.5},
                                    {"p75", 0.75},
                                    {"p95", 0.95},
                                    {"worst", 1.0}}) {
    json[name] = shown(quantile(losses, share));
  }
  return json;
}

Json Measure::best_so_far(Records records) const {
  std::ranges::stable_sort(records, {}, &Record::clock);
  Json points = Json::array();
  const Record* best = nullptr;
  for (const Record* record : records) {
    if (loss(*record) == infinity || (best != nullptr && !record->rank.better_than(best->rank))) continue;
    if (best != nullptr && best->clock == record->clock) points.erase(points.size() - 1);
    points.push_back({record->clock, shown(loss(*record))});
    best = record;
  }
  return points;
}

Json Measure::histograms(const std::vector<std::vector<double>>& losses) const {
  constexpr int bins = 40;
  // A few very poor starts must not squeeze all others into one bin: the last one takes them in.
  constexpr double shown_share = 0.95;
  Interval range{infinity, -infinity};
  for (const auto& sample : losses) {
    if (!sample.empty())
      range = {std::min(range.low, sample.front()), std::max(range.high, quantile(sample, shown_share))};
  }
  if (range.low > range.high) return {};
  const double width = std::max((range.high - range.low) / (bins - 1), tolerance_);
  Json json{{"from", shown(range.low)}, {"to", shown(range.low + bins * width)}, {"counts", Json::array()}};
  for (const auto& sample : losses) {
    std::vector<std::int64_t> counts(bins);
    for (const double found : sample)
      ++counts[static_cast<int>(std::min(bins - 1.0, (found - range.low) / width))];
    json["counts"].push_back(counts);
  }
  return json;
}

std::vector<Basin> distinct_optima(const Records& records, double tolerance) {
  struct Entry {
    std::uint64_t signature;
    double objective;
    const Record* record;
  };
  std::vector<Entry> entries;
  for (const Record* record : records) {
    if (record->ending == Ending::converged)
      entries.push_back({record->signature, record->objective, record});
  }
  std::ranges::sort(entries, {},
                    [](const Entry& entry) { return std::pair(entry.signature, entry.objective); });
  std::vector<Basin> basins;
  const Entry* previous = nullptr;
  for (const Entry& entry : entries) {
    if (previous == nullptr || previous->signature != entry.signature ||
        entry.objective - previous->objective > tolerance) {
      basins.push_back({entry.record, 0});
    }
    ++basins.back().hits;
    if (precedes(*entry.record, *basins.back().best)) basins.back().best = entry.record;
    previous = &entry;
  }
  std::ranges::sort(basins, [](const Basin& a, const Basin& b) { return precedes(*a.best, *b.best); });
  return basins;
}

Json summarize(const Run& run, std::size_t most_optima) { return Summarizer(run).summary(most_optima); }

}  // namespace trimpack::stats
