#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

namespace trimpack {

/// Something that happens once, and can be waited for.
class Event {
 public:
  void announce() {
    const std::scoped_lock lock(guard_);
    happened_ = true;
    changed_.notify_all();
  }
  /// Returns whether the event has happened within that time.
  bool await(std::chrono::milliseconds patience) {
    std::unique_lock lock(guard_);
    return changed_.wait_for(lock, patience, [&] { return happened_; });
  }

 private:
  std::mutex guard_;
  std::condition_variable changed_;
  bool happened_ = false;
};

}  // namespace trimpack
