// The run store: one SQLite file that records every trajectory. docs/statistics.md has the schema.
#pragma once

#include "search/record.hpp"
#include "stats/sqlite.hpp"

namespace trimpack::stats {

struct RunHeader {
  std::string version;
  std::string problem;  ///< The problem, as JSON.
  std::string options;  ///< The options, as JSON.
  std::string strategy;
  std::uint64_t seed = 0;
  double tolerance = 0;  ///< Two objectives are the same if they differ by no more than this.
};

struct StoredPlan {
  std::int64_t trajectory = 0;
  std::string json;
};

/// All that a store holds.
struct Run {
  std::string name;
  RunHeader header;
  double seconds = 0;
  std::optional<double> lower_bound;  ///< The bound for the pieces of the best plan.
  std::vector<Record> records;        ///< The records, in the order of their indices.
  std::vector<StoredPlan> plans;      ///< The best plan comes first.
  // These are the specimens of a run for one hold. A store of release 0.2 or before has none.
  std::vector<StoredPlan> leaders;
  std::vector<StoredPlan> drawn;

  /// Throws InputError, without the name of the store, if it has no valid record of the plan.
  [[nodiscard]] const Record& record_of(const StoredPlan& plan) const;
};

/// Makes an empty database the store of a run that has yet to begin.
void lay_out_store(const Database& database, const RunHeader& header);
/// Adds the tables that a store of an earlier release lacks. Those releases still read it then.
void add_later_tables(const Database& database);

// These functions throw InputError if the file is no store, or is from a later release.
void require_store(const Database& database);
Run read_run(const std::string& path);
std::vector<Run> read_runs(const std::vector<std::string>& paths);

}  // namespace trimpack::stats
