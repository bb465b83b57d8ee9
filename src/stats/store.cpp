#include "stats/store.hpp"

#include <fmt/format.h>

#include <bit>

namespace trimpack::stats {
namespace {

constexpr int application_id = 0x5452494D;  // These are the letters "TRIM".
constexpr int schema_version = 1;

constexpr const char* schema = R"(
CREATE TABLE run (
  version TEXT NOT NULL, problem TEXT NOT NULL, options TEXT NOT NULL, strategy TEXT NOT NULL,
  seed INTEGER NOT NULL, tolerance REAL NOT NULL, seconds REAL NOT NULL, lower_bound REAL);
CREATE TABLE trajectories (
  id INTEGER PRIMARY KEY, generator TEXT NOT NULL, parent INTEGER, status TEXT NOT NULL,
  iterations INTEGER NOT NULL, seconds REAL NOT NULL, clock REAL NOT NULL,
  objective REAL, pieces INTEGER, value REAL, worth REAL, cost REAL, signature INTEGER);
CREATE TABLE plans (
  trajectory INTEGER PRIMARY KEY REFERENCES trajectories, place INTEGER, plan TEXT NOT NULL);
)";

constexpr const char* later_tables = R"(
CREATE TABLE IF NOT EXISTS leaders (trajectory INTEGER PRIMARY KEY REFERENCES trajectories, plan TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS drawn (trajectory INTEGER PRIMARY KEY REFERENCES trajectories, plan TEXT NOT NULL);
)";

std::int64_t pragma(const Database& database, const char* sql) {
  Statement query(database, sql);
  return query.next() ? query.integer(0) : 0;
}

std::vector<Record> read_records(const Database& database) {
  std::vector<Record> records;
  Statement row(database,
                "SELECT id, generator, parent, status, iterations, seconds, clock, objective, pieces, value, "
                "worth, cost, "
                "signature FROM trajectories ORDER BY id");
  while (row.next()) {
    Record& record = records.emplace_back();
    record.index = row.integer(0);
    record.generator = row.text(1);
    record.parent = row.is_null(2) ? -1 : row.integer(2);
    record.ending = from_name<Ending>(row.text(3), database.path());
    record.iterations = static_cast<int>(row.integer(4));
    record.seconds = row.real(5);
    record.clock = row.real(6);
    if (record.ending == Ending::failed) continue;
    record.objective = row.real(7);
    record.pieces = static_cast<int>(row.integer(8));
    record.value = row.real(9);
    record.rank = {row.real(10), row.real(11)};
    record.signature = std::bit_cast<std::uint64_t>(row.integer(12));
  }
  return records;
}

/// Returns none if the store lacks the table.
std::vector<StoredPlan> read_plans(const Database& database, const std::string& table, const char* order) {
  std::vector<StoredPlan> plans;
  if (!Statement(database, "SELECT 1 FROM sqlite_master WHERE name = ?").with(table).next()) return plans;
  Statement row(database, fmt::format("SELECT trajectory, plan FROM {} ORDER BY {}", table, order).c_str());
  while (row.next()) plans.push_back({row.integer(0), std::string(row.text(1))});
  return plans;
}

}  // namespace

const Record& Run::record_of(const StoredPlan& plan) const {
  const auto record = std::ranges::lower_bound(records, plan.trajectory, {}, &Record::index);
  if (record == records.end() || record->index != plan.trajectory || record->ending == Ending::failed)
    throw InputError("the store holds a plan that is not valid");
  return *record;
}

void add_later_tables(const Database& database) { database.execute(later_tables); }

void lay_out_store(const Database& database, const RunHeader& header) {
  database.execute(fmt::format("BEGIN; PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                               application_id, schema_version, schema)
                       .c_str());
  Statement(database, "INSERT INTO run VALUES (?, ?, ?, ?, ?, ?, 0, NULL)")
      .with(header.version, header.problem, header.options, header.strategy,
            std::bit_cast<std::int64_t>(header.seed), header.tolerance)
      .next();
  add_later_tables(database);
  database.execute("COMMIT");
}

void require_store(const Database& database) {
  if (pragma(database, "PRAGMA application_id") != application_id)
    throw InputError(database.path() + ": this is not a run store");
  if (const std::int64_t version = pragma(database, "PRAGMA user_version"); version != schema_version) {
    throw InputError(fmt::format("{}: the store has version {}, and this release reads up to {}",
                                 database.path(), version, schema_version));
  }
}

Run read_run(const std::string& path) {
  const Database database = Database::for_reading(path);
  require_store(database);
  // All is read in one transaction, so that a run that is still going is seen at one moment.
  database.execute("BEGIN");
  Run run;
  run.name = path;
  Statement row(database,
                "SELECT version, problem, options, strategy, seed, tolerance, seconds, lower_bound FROM run");
  if (!row.next()) throw InputError(path + ": the store describes no run");
  run.header = {std::string(row.text(0)),
                std::string(row.text(1)),
                std::string(row.text(2)),
                std::string(row.text(3)),
                std::bit_cast<std::uint64_t>(row.integer(4)),
                row.real(5)};
  run.seconds = row.real(6);
  if (!row.is_null(7)) run.lower_bound = row.real(7);
  run.records = read_records(database);
  run.plans = read_plans(database, "plans", "place");
  run.leaders = read_plans(database, "leaders", "trajectory");
  run.drawn = read_plans(database, "drawn", "trajectory");
  return run;
}

std::vector<Run> read_runs(const std::vector<std::string>& paths) {
  std::vector<Run> runs;
  std::ranges::transform(paths, std::back_inserter(runs), read_run);
  return runs;
}

}  // namespace trimpack::stats
