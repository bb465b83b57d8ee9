#include "stats/landscape.hpp"

#include <map>

#include "io/files.hpp"
#include "io/plan_io.hpp"
#include "io/problem_json.hpp"
#include "model/validate.hpp"
#include "search/planning.hpp"
#include "stats/distance.hpp"
#include "stats/estimators.hpp"
#include "verify/verify.hpp"

namespace trimpack::stats {

Landscape::Landscape(const Run& run) : run_(run) {
  io::at_place(run.name, [&] {
    problem_ = io::problem_from_json(run.header.problem);
    validate(problem_);
    if (is_shipment(problem_)) return;
    gather();
    measure_distances();
  });
}

void Landscape::gather() {
  std::map<std::int64_t, Site> by_trajectory;
  for (const auto* list : {&run_.plans, &run_.leaders, &run_.drawn}) {
    for (const StoredPlan& stored : *list)
      by_trajectory[stored.trajectory] = {&run_.record_of(stored), &stored.json, list == &run_.drawn};
  }
  for (const auto& [trajectory, site] : by_trajectory) sites_.push_back(site);
  std::ranges::sort(sites_, [](const Site& a, const Site& b) { return precedes(*a.record, *b.record); });
  // Comparing all the best plans of a huge load would take many seconds.
  constexpr std::size_t most_pieces = 200'000;
  sites_.resize(std::min(sites_.size(), most_pieces / std::max(piece_count(problem_), 1)));
}

void Landscape::measure_distances() {
  const Instance instance(problem_);
  const Verifier verifier(problem_);
  std::vector<Silhouette> heads;
  for (Site& site : sites_) {
    const Plan plan = io::plan_from_json(*site.json);
    if (!verifier.check(plan, Standard::placed).valid())
      throw InputError("the store holds a plan that is not valid");
    Silhouette silhouette(instance, to_layout(instance, plan));
    std::vector<double> distances;
    distances.reserve(heads.size());
    for (const Silhouette& head : heads) distances.push_back(silhouette.distance_to(head));
    const auto nearest = std::ranges::min_element(distances);
    const bool joins = nearest != distances.end() && *nearest < family_radius;
    site.distance = heads.empty() ? 0 : distances.front();
    site.family = joins ? nearest - distances.begin() : heads.size();
    if (joins) continue;
    heads.push_back(std::move(silhouette));
    heads_.push_back(&site - sites_.data());
  }
}

/// Layouts that were kept for being good would distort it, so they count only in a store that has no others.
Json Landscape::correlation(const Measure& measure) const {
  constexpr std::size_t fewest = 5;
  std::vector<double> losses;
  std::vector<double> distances;
  for (const Site& site : std::span(sites_).subspan(1)) {
    if (measure.loss(*site.record) == infinity || (!site.is_drawn && !run_.drawn.empty())) continue;
    losses.push_back(measure.grade(*site.record));
    distances.push_back(site.distance);
  }
  const auto coefficient = losses.size() < fewest ? std::nullopt : pearson(losses, distances);
  return {{"coefficient", coefficient ? Json(*coefficient) : Json()},
          {"layouts", losses.size()},
          {"drawn", !run_.drawn.empty()}};
}

Json Landscape::describe(const Measure& measure) const {
  if (sites_.empty()) return {};
  const auto json_of = [&](const Site& site) {
    return Json{
        {"trajectory", site.record->index}, {"objective", site.record->objective},
        {"pieces", site.record->pieces},    {"quality", measure.shown_or_null(measure.loss(*site.record))},
        {"distance", site.distance},        {"family", site.family + 1}};
  };
  Json json{{"correlation", correlation(measure)}, {"family_radius", family_radius}};
  for (const std::size_t head : heads_) {
    json["families"].push_back(json_of(sites_[head]));
    json["families"].back()["members"] = std::ranges::count(sites_, sites_[head].family, &Site::family);
  }
  for (const Site& site : sites_) {
    json["layouts"].push_back(json_of(site));
    json["layouts"].back()["drawn"] = site.is_drawn;
  }
  return json;
}

std::vector<Plan> Landscape::alternatives(std::size_t most) const {
  if (is_shipment(problem_))
    throw InputError(run_.name +
                     ": plans are told apart by their distance only for one hold, not for a shipment");
  const Verifier verifier(problem_);
  std::vector<Plan> plans;
  for (const std::size_t head : heads_) {
    if (plans.size() == most) break;
    Plan plan = io::plan_from_json(*sites_[head].json);
    if (verifier.check(plan, Standard::loadable).valid()) plans.push_back(std::move(plan));
  }
  return plans;
}

}  // namespace trimpack::stats
