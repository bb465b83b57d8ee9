#include "shipment/schedule.hpp"

#include <fmt/format.h>

#include "shipment/flight/routes.hpp"
#include "shipment/flight/stow.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/stages/sequence.hpp"

namespace trimpack::shipment {
namespace {

/// The first makes the first shipment.
constexpr std::array stage_makers{make_sequence, make_swaps, make_columns, make_regroup, make_positions};

/// Makes some loads fit to be a plan, and ranks them.
Proposal settled(Shipment loads, const Rank& rival, Turn& turn) {
  const ShipmentModel& model = turn.model;
  cheapen(loads, turn);
  turn.round.on_host(loads.size(), [&](int n) { loads[n] = verified(model, std::move(loads[n])); });
  std::erase_if(loads, [](const PackedHold& load) { return load.empty(); });
  Proposal proposal{.obstacle = stow(loads, rival, turn)};
  deal_items(model, loads);
  if (!proposal.obstacle) {
    proposal.flight_cost = flight_cost(model, loads);
    proposal.rank = Leftovers(model, loads).rank(splits_of(model, loads), proposal.flight_cost);
  }
  proposal.loads = std::move(loads);
  return proposal;
}

}  // namespace

void require_known_stages(const ShipmentModel& model, const Options& options) {
  std::vector<std::string_view> names{finish_stage};
  for (const auto make : std::span(stage_makers).subspan(1)) names.push_back(make(model)->name());
  for (const std::string& name : options.without) {
    if (std::ranges::count(names, name) == 0)
      throw InputError(fmt::format("without: \"{}\" is not one of {}", name, fmt::join(names, ", ")));
  }
}

Schedule::Schedule(const ShipmentModel& model, const Options& options, LoadPool& load_pool,
                   std::size_t number)
    : model_(model), load_pool_(load_pool), is_independent_(options.strategy == Strategy::multistart) {
  for (const auto make : stage_makers) {
    std::unique_ptr<Stage> stage = make(model);
    if (std::ranges::count(options.without, stage->name()) == 0) accounts_.push_back({std::move(stage)});
  }
  accounts_[number % accounts_.size()].debt = -1e-9;
}

std::optional<Proposal> Schedule::restart(stages::Round& round, Backends backend) const {
  constexpr int rounds_of_swaps = 2;
  const std::vector<std::int64_t> index = round.claim(1);
  if (index.empty()) return std::nullopt;
  Random random = round.stream_of(index[0]);
  Turn turn{model_, round, backend, random};
  Incumbent own;
  own.loads = make_sequence(model_)->propose(own, turn).value_or(Shipment());
  const std::unique_ptr<Stage> swaps = make_swaps(model_);
  for (int n = 0; n < rounds_of_swaps && !own.loads.empty(); ++n) {
    round.work = 0;
    own.rank_by_cost = Leftovers(model_, own.loads).rank();
    if (auto better = swaps->propose(own, turn)) own.loads = std::move(*better);
  }
  Proposal proposal = settled(std::move(own.loads), {}, turn);
  proposal.index = index[0];
  proposal.stage = "restart";
  proposal.cut_short = round.stop();
  return proposal;
}

std::optional<Proposal> Schedule::next(const Incumbent& best, stages::Round& round, Backends backend) {
  // A stage that has stopped paying keeps this part of its share.
  constexpr double floor_share = 0.3;
  constexpr double memory = 0.8;
  if (is_independent_) return restart(round, backend);
  const auto debt_of = [&](const Account& account) {
    return account.stage->prior(best) > 0 ? account.debt : infinity;
  };
  Account& account = best.index < 0 ? accounts_.front() : *std::ranges::min_element(accounts_, {}, debt_of);
  // Waiting earns no credit.
  for (Account& other : accounts_) other.debt = std::max(other.debt, account.debt);

  Turn turn{model_, round, backend, round.random, has_few_kinds(model_) ? &load_pool_ : nullptr};
  std::optional<Shipment> loads = account.stage->propose(best, turn);
  // One that the clock has cut short is not worth verifying, unless it is needed.
  if (loads && round.stop() && !Leftovers(model_, *loads).rank().better_than(best.rank)) return std::nullopt;
  const bool cut_short = round.stop();
  const bool is_fresh = &account == accounts_.data();
  auto proposal = loads ? std::optional(settled(std::move(*loads), best.rank, turn)) : std::nullopt;
  for (const Account& other : accounts_) {
    if (proposal && &other != &account && !is_fresh) other.stage->notice(proposal->loads);
  }
  const bool gains = proposal && proposal->rank.better_than(best.rank);
  account.success = memory * account.success + (gains ? 1 - memory : 0);
  if (best.index >= 0)
    account.debt += std::max(round.seconds_spent(), round.effort / 100) / account.stage->prior(best) /
                    (floor_share + account.success);

  const std::vector<std::int64_t> index = proposal ? round.claim(1) : std::vector<std::int64_t>();
  if (!proposal || index.empty()) return std::nullopt;
  proposal->index = index[0];
  proposal->parent = is_fresh ? -1 : best.index;
  proposal->stage = account.stage->name();
  proposal->cut_short = cut_short;
  return proposal;
}

}  // namespace trimpack::shipment
