#include "shipment/schedule.hpp"

#include <fmt/format.h>

#include "shipment/groups.hpp"
#include "shipment/routes.hpp"
#include "shipment/sequence.hpp"
#include "shipment/stow.hpp"

namespace trimpack::shipment {
namespace {

/// The first makes the first shipment.
constexpr std::array stage_makers{make_sequence, make_swaps, make_columns, make_regroup, make_positions};

/// Makes some loads fit to be a plan. Returns what keeps them from it, if anything.
std::optional<std::string> settle(Shipment& loads, const Rank& rival, Turn& turn) {
  cheapen(loads, turn);
  turn.round.on_host(loads.size(), [&](int n) { loads[n] = verified(turn.fleet, std::move(loads[n])); });
  std::erase_if(loads, [](const Load& load) { return load.empty(); });
  std::optional<std::string> obstacle = stow(loads, rival, turn);
  deal_items(turn.fleet, loads);
  return obstacle;
}

Rank rank_of(const Fleet& fleet, const Shipment& settled) {
  return Rest(fleet, settled).rank(splits_of(fleet, settled), flight_cost(fleet, settled));
}

}  // namespace

void require_known_stages(const Fleet& fleet, const Options& options) {
  std::vector<std::string_view> names{finish_stage};
  for (const auto make : std::span(stage_makers).subspan(1)) names.push_back(make(fleet)->name());
  for (const std::string& name : options.without) {
    if (std::ranges::count(names, name) == 0)
      throw InputError(fmt::format("without: \"{}\" is not one of {}", name, fmt::join(names, ", ")));
  }
}

Schedule::Schedule(const Fleet& fleet, const Options& options, Library& library, std::size_t number)
    : fleet_(fleet), library_(library), is_independent_(options.strategy == Strategy::multistart) {
  for (const auto make : stage_makers) {
    std::unique_ptr<Stage> stage = make(fleet);
    if (std::ranges::count(options.without, stage->name()) == 0) accounts_.push_back({std::move(stage)});
  }
  accounts_[number % accounts_.size()].debt = -1e-9;
}

std::optional<Proposal> Schedule::restart(strategies::Round& round, Backends backend) const {
  constexpr int rounds_of_swaps = 2;
  const std::vector<std::int64_t> index = round.claim(1);
  if (index.empty()) return std::nullopt;
  Random random = round.stream_of(index[0]);
  Turn turn{fleet_, round, backend, random};
  Incumbent own;
  own.loads = make_sequence(fleet_)->propose(own, turn).value_or(Shipment());
  const std::unique_ptr<Stage> swaps = make_swaps(fleet_);
  for (int n = 0; n < rounds_of_swaps && !own.loads.empty(); ++n) {
    round.work = 0;
    own.rank_by_cost = Rest(fleet_, own.loads).rank();
    if (auto better = swaps->propose(own, turn)) own.loads = std::move(*better);
  }
  std::optional<std::string> obstacle = settle(own.loads, {}, turn);
  return Proposal{std::move(own.loads), index[0], -1, "restart", round.stop(), std::move(obstacle)};
}

std::optional<Proposal> Schedule::next(const Incumbent& best, strategies::Round& round, Backends backend) {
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

  Turn turn{fleet_, round, backend, round.random, has_few_kinds(fleet_) ? &library_ : nullptr};
  std::optional<Shipment> loads = account.stage->propose(best, turn);
  // One that the clock has cut short is not worth verifying, unless it is needed.
  if (loads && round.stop() && !Rest(fleet_, *loads).rank().better_than(best.rank)) return std::nullopt;
  const bool cut_short = round.stop();
  std::optional<std::string> obstacle = loads ? settle(*loads, best.rank, turn) : std::nullopt;
  for (const Account& other : accounts_) {
    if (loads && &other != &account && &account != accounts_.data()) other.stage->notice(*loads);
  }
  const bool gains = loads && !obstacle && rank_of(fleet_, *loads).better_than(best.rank);
  account.success = memory * account.success + (gains ? 1 - memory : 0);
  if (best.index >= 0)
    account.debt += std::max(round.seconds_spent(), round.effort / 100) / account.stage->prior(best) /
                    (floor_share + account.success);

  const std::vector<std::int64_t> index = loads ? round.claim(1) : std::vector<std::int64_t>();
  if (index.empty()) return std::nullopt;
  const bool is_fresh = &account == accounts_.data();
  return Proposal{std::move(*loads),     index[0],  is_fresh ? -1 : best.index,
                  account.stage->name(), cut_short, std::move(obstacle)};
}

}  // namespace trimpack::shipment
