// What `stats`, `compare` and `sweep` say about runs: tables for people, or JSON.
#pragma once

#include "stats/store.hpp"

namespace trimpack::report {

/// The text lists the best `most_optima` optima, and as many families.
std::string run_statistics(const stats::Run& run, std::size_t most_optima, bool as_json);

struct Comparison {
  std::string text;
  std::string page;
};

/// Runs that are not of `one_problem` stand side by side, without tests or ranking.
Comparison compare_runs(const std::vector<stats::Run>& runs, bool one_problem, bool as_json);

}  // namespace trimpack::report
