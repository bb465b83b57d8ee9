// All that is unclear in a manifest. Reading goes on with a guess for each, so that one run can say
// everything.
#pragma once

#include <string>
#include <vector>

#include "trimpack/io.hpp"

namespace trimpack::io {

class Doubts {
 public:
  /// `flags` are the words of a command line that would settle it, if any would.
  void add(const std::string& message, const std::vector<std::string>& flags = {});
  [[nodiscard]] bool any() const { return !messages_.empty(); }

  /// `columns` has the title of each, and what it was taken for.
  [[nodiscard]] std::string explain(const std::vector<std::pair<std::string, std::string>>& columns,
                                    const std::string& name, const ReadOptions& options) const;

 private:
  std::vector<std::string> messages_;
  std::size_t further_ = 0;
  std::vector<std::vector<std::string>> flags_;
};

}  // namespace trimpack::io
