#include "search/portfolio.hpp"

#include <fmt/format.h>

#include "search/pipeline.hpp"

namespace trimpack {
namespace {

starts::Generators generators_for(const Instance& instance, Strategy strategy) {
  starts::Generators generators;
  if (strategy == Strategy::given) {
    generators.push_back(starts::make_given(instance));
  } else if (!instance.is_load()) {
    generators.push_back(starts::make_uniform(instance));
  } else if (strategy == Strategy::multistart) {
    generators.push_back(starts::make_random(instance));
  } else {
    generators = starts::make_constructors(instance);
  }
  if (strategy == Strategy::automatic) {
    generators.push_back(starts::make_squeeze(instance));
    generators.push_back(starts::make_hop(instance));
  }
  return generators;
}

}  // namespace

Portfolio::Portfolio(const Instance& instance, Strategy strategy, const std::vector<std::string>& without)
    : generators_(generators_for(instance, strategy)) {
  std::vector<std::string> names;
  if (instance.is_load()) names.emplace_back(slide_stage);
  for (const auto& generator : generators_) names.emplace_back(generator->name());
  for (const std::string& name : without) {
    if (std::ranges::find(names, name) == names.end()) {
      throw InputError(fmt::format("without: \"{}\" is not one of {}", name, fmt::join(names, ", ")));
    }
    std::erase_if(generators_, [&](const auto& generator) { return generator->name() == name; });
  }
  if (std::ranges::none_of(generators_, [](const auto& generator) { return generator->prior({}) > 0; })) {
    throw InputError("without: no generator is left that can make a first layout");
  }
  accounts_.resize(generators_.size());
}

starts::Generator& Portfolio::next(std::span<const starts::Elite> elites) {
  // A generator that has stopped paying keeps this part of its share.
  constexpr double floor_share = 0.15;
  double least_debt = infinity;
  for (std::size_t i = 0; i < generators_.size(); ++i) {
    Account& account = accounts_[i];
    account.share = generators_[i]->prior(elites) * (floor_share + account.success);
    if (account.share == 0 || account.debt >= least_debt) continue;
    least_debt = account.debt;
    current_ = i;
  }
  // Waiting earns no credit.
  for (Account& account : accounts_) account.debt = std::max(0.0, account.debt - least_debt);
  return *generators_[current_];
}

void Portfolio::credit(double cost, bool improved) {
  constexpr double memory = 0.75;
  Account& account = accounts_[current_];
  account.debt += cost / account.share;
  account.success = memory * account.success + (improved ? 1 - memory : 0);
}

}  // namespace trimpack
