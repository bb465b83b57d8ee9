#include "hold/portfolio.hpp"

#include <fmt/format.h>

#include "paper/uniform.hpp"
#include "search/linearization.hpp"

namespace trimpack {

Portfolio::Portfolio(const Instance& instance, const std::optional<blocks::Catalog>& catalog,
                     const Options& options, bool is_helper)
    : is_timed_(options.time.has_value()) {
  using namespace stages;
  if (options.strategy == trimpack::Strategy::given) {
    strategies_.push_back(make_given(instance));
  } else if (!catalog) {
    strategies_.push_back(make_uniform(instance));
  } else if (options.strategy == trimpack::Strategy::multistart) {
    strategies_.push_back(whole_share_of(instance) > 0.5 ? make_restart(*catalog)
                                                         : make_wall_restart(*catalog));
  } else {
    context_.emplace(*catalog);
    strategies_.push_back(make_walls(*context_, is_helper));
    for (const auto make : {make_greedy, make_beam, make_rebuild, make_regions})
      strategies_.push_back(make(*context_));
  }
  if (options.strategy == trimpack::Strategy::automatic) {
    strategies_.push_back(make_squeeze(instance));
    strategies_.push_back(make_hop(instance));
  }

  std::vector<std::string> names;
  if (instance.is_load()) names.emplace_back(slide_stage);
  for (const auto& strategy : strategies_) names.emplace_back(strategy->name());
  for (const std::string& name : options.without) {
    if (std::ranges::find(names, name) == names.end()) {
      throw InputError(fmt::format("without: \"{}\" is not one of {}", name, fmt::join(names, ", ")));
    }
    std::erase_if(strategies_, [&](const auto& strategy) { return strategy->name() == name; });
  }
  if (std::ranges::none_of(strategies_, [](const auto& strategy) { return strategy->prior({}) > 0; })) {
    throw InputError("without: no stage is left that can make a first layout");
  }
  accounts_.resize(strategies_.size());
}

stages::Stage& Portfolio::opener(std::span<const stages::Elite> elites) {
  constexpr double fair_prior = 0.1;
  const auto prior = [&](const auto& strategy) { return std::min(strategy->prior(elites), fair_prior); };
  const auto first = std::ranges::max_element(strategies_, {}, prior);
  current_ = first - strategies_.begin();
  accounts_[current_].share = (*first)->prior(elites);
  return **first;
}

stages::Stage& Portfolio::next(std::span<const stages::Elite> elites, int lanes) {
  // A strategy that has stopped paying keeps this part of its share.
  constexpr double floor_share = 0.15;
  // One with less than this may take very long for a round.
  constexpr double rare_share = 0.003;
  if (context_) context_->suit_to(lanes);
  if (last_cost_ == 0) return opener(elites);
  double least_debt = infinity;
  for (std::size_t i = 0; i < strategies_.size(); ++i) {
    Account& account = accounts_[i];
    const bool was_idle = account.share == 0;
    const double prior = strategies_[i]->prior(elites);
    // One that has just become much more useful must not wait out what it ran up before.
    if (prior > account.prior && account.prior > 0) account.debt *= account.prior / prior;
    account.prior = prior;
    account.share = prior * (floor_share + account.success);
    // Against a clock, a newcomer waits as if it had just had a round.
    if (was_idle && account.share > 0 && (is_timed_ || account.share < rare_share))
      account.debt = last_cost_ / account.share;
    if (account.share == 0 || account.debt >= least_debt) continue;
    least_debt = account.debt;
    current_ = i;
  }
  // Waiting earns no credit.
  for (Account& account : accounts_) account.debt = std::max(0.0, account.debt - least_debt);
  return *strategies_[current_];
}

void Portfolio::credit(double cost, bool improved) {
  constexpr double memory = 0.75;
  Account& account = accounts_[current_];
  last_cost_ = cost;
  account.debt += cost / account.share;
  account.success = memory * account.success + (improved ? 1 - memory : 0);
}

}  // namespace trimpack
