// A stopwatch, and the signal that ends a search.
#pragma once

#include <atomic>
#include <chrono>
#include <optional>

namespace trimpack {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Tells all threads when to give up: at a deadline, if there is one, or on request.
class Stop {
 public:
  explicit Stop(std::optional<double> seconds = {}) : limit_(seconds) {}
  /// This stop comes with another, or so many seconds before the other's deadline. It can also be requested
  /// alone.
  explicit Stop(const Stop* outer, double ahead = 0)
      : watch_(outer->watch_), limit_(outer->limit_), outer_(outer), enclosing_(outer->enclosing_) {
    if (limit_) *limit_ -= ahead;
  }

  /// This stop has a clock of its own, and also comes when another does.
  Stop(std::optional<double> seconds, const Stop& outer) : limit_(seconds), enclosing_(&outer) {}

  void request() { requested_ = true; }
  [[nodiscard]] bool operator()() const {
    return requested() || (limit_ && watch_.seconds() >= *limit_) ||
           (enclosing_ != nullptr && (*enclosing_)());
  }
  [[nodiscard]] bool requested() const { return requested_ || (outer_ != nullptr && outer_->requested()); }
  [[nodiscard]] double elapsed() const { return watch_.seconds(); }
  [[nodiscard]] std::optional<double> limit() const { return limit_; }

 private:
  Stopwatch watch_;
  std::optional<double> limit_;
  const Stop* outer_ = nullptr;
  const Stop* enclosing_ = nullptr;
  std::atomic<bool> requested_ = false;
};

}  // namespace trimpack
