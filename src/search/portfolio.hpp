#pragma once

#include "starts/generator.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// The generators of a strategy, and which of them goes next. Time goes to those that are paying off.
class Portfolio {
 public:
  /// Throws InputError if `without` names no generator, or all that could begin.
  Portfolio(const Instance& instance, Strategy strategy, const std::vector<std::string>& without);

  starts::Generator& next(std::span<const starts::Elite> elites);
  /// Books the round that the last generator has had.
  void credit(double cost, bool improved);
  /// How many cheap starts the last generator is given.
  int& batch() { return accounts_[current_].batch; }

 private:
  struct Account {
    double debt = 0;     ///< Its cost so far, divided by its share at the time.
    double success = 1;  ///< A moving average of whether its rounds improved the best plan.
    double share = 0;
    int batch = 1;
  };

  starts::Generators generators_;
  std::vector<Account> accounts_;
  std::size_t current_ = 0;
};

}  // namespace trimpack
