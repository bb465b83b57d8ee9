#include "proof/exact/prover.hpp"

#include <numeric>
#include <utility>

#include "proof/hold_bounds.hpp"
#include "proof/reach.hpp"

namespace trimpack::proof {

Prover::Prover(const Instance& instance) : instance_(instance) {
  Selection& all = selections_.emplace_back(Selection{instance.value, {}});
  std::ranges::transform(instance.kinds, std::back_inserter(all.counts), &Kind::loadable);
  take_next_selections();
}

/// Cargo that is already loaded is in every selection.
void Prover::list_selections() {
  selections_ = {{0, std::vector<int>(instance_.kinds.size())}};
  for (std::size_t number = 0; number < instance_.kinds.size(); ++number) {
    const Kind& kind = instance_.kinds[number];
    for (const Selection& before : std::exchange(selections_, {})) {
      for (int count = kind.fixed.empty() ? 0 : kind.count; count <= kind.loadable(); ++count) {
        Selection& selection = selections_.emplace_back(before);
        selection.value += count * kind.value;
        selection.counts[number] = count;
      }
    }
  }
  std::erase_if(selections_, [&](const Selection& selection) { return known_.is_fullest(selection.value); });
  std::ranges::stable_sort(selections_, {}, &Selection::value);
}

void Prover::take_next_selections() {
  // The selections never run out, since one piece fits, or else the cargo that is already loaded does.
  if (selections_.empty()) list_selections();
  cargoes_.clear();
  Proof proof{selections_.back().value, infinity};
  for (; !selections_.empty() && proof.is_fullest(selections_.back().value); selections_.pop_back()) {
    const std::vector<int>& counts = selections_.back().counts;
    cargoes_.emplace_back(instance_, counts);
    proof.least_objective = std::min(proof.least_objective, volume_bound(instance_, counts));
  }
  publish(proof);
  begin_pass();
}

void Prover::begin_pass() {
  open_.clear();
  work_of_pass_ = 0;
  const double bound = known_.least_objective;
  if (ceiling_ < infinity && bound >= cutoff_to_beat(ceiling_)) return;
  // A pass that would end just short of the last one is not worth making.
  cutoff_ = ceiling_ < infinity && bound + 1.5 * rise_ < ceiling_ ? bound + rise_ : cutoff_to_beat(ceiling_);
  for (const Cargo& cargo : cargoes_) {
    const double mass = std::accumulate(cargo.masses.begin(), cargo.masses.end(), 0.0);
    if (mass <= instance_.payload * (1 + slack)) open_.emplace_back(cargo);
  }
}

void Prover::end_pass() {
  if (ceiling_ == infinity) return take_next_selections();
  publish({known_.most_value, cutoff_ < cutoff_to_beat(ceiling_) ? cutoff_ : ceiling_});
  const ProofTuning& tuning = instance_.tuning.proof;
  const double growth = static_cast<double>(work_of_pass_) / static_cast<double>(work_of_last_pass_ + 1);
  if (work_of_last_pass_ > 0) rise_ *= std::clamp(std::sqrt(tuning.growth_of_passes / growth), 0.7, 1.5);
  work_of_last_pass_ = work_of_pass_;
  begin_pass();
}

void Prover::lower_ceiling(double cost) {
  if (cost >= ceiling_) return;
  if (std::exchange(ceiling_, cost) < infinity) {
    cutoff_ = std::min(cutoff_, cutoff_to_beat(cost));
    return;
  }
  rise_ = instance_.tuning.proof.first_rise * (known_.least_objective > 0 ? known_.least_objective : cost);
  work_of_last_pass_ = 0;
  begin_pass();
}

void Prover::notice(double value, double objective) {
  if (known_.is_fullest(value)) lower_ceiling(objective);
}

bool Prover::has_work(double value) const {
  return ceiling_ == infinity ||
         (known_.is_fullest(value) && known_.least_objective < cutoff_to_beat(ceiling_));
}

std::optional<Layout> Prover::step(Round& round) {
  const ProofTuning& tuning = instance_.tuning.proof;
  // The deepest branches are explored side by side, each by itself, so that threads do not change the result.
  const auto count = std::min<std::size_t>(open_.size(), std::clamp(round.lanes, 8, tuning.most_explorers));
  std::vector<std::vector<Branch>> parts;
  for (const Branch& branch : std::span(open_).last(count)) parts.push_back({branch});
  open_.erase(open_.end() - std::ssize(parts), open_.end());
  std::vector<Exploration> results(count);
  round.on_host(count, [&](int n) { results[n] = explore(parts[n], cutoff_, tuning.work_of_a_step); });

  Leaf best;
  round.work += round.tuning.host_work.request;
  for (std::size_t n = 0; n < count; ++n) {
    open_.insert(open_.end(), parts[n].begin(), parts[n].end());
    work_of_pass_ += results[n].work;
    round.work += results[n].work * round.tuning.host_work.pair_in_a_proof;
    if (results[n].best.cost < best.cost) best = std::move(results[n].best);
  }
  lower_ceiling(best.cost);
  if (open_.empty()) end_pass();
  return best.layout;
}

void Prover::publish(const Proof& proof) {
  const std::scoped_lock lock(guard_);
  known_ = proof;
}

Proof Prover::proof() const {
  const std::scoped_lock lock(guard_);
  return known_;
}

}  // namespace trimpack::proof
