// A GPU behind a thread of its own. That thread works on copies of the jobs, so nobody ever has to wait for
// it: a device that is slow to start, slow to finish or hung can simply be left behind.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "backend/backend.hpp"

namespace trimpack {

/// Something that happens once, and can be waited for.
class Event {
 public:
  void announce() {
    const std::scoped_lock lock(guard_);
    happened_ = true;
    changed_.notify_all();
  }
  /// Returns whether it has happened by then.
  bool await(std::chrono::milliseconds patience) {
    std::unique_lock lock(guard_);
    return changed_.wait_for(lock, patience, [&] { return happened_; });
  }

 private:
  std::mutex guard_;
  std::condition_variable changed_;
  bool happened_ = false;
};

template <class Job>
struct DeviceBatch {
  std::vector<Job> jobs;
  Stop stop;
  double seconds = 0;
  Event done;  ///< Also when the device has failed.
};

class Device {
 public:
  struct Status {
    bool is_open = false;
    std::string name;
    int lanes = 0;
    std::string failure;  ///< As a note for the user. Empty while all is well.
  };

  /// Calls `open` on the device's thread. It may throw DeviceError.
  Device(int index, std::function<std::unique_ptr<Backend>()> open);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  [[nodiscard]] Status status() const;
  /// Returns whether it is open and sound. Gives up at the stop.
  bool await_opening(const Stop& stop) const;

  /// Batches run in turn.
  template <class Job>
  void submit(const std::shared_ptr<DeviceBatch<Job>>& batch) {
    enqueue(
        [batch](Backend& backend) {
          const Stopwatch watch;
          run_batch(backend, batch->jobs, batch->stop);
          batch->seconds = watch.seconds();
        },
        [batch] { batch->done.announce(); });
  }

 private:
  struct Shared;

  void enqueue(std::function<void(Backend&)> work, std::function<void()> done);

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
};

}  // namespace trimpack
