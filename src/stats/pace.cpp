#include "stats/pace.hpp"

#include <cmath>

#include "stats/estimators.hpp"

namespace trimpack::stats {

std::vector<Milestone> doublings_of(const Run& run, const Measure& measure) {
  constexpr int most_halvings = 10;
  std::vector<Milestone> milestones;
  for (int halvings = most_halvings; halvings >= 0; --halvings) {
    const double seconds = std::ldexp(run.seconds, -halvings);
    Records so_far = records_of(run);
    std::erase_if(so_far, [&](const Record* record) { return halvings > 0 && record->clock > seconds; });
    const Record* const best = best_of(so_far);
    if (best != nullptr && measure.loss(*best) < infinity)
      milestones.push_back({seconds, measure.loss(*best)});
  }
  return milestones;
}

Hits::Hits(const Run& run, const Measure& measure, double target) {
  for (const Record& record : run.records) {
    const double loss = measure.loss(record);
    if (loss == infinity || loss > target + measure.tolerance()) continue;
    first = std::min(first, record.clock);
    ++count;
  }
}

double Pace::usual_best() const {
  std::vector<double> bests;
  for (const Run* run : runs_) {
    const std::vector<double> losses = measure_.losses(records_of(*run));
    bests.push_back(losses.empty() ? infinity : losses.front());
  }
  std::ranges::sort(bests);
  return bests[(bests.size() - 1) / 2];
}

double Pace::seconds_to(double target, double chance) const {
  std::vector<double> firsts;
  double hits = 0;
  double starts = 0;
  double seconds = 0;
  for (const Run* run : runs_) {
    const Hits own(*run, measure_, target);
    firsts.push_back(own.first);
    hits += own.count;
    starts += static_cast<double>(run->records.size());
    seconds += run->seconds;
  }
  // Independent starts could have come in any order, so all of their hits say when to expect the first.
  if (is_independent()) return hits > 0 ? trials_needed(hits / starts, chance) * seconds / starts : infinity;
  std::ranges::sort(firsts);
  return firsts[static_cast<std::size_t>(std::ceil(chance * static_cast<double>(firsts.size()) - 1e-9)) - 1];
}

Json Pace::curve(double target) const {
  const int steps = is_independent() ? 20 : static_cast<int>(runs_.size());
  Json points = Json::array();
  // Independent starts are never certain to hit.
  for (int step = 1; step <= steps - (is_independent() ? 1 : 0); ++step) {
    const double chance = static_cast<double>(step) / steps;
    if (const double seconds = seconds_to(target, chance); seconds < infinity)
      points.push_back({seconds, chance});
  }
  return points;
}

}  // namespace trimpack::stats
