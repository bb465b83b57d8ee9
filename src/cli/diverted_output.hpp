// Keeps what libraries print out of a plan that goes to the standard output. Clp and Cbc print in some places
// without asking their message handler.
#pragma once

#include <unistd.h>

#include <cstdio>

namespace trimpack::cli {

/// While this lives, the standard output goes to the standard error.
class DivertedOutput {
 public:
  DivertedOutput() : saved_(dup(STDOUT_FILENO)) { point_output_at(STDERR_FILENO); }
  DivertedOutput(const DivertedOutput&) = delete;
  DivertedOutput& operator=(const DivertedOutput&) = delete;
  ~DivertedOutput() {
    point_output_at(saved_);
    close(saved_);
  }

 private:
  void point_output_at(int descriptor) const {
    if (saved_ < 0) return;
    static_cast<void>(std::fflush(stdout));
    dup2(descriptor, STDOUT_FILENO);
  }

  int saved_;
};

}  // namespace trimpack::cli
