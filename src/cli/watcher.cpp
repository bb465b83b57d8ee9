#include "cli/watcher.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace trimpack::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::atomic<bool> interrupt_seen = false;

void on_interrupt(int /*signal*/) { interrupt_seen = true; }

}  // namespace

// The handlers stay after the search, so that a second signal cannot take the plan before it is written.
Watcher::Watcher(bool quiet) : shows_progress_(!quiet && isatty(STDERR_FILENO) == 1) {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
}

Watcher::~Watcher() {
  if (shows_progress_) std::fputs(erase_line, stderr);
}

bool Watcher::interrupted() { return interrupt_seen; }

bool Watcher::operator()(const Progress& progress) const {
  if (shows_progress_) {
    const std::string best =
        progress.objective ? fmt::format(", best {:.6g} with {} pieces", *progress.objective, progress.placed)
                           : "";
    fmt::print(stderr, "{}{:.1f} s, {} starts{}", erase_line, progress.seconds, progress.starts, best);
  }
  return !interrupted();
}

}  // namespace trimpack::cli
