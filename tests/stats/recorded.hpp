#pragma once

#include "stats/store.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {

/// Returns the store of a run, under the name of its strategy.
inline stats::Run recorded(const Problem& problem, Options options) {
  const Scratch scratch;
  options.store = scratch / "run.db";
  const Plan plan = solve(problem, options).plan;
  stats::Run run = stats::read_run(options.store);
  REQUIRE(std::ssize(run.records) == plan.search.starts);
  run.name = name_of(options.strategy);
  return run;
}

}  // namespace trimpack::test
