// How the search finds its own faults. Tuning::checks says whether it stops at them.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "search/tuning/loop.hpp"

namespace trimpack {

/// Throws std::logic_error unless a fast path has given the same result as a plain one.
void require_agreement(bool agrees, std::string_view subject);

/// Counts the loads that the search has made and the verifier has rejected. Any thread may add to it.
class Rejections {
 public:
  explicit Rejections(const SelfChecks& checks) : is_fatal_(checks.stops_at_rejection) {}

  /// Counts one load. Throws std::logic_error if the search is to stop there.
  void add(const std::string& reason);
  /// Adds those of a search that has ended.
  void add(const Rejections& others);
  /// Returns a note for the user, if there has been any rejection.
  [[nodiscard]] std::optional<std::string> note() const;

 private:
  bool is_fatal_;
  mutable std::mutex guard_;
  std::int64_t count_ = 0;
  std::string first_reason_;
};

}  // namespace trimpack
