#include "stats/store_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <bit>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace trimpack::stats {
namespace {

/// A writer waits this long, which is enough for a connection that only looks in.
constexpr int writers_patience_ms = 50;

/// With a write-ahead log, no reader holds up the writer. A file system with no shared memory maps has to do
/// with a rollback journal. Returns false if a reader is in the way of the change.
bool choose_journal(const std::string& path) {
  int status = SQLITE_OK;
  {
    const Database trial(path);
    trial.set_patience(writers_patience_ms);
    status = trial.attempt("PRAGMA journal_mode = WAL; PRAGMA schema_version");
  }
  // A connection that has the file to itself needs no shared memory.
  if (status == SQLITE_IOERR || status == SQLITE_CANTOPEN)
    Database(path).execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE");
  return status != SQLITE_BUSY;
}

void add_records(const Database& database, const std::vector<Record>& records) {
  Statement insert(database, "INSERT INTO trajectories VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  for (const Record& record : records) {
    const auto if_valid = [&](auto value) {
      return record.ending == Ending::failed ? std::nullopt : std::optional(value);
    };
    insert
        .with(record.index, record.generator, record.parent < 0 ? std::nullopt : std::optional(record.parent),
              name_of(record.ending), record.iterations, record.seconds, record.clock,
              if_valid(record.objective), if_valid(record.pieces), if_valid(record.value),
              if_valid(record.rank.worth), if_valid(record.rank.cost),
              if_valid(std::bit_cast<std::int64_t>(record.signature)))
        .next();
  }
}

/// Plans are large, and the log keeps every version of a row for as long as a reader stays. So only the rows
/// that change are written.
void update_shelf(const Database& database, const char* table, const StoreWriter::Shelf& shelf) {
  database.execute(
      fmt::format("DELETE FROM {} WHERE trajectory NOT IN ({})", table, fmt::join(shelf.trajectories, ","))
          .c_str());
  Statement add(database,
                fmt::format("INSERT OR REPLACE INTO {} (trajectory, plan) VALUES (?, ?)", table).c_str());
  for (const StoredPlan& plan : shelf.fresh) add.with(plan.trajectory, plan.json).next();
}

void update_plans(const Database& database, const StoreWriter::Update& update) {
  add_later_tables(database);
  update_shelf(database, "plans", update.best);
  update_shelf(database, "leaders", update.leaders);
  update_shelf(database, "drawn", update.drawn);
  Statement set_place(database, "UPDATE plans SET place = ?1 WHERE trajectory = ?2 AND place IS NOT ?1");
  for (int place = 0; place < std::ssize(update.best.trajectories); ++place)
    set_place.with(place + 1, update.best.trajectories[place]).next();
}

void write_update(const Database& database, const StoreWriter::Update& update) {
  database.execute("BEGIN IMMEDIATE");
  try {
    add_records(database, update.records);
    update_plans(database, update);
    Statement(database, "UPDATE run SET seconds = ?, lower_bound = ?")
        .with(update.seconds, update.lower_bound)
        .next();
    database.execute("COMMIT");
  } catch (...) {
    database.attempt("ROLLBACK");
    throw;
  }
}

/// Has a file made under another name, and then gives it its own.
template <class Fill>
void make_whole(const std::string& path, const Fill& fill) {
  namespace fs = std::filesystem;
  std::error_code error;
  const auto refuse_existing = [&] {
    if (fs::exists(fs::symlink_status(path, error)))
      throw InputError(path + ": the file exists; give --resume to carry on with it, or another name");
  };
  const auto remove_logs_of = [&](const std::string& name) {
    for (const char* suffix : {"-journal", "-wal", "-shm"}) fs::remove(name + suffix, error);
  };
  refuse_existing();
  const std::string temporary = fmt::format("{}.{}.tmp", path, getpid());
  if (!std::ofstream(temporary))
    throw InputError(fmt::format("{}: cannot write: {}", path, std::strerror(errno)));
  try {
    fill(temporary);
    choose_journal(temporary);
    refuse_existing();
    // The log of a store that has since been deleted would be played back into this one.
    remove_logs_of(path);
    fs::rename(temporary, path);
  } catch (...) {
    fs::remove(temporary, error);
    remove_logs_of(temporary);
    throw;
  }
}

}  // namespace

void StoreWriter::create(const std::string& path, const RunHeader& header) {
  make_whole(path, [&](const std::string& temporary) { lay_out_store(Database(temporary), header); });
}

StoreWriter::WriterLock::WriterLock(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDWR | O_CLOEXEC)) {
  if (descriptor_ < 0) throw InputError(fmt::format("{}: cannot write: {}", path, std::strerror(errno)));
  // The lock is on a byte that SQLite never locks, and is owned by this descriptor, so that the two do not
  // meet.
  struct flock first_byte{.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = 0, .l_len = 1};
  if (fcntl(descriptor_, F_OFD_SETLK, &first_byte) == 0 || (errno != EAGAIN && errno != EACCES)) return;
  close(descriptor_);
  throw InputError(path + ": another run is writing to this store");
}

StoreWriter::WriterLock::~WriterLock() { close(descriptor_); }

StoreWriter::StoreWriter(const std::string& path) : lock_(path), database_(path) {
  require_store(Database::for_reading(path));
  database_.set_patience(writers_patience_ms);
  prepare_journal();
}

bool StoreWriter::prepare_journal() {
  if (has_journal_ || !choose_journal(database_.path())) return has_journal_;
  // The file itself is kept as fresh as readers allow, and a log that they have made long shrinks again.
  has_journal_ = database_.attempt(
                     "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 1; PRAGMA journal_size_limit "
                     "= 4000000") == SQLITE_OK;
  return has_journal_;
}

void StoreWriter::commit(const Update& update) {
  if (database_.has_moved())
    throw std::runtime_error(database_.path() + ": the file has been moved or deleted");
  if (!prepare_journal()) throw std::runtime_error(database_.path() + ": a reader keeps it locked");
  write_update(database_, update);
}

std::string StoreWriter::commit_to_copy(const Update& update) {
  std::string path = database_.path() + ".rescued";
  std::error_code error;
  for (int number = 2; std::filesystem::exists(path, error); ++number)
    path = fmt::format("{}.rescued-{}", database_.path(), number);
  make_whole(path, [&](const std::string& temporary) {
    Statement(database_, "VACUUM INTO ?").with(std::filesystem::absolute(temporary).string()).next();
    write_update(Database(temporary), update);
  });
  return path;
}

}  // namespace trimpack::stats
