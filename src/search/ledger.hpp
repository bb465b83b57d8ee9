// Hands out the indices of trajectories to the loops of a process, and sees that each is recorded once.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

namespace trimpack {

/// Which trajectories this process runs: every `step`-th from `first`, except those already `done`.
struct Assignment {
  int first = 0;
  int step = 1;
  std::vector<bool> done;
  double clock = 0;  ///< Seconds that earlier parts of the run have taken.
};

class Ledger {
 public:
  Ledger(Assignment assignment, std::int64_t wanted);

  /// Takes up to `count` indices. When there are no new ones, a loop that `takes_over` gets those that others
  /// are still working on, so that it never waits for them.
  std::vector<std::int64_t> claim(int count, bool takes_over);
  /// Returns false if another loop has closed the index first.
  bool close(std::int64_t index);

  [[nodiscard]] bool has_new() const { return next_ < wanted_; }
  [[nodiscard]] bool has_open() const { return !open_.empty(); }
  /// The share of the wanted trajectories that have been claimed.
  [[nodiscard]] double progress() const { return static_cast<double>(next_) / static_cast<double>(wanted_); }

 private:
  void skip_done();

  Assignment assignment_;
  std::int64_t wanted_;
  std::int64_t next_;
  std::set<std::int64_t> open_;
};

}  // namespace trimpack
