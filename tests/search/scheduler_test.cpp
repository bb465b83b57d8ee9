#include "search/scheduler.hpp"
#include "tests/support/catch.hpp"

namespace trimpack::test {
namespace {

/// Counts the rounds that each stage gets of 1,000, each of cost 1. Only the stage `paying` improves the
/// plan.
std::vector<int> rounds_of(const std::vector<double>& priors, std::size_t paying = SIZE_MAX) {
  const LoopTuning tuning;
  Scheduler scheduler(tuning, priors.size(), 0);
  std::vector<int> rounds(priors.size());
  for (int n = 0; n < 1000; ++n) {
    const std::size_t stage = scheduler.next(priors, true);
    ++rounds[stage];
    scheduler.credit(1, stage == paying);
  }
  return rounds;
}

TEST_CASE("Stages share the time by their priors", "[search]") {
  const std::vector<int> rounds = rounds_of({1, 3, 0});
  CHECK(rounds[0] == Approx(250).margin(10));
  CHECK(rounds[1] == Approx(750).margin(10));
  CHECK(rounds[2] == 0);
}

TEST_CASE("A stage that pays gets most of the time, but not all", "[search]") {
  const std::vector<int> rounds = rounds_of({1, 1}, 1);
  CHECK(rounds[1] > 850);
  CHECK(rounds[0] > 100);
}

TEST_CASE("A loop opens with the first stage from its own on that suits the problem", "[search]") {
  const LoopTuning tuning;
  const std::vector<double> priors{0.01, 0.2, 5, 0};
  CHECK(Scheduler(tuning, 4, 0).next(priors, false) == 1);
  CHECK(Scheduler(tuning, 4, 2).next(priors, false) == 2);
  CHECK(Scheduler(tuning, 4, 7).next(priors, false) == 1);
}

}  // namespace
}  // namespace trimpack::test
