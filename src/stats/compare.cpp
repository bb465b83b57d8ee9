#include "stats/compare.hpp"

#include <fmt/format.h>

#include "stats/estimators.hpp"
#include "stats/pace.hpp"

namespace trimpack::stats {
namespace {

/// One side of a test: a run, or the runs of one setting with different seeds.
struct Contender {
  std::string name;
  std::vector<const Run*> runs;

  [[nodiscard]] Records trajectories() const {
    Records all;
    for (const Run* run : runs) std::ranges::copy(sample_of(records_of(*run)), std::back_inserter(all));
    return all;
  }
  [[nodiscard]] Records bests() const {
    Records bests;
    for (const Run* run : runs) {
      if (const Record* best = best_of(records_of(*run))) bests.push_back(best);
    }
    return bests;
  }
  [[nodiscard]] bool independent() const { return runs.front()->header.strategy == "multistart"; }
};

Json setting_of(const Run& run) {
  Json options = Json::parse(run.header.options, nullptr, false);
  if (options.is_object()) options.erase("seed");
  // The same options meant another search while a generator that is now superseded made the starts.
  const Records sample = sample_of(records_of(run));
  if (!sample.empty() && is_superseded(*sample.front())) options = Json::array({options, "superseded"});
  return options;
}

std::vector<Contender> contenders_of(const std::vector<Run>& runs) {
  const bool one_setting =
      std::ranges::all_of(runs, [&](const Run& run) { return setting_of(run) == setting_of(runs[0]); });
  std::vector<Contender> contenders;
  for (const Run& run : runs) {
    // A repeated seed would only count the same starts twice.
    const auto joins = [&](const Contender& other) {
      return !one_setting && setting_of(*other.runs[0]) == setting_of(run) &&
             std::ranges::none_of(other.runs,
                                  [&](const Run* member) { return member->header.seed == run.header.seed; });
    };
    const auto found = std::ranges::find_if(contenders, joins);
    (found == contenders.end() ? contenders.emplace_back(Contender{run.name, {}}) : *found)
        .runs.push_back(&run);
  }
  for (Contender& contender : contenders) {
    if (contender.runs.size() > 1)
      contender.name += fmt::format(" (with {} more seeds)", contender.runs.size() - 1);
  }
  return contenders;
}

Records all_records(const std::vector<Run>& runs) {
  Records all;
  for (const Run& run : runs) std::ranges::copy(records_of(run), std::back_inserter(all));
  return all;
}

Json shown_interval(const Measure& measure, const Interval& losses) {
  const auto [low, high] = std::minmax({measure.shown(losses.low), measure.shown(losses.high)});
  return {low, high};
}

/// Returns the best loss of the weakest run, so that every run has a time to it.
double weakest_best(const std::vector<Run>& runs, const Measure& measure) {
  double target = -infinity;
  for (const Run& run : runs) {
    const std::vector<double> losses = measure.losses(sample_of(records_of(run)));
    if (!losses.empty()) target = std::max(target, losses.front());
  }
  return target;
}

Json describe_runs(const std::vector<Run>& runs, const Measure& measure, bool with_target) {
  const double target = weakest_best(runs, measure);
  std::vector<std::vector<double>> samples;
  samples.reserve(runs.size());
  for (const Run& run : runs) samples.push_back(measure.losses(sample_of(records_of(run))));
  Json json{{"measure", measure.name()},
            {"target", with_target ? Json(measure.shown(target)) : Json()},
            {"runs", Json::array()}};
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& run = runs[i];
    const bool independent = run.header.strategy == "multistart";
    const Hits hits(run, measure, with_target ? target : -infinity);
    const bool resamples = independent && !samples[i].empty();
    json["runs"].push_back(
        {{"store", run.name},
         {"strategy", run.header.strategy},
         {"seed", run.header.seed},
         {"starts", run.records.size()},
         {"seconds", run.seconds},
         {"independent", independent},
         {"quantiles", measure.quantiles(samples[i])},
         {"median_interval",
          resamples ? shown_interval(measure, percentile_interval(bootstrap_medians(samples[i], i)))
                    : Json()},
         {"seconds_to_target", hits.first},
         {"expected_seconds_to_target", independent ? Json(run.seconds / hits.count) : Json()},
         {"best_so_far", measure.best_so_far(records_of(run))}});
  }
  json["histogram"] = measure.histograms(samples);
  return json;
}

struct Duel {
  const Contender* first;
  const Contender* second;
  const char* method = "";
  RankTest test;
  Json median_difference;
};

Duel duel(const Contender& first, const Contender& second, const Measure& measure) {
  const bool both_independent = first.independent() && second.independent();
  // Too few runs could not show a difference even if every one of them did.
  constexpr std::size_t enough_runs = 4;
  const bool by_runs = !both_independent && std::min(first.runs.size(), second.runs.size()) >= enough_runs;
  const std::array<Records, 2> sides{by_runs ? first.bests() : first.trajectories(),
                                     by_runs ? second.bests() : second.trajectories()};
  std::array<std::vector<double>, 2> grades;
  for (int side = 0; side < 2; ++side) {
    for (const Record* record : sides[side]) grades[side].push_back(measure.grade(*record));
    std::ranges::sort(grades[side]);
  }
  Duel result{&first, &second,
              by_runs ? "Mann-Whitney on the best of each run" : "Mann-Whitney on independent starts",
              mann_whitney(grades[0], grades[1])};
  if (both_independent || by_runs) {
    const std::array losses{measure.losses(sides[0]), measure.losses(sides[1])};
    if (losses[0].empty() || losses[1].empty()) return result;
    std::vector<double> differences = bootstrap_medians(losses[0], 0);
    std::ranges::transform(differences, bootstrap_medians(losses[1], 1), differences.begin(), std::minus<>());
    result.median_difference = shown_interval(measure, percentile_interval(differences));
  } else if (first.independent() || second.independent()) {
    const int search = first.independent() ? 1 : 0;
    std::vector<double> hops;
    for (const Record* record : sides[search]) {
      if (!is_independent(*record)) hops.push_back(measure.grade(*record));
    }
    std::ranges::sort(hops);
    result.method = "rank of the median dependent start among the independent ones";
    result.test.p_value = dependent_rank_test(hops, grades[1 - search]);
  } else {
    result.method =
        "none: the starts of these runs depend on each other, so it takes four or more seeds of each";
    result.test.p_value = 1;
  }
  return result;
}

/// Says how much sooner one side reaches what the weaker of the two usually ends with. Returns null if a side
/// has no such quality.
Json speedup_of(const Duel& duel, const Measure& measure) {
  const Pace first(duel.first->runs, measure);
  const Pace second(duel.second->runs, measure);
  const double target = std::max(first.usual_best(), second.usual_best());
  const std::array seconds{first.seconds_to(target, 0.5), second.seconds_to(target, 0.5)};
  const auto [sooner, later] = std::ranges::minmax(seconds);
  if (target == infinity || later == infinity || sooner <= 0) return {};
  return {{"target", measure.shown(target)},
          {"seconds", seconds},
          {"faster", (seconds[0] <= seconds[1] ? duel.first : duel.second)->name},
          {"factor", later / sooner}};
}

std::string verdict_of(const std::vector<Contender>& contenders, const std::vector<Duel>& duels) {
  std::vector<std::size_t> wins(contenders.size());
  const Duel* clearest = nullptr;
  const auto winner = [](const Duel& duel) { return duel.test.superiority > 0.5 ? duel.first : duel.second; };
  for (const Duel& duel : duels) {
    if (duel.test.p_value >= significance) continue;
    ++wins[winner(duel) - contenders.data()];
    if (clearest == nullptr || duel.test.p_value < clearest->test.p_value) clearest = &duel;
  }
  if (clearest == nullptr) return "There is no clear difference between the runs.";
  const auto champion = std::ranges::find(wins, contenders.size() - 1);
  if (contenders.size() > 2 && champion != wins.end())
    return contenders[champion - wins.begin()].name + " is clearly better than each of the others.";
  const Contender* const better = winner(*clearest);
  return fmt::format("{} is clearly better than {}: it wins {:.0f} % of pairings (p = {:.2g}){}.",
                     better->name, (better == clearest->first ? clearest->second : clearest->first)->name,
                     100 * std::max(clearest->test.superiority, 1 - clearest->test.superiority),
                     std::max(clearest->test.p_value, 1e-300),
                     contenders.size() > 2 ? ", but no run beats all the others" : "");
}

}  // namespace

Json side_by_side(const std::vector<Run>& runs) {
  Json json = describe_runs(runs, Measure(all_records(runs), runs.front().header.tolerance), false);
  json["tests"] = json["time_to_target"] = Json::array();
  json["verdict"] = "These runs solve different problems, so they are shown side by side and not ranked.";
  return json;
}

Json compare(const std::vector<Run>& runs) {
  if (runs.size() < 2) throw InputError("a comparison needs two or more stores");
  for (const Run& run : runs) {
    if (nlohmann::json::parse(run.header.problem, nullptr, false) ==
        nlohmann::json::parse(runs[0].header.problem, nullptr, false))
      continue;
    throw InputError(fmt::format("{} and {} are runs of different problems, so they cannot be ranked",
                                 runs[0].name, run.name));
  }
  const Measure measure(all_records(runs), runs[0].header.tolerance);
  const std::vector<Contender> contenders = contenders_of(runs);
  std::vector<Duel> duels;
  std::vector<double> p_values;
  for (auto first = contenders.begin(); first != contenders.end(); ++first) {
    for (auto second = first + 1; second != contenders.end(); ++second) {
      p_values.push_back(duels.emplace_back(duel(*first, *second, measure)).test.p_value);
    }
  }
  p_values = holm(p_values);
  Json json = describe_runs(runs, measure, true);
  json["tests"] = Json::array();
  for (std::size_t i = 0; i < duels.size(); ++i) {
    Duel& found = duels[i];
    found.test.p_value = p_values[i];
    json["tests"].push_back({{"first", found.first->name},
                             {"second", found.second->name},
                             {"method", found.method},
                             {"p_value", found.test.p_value},
                             {"first_better_share", found.test.superiority},
                             {"median_difference_interval", found.median_difference},
                             {"different", found.test.p_value < significance},
                             {"speedup", speedup_of(found, measure)}});
  }
  const double target = weakest_best(runs, measure);
  for (const Contender& contender : contenders)
    json["time_to_target"].push_back(
        {{"name", contender.name}, {"curve", Pace(contender.runs, measure).curve(target)}});
  json["verdict"] = verdict_of(contenders, duels);
  return json;
}

}  // namespace trimpack::stats
