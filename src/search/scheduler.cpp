#include "search/scheduler.hpp"

#include <algorithm>

#include "model/geometry.hpp"

namespace trimpack {

void Scheduler::choose_opener(std::span<const double> priors) {
  const auto fitness = [&](std::size_t stage) { return std::min(priors[stage], tuning_.fair_prior); };
  for (std::size_t n = 1, first = current_; n < priors.size(); ++n) {
    if (const std::size_t stage = (first + n) % priors.size(); fitness(stage) > fitness(current_))
      current_ = stage;
  }
  accounts_[current_].share = priors[current_];
}

void Scheduler::update_share(Account& account, double prior, bool is_timed) const {
  const bool was_idle = account.share == 0;
  // A stage that has just become much more useful must not wait out what it ran up before.
  if (prior > account.prior && account.prior > 0) account.debt *= account.prior / prior;
  account.prior = prior;
  account.share = prior * (tuning_.floor_share + account.success);
  // Against a clock, a newcomer waits as if it had just had a round.
  if (was_idle && account.share > 0 && (is_timed || account.share < tuning_.rare_share))
    account.debt = last_cost_ / account.share;
}

std::size_t Scheduler::next(std::span<const double> priors, bool is_timed) {
  if (last_cost_ == 0) {
    choose_opener(priors);
    return current_;
  }
  double least_debt = infinity;
  for (std::size_t stage = 0; stage < priors.size(); ++stage) {
    Account& account = accounts_[stage];
    update_share(account, priors[stage], is_timed);
    if (account.share == 0 || account.debt >= least_debt) continue;
    least_debt = account.debt;
    current_ = stage;
  }
  // Waiting earns no credit.
  for (Account& account : accounts_) account.debt = std::max(0.0, account.debt - least_debt);
  return current_;
}

void Scheduler::credit(double cost, bool improved) {
  Account& account = accounts_[current_];
  account.debt += (last_cost_ == 0 ? tuning_.weight_of_first_round : 1) * cost / account.share;
  last_cost_ = cost;
  account.success = tuning_.memory * account.success + (improved ? 1 - tuning_.memory : 0);
}

}  // namespace trimpack
