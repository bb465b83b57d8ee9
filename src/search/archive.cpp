#include "search/archive.hpp"

#include "search/planning.hpp"

namespace trimpack {

void Archive::count(const Record& record) {
  ++starts_;
  if (record.ending == Ending::failed) {
    ++failed_;
  } else if (!is_superseded(record)) {
    objectives_.emplace_back(record.pieces, record.objective);
  }
}

Rank Archive::bar() const {
  if (optima_.size() < capacity_) return {};
  const Rank& last_optimum = optima_.back().record.rank;
  if (instance_ == nullptr) return last_optimum;
  if (elites_.size() < most_elites) return {};
  return last_optimum.better_than(elites_.back().rank) ? elites_.back().rank : last_optimum;
}

void Archive::offer_elite(Outcome& outcome) {
  const Rank& rank = outcome.record.rank;
  const auto kin = std::ranges::find(elites_, outcome.family, &Elite::family);
  if (kin != elites_.end()) {
    // An equal child takes over, so that a family drifts along plateaus.
    if (kin->rank.better_than(rank)) return;
    elites_.erase(kin);
  }
  if (outcome.layout.empty()) outcome.layout = to_layout(*instance_, *outcome.plan);
  const auto place =
      std::ranges::find_if(elites_, [&](const Elite& elite) { return rank.better_than(elite.rank); });
  elites_.insert(place, {std::make_shared<Layout>(std::move(outcome.layout)), rank, outcome.record.index,
                         outcome.family, std::move(outcome.built)});
  if (elites_.size() > most_elites) elites_.pop_back();
}

bool Archive::offer(Outcome outcome) {
  if (specimens_) specimens_->offer(outcome);
  if (!outcome.plan) return false;
  if (instance_ != nullptr) offer_elite(outcome);
  const Record& record = outcome.record;
  const auto twin = std::ranges::find_if(optima_, [&](const Optimum& optimum) {
    return optimum.record.signature == record.signature &&
           std::abs(optimum.record.objective - record.objective) <= tolerance_;
  });
  const bool improves = optima_.empty() || record.rank.better_than(optima_[0].record.rank);
  if (twin != optima_.end()) {
    if (!precedes(record, twin->record)) return false;
    optima_.erase(twin);
  }
  optima_.insert(std::ranges::upper_bound(optima_, record, precedes, &Optimum::record),
                 {record, std::move(*outcome.plan)});
  if (optima_.size() > capacity_) optima_.pop_back();
  return improves;
}

std::optional<double> Archive::median_objective() const {
  if (objectives_.empty()) return std::nullopt;
  const int most = std::ranges::max(objectives_).first;
  std::vector<double> values;
  for (const auto& [pieces, objective] : objectives_) {
    if (pieces == most) values.push_back(objective);
  }
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

}  // namespace trimpack
