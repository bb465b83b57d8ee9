// Writes a run into its store, and resumes it from there.
#pragma once

#include <future>

#include "search/search.hpp"
#include "stats/store_writer.hpp"

namespace trimpack {

/// Throws InputError unless the store is of this problem.
void require_same_problem(const stats::Run& run, const Problem& problem);

/// Keeps a store up to date with a run. Commits happen on another thread, so the search never waits for the
/// disk. What cannot be committed waits for the next time.
class Recorder final : public Companion {
 public:
  /// Creates the store, or with `options.resume` loads what it holds into the archive and the share.
  /// Throws InputError if it is there and may not be resumed, or belongs to another problem or setting.
  Recorder(const Problem& problem, const Options& options, Search& search, Assignment& assignment);

  void after_round(std::vector<Record>& records, Archive& archive, Stop& stop) override;
  /// The archive's plans have been revised, and are to be stored anew.
  void forget_plans();
  /// Commits the rest, to a copy if the store does not take it. Returns what went wrong, if any is lost.
  std::optional<std::string> finish(const Archive& archive, const Stop& stop);
  /// Returns the path of the store, or of that copy.
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  void resume(const stats::RunHeader& wanted, Archive& archive, Assignment& assignment);
  void resume_plans(const stats::Run& run, Archive& archive);
  void raise_bound(const Optimum& best);
  using Write = std::function<void(const stats::StoreWriter::Update&)>;
  void begin_commit(const Archive& archive, const Stop& stop, Write write);
  void await_commit();

  const Problem& problem_;
  const Search& search_;
  std::string path_;
  std::optional<stats::StoreWriter> writer_;
  double earlier_seconds_ = 0;
  double last_commit_ = 0;
  std::vector<Record> pending_;
  /// The plans of an old store that cannot be loaded. The search does not take them up.
  std::vector<std::int64_t> unloadable_plans_;
  std::optional<double> lower_bound_;
  /// This belongs to the other thread while that commits. Afterwards, its shelves say what the store holds.
  stats::StoreWriter::Update update_;
  std::optional<std::string> failure_;  ///< Why the last commit has failed, if it has.
  int failures_ = 0;                    ///< How many commits in a row have failed.
  std::vector<std::string> notes_;
  std::future<void> committing_;
};

}  // namespace trimpack
