#pragma once

#include "trimpack/solve.hpp"

namespace trimpack::cli {

/// While it lives, Ctrl-C ends a search with its best plan so far, and a terminal gets a progress line.
class Watcher {
 public:
  explicit Watcher(bool quiet);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  /// This is the function for Options::on_progress.
  bool operator()(const Progress& progress) const;
  [[nodiscard]] static bool interrupted();

 private:
  bool shows_progress_;
};

}  // namespace trimpack::cli
