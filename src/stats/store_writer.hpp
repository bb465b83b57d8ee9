// Adds to a run store, whoever reads it meanwhile.
#pragma once

#include "stats/store.hpp"

namespace trimpack::stats {

class StoreWriter {
 public:
  /// Makes a new store, which appears whole or not at all. Throws InputError if the file exists.
  static void create(const std::string& path, const RunHeader& header);

  /// Throws InputError if another run is writing to the store.
  explicit StoreWriter(const std::string& path);

  /// What a table of plans is to hold.
  struct Shelf {
    std::vector<std::int64_t> trajectories;
    std::vector<StoredPlan> fresh;  ///< The plans of those that are not in the table yet.
  };
  struct Update {
    std::vector<Record> records;
    Shelf best;  ///< The best plan comes first.
    Shelf leaders;
    Shelf drawn;
    double seconds = 0;
    std::optional<double> lower_bound;
  };
  /// Writes all of an update or none of it. It waits for no reader, and throws std::runtime_error if it
  /// cannot be done now.
  void commit(const Update& update);
  /// Writes all that the store has, and this, into a new file beside it. Returns its path.
  std::string commit_to_copy(const Update& update);

 private:
  /// Keeps other writers out for as long as it lives, and ends with the process.
  class WriterLock {
   public:
    explicit WriterLock(const std::string& path);
    WriterLock(const WriterLock&) = delete;
    WriterLock& operator=(const WriterLock&) = delete;
    ~WriterLock();

   private:
    int descriptor_;
  };

  /// Returns false if a reader is in the way.
  bool prepare_journal();

  WriterLock lock_;
  Database database_;
  bool has_journal_ = false;
};

}  // namespace trimpack::stats
