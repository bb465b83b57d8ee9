#pragma once

#include "backend/cpu.hpp"
#include "run/self_test.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {

/// A random load without the limits on balance, which are settled after construction.
inline Problem random_construction_problem(std::uint64_t seed) {
  Problem problem = random_problem(seed);
  problem.balance.tolerance.clear();
  problem.aircraft.reset();
  return problem;
}

inline std::vector<Construction> run_on(Backend& backend, std::vector<Construction> jobs) {
  run_batch(backend, jobs, Stop());
  return jobs;
}

inline std::vector<Construction> run_on_cpu(std::vector<Construction> jobs) {
  return run_on(*make_cpu_backend(1), std::move(jobs));
}

/// The same jobs, with tables that begin too small for any load.
inline std::vector<Construction> with_least_capacity(std::vector<Construction> jobs) {
  const auto index = std::make_shared<OwnedIndex>(*jobs.front().index);
  // A back end keeps the memory that it has for the same tables.
  index->tables = std::make_shared<OwnedTables>(*index->tables);
  kernels::TableCapacity& usual = index->usual;
  usual.placements = usual.spaces = usual.stacks = usual.load_paths = usual.nearby = kernels::widest_team;
  for (Construction& job : jobs) job.index = index;
  return jobs;
}

}  // namespace trimpack::test
