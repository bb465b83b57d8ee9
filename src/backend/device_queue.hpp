// One queue of a GPU, behind a thread of its own. That thread works on copies of the jobs, so nobody ever has
// to wait for it: a device that is slow to start, slow to finish or hung can simply be left behind.
#pragma once

#include <functional>
#include <thread>

#include "backend/backend.hpp"
#include "util/event.hpp"

namespace trimpack {

template <class Job>
struct DeviceBatch {
  std::vector<Job> jobs;
  Stop stop;
  double seconds = 0;
  Event done;  ///< It is also announced when the device has failed.
};

class DeviceQueue {
 public:
  struct Status {
    bool is_open = false;
    std::string name;
    int lanes = 0;
    /// What has gone wrong, as a note for the user. It is empty while all is well.
    std::string failure;
  };

  /// Calls `open` on the device's thread. It may throw DeviceError.
  DeviceQueue(int index, std::function<std::unique_ptr<Backend>()> open);
  DeviceQueue(const DeviceQueue&) = delete;
  DeviceQueue& operator=(const DeviceQueue&) = delete;
  /// Waits for its thread until a short grace after close(), and else leaves that behind.
  ~DeviceQueue();

  /// Takes no more batches. Queues that are closed together share their grace.
  void close();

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
