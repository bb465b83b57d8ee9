#include "backend/device_queue.hpp"

#include <fmt/format.h>

#include <deque>

#include "backend/stragglers.hpp"
#include "util/parallel.hpp"

namespace trimpack {

/// All that the device's thread touches, since it may outlive the run.
struct DeviceQueue::Shared {
  struct Task {
    std::function<void(Backend&)> work;
    std::function<void()> done;
  };

  template <class Change>
  void update(const Change& change) {
    const std::scoped_lock lock(guard);
    change();
    changed.notify_all();
  }

  std::optional<Task> next_task() {
    std::unique_lock lock(guard);
    is_busy = false;
    changed.wait(lock, [&] { return closing_since || !tasks.empty(); });
    if (closing_since) return std::nullopt;
    is_busy = true;
    Task task = std::move(tasks.front());
    tasks.pop_front();
    return task;
  }

  void serve(int index, const std::function<std::unique_ptr<Backend>()>& open) {
    unpin_thread();
    std::unique_ptr<Backend> backend;
    try {
      backend = open();
      update([&] { status = {true, backend->name(), backend->lanes()}; });
    } catch (const std::exception& error) {
      update([&] { status.failure = fmt::format("device {} is not used: {}", index, error.what()); });
    }
    while (const std::optional<Task> task = next_task()) {
      try {
        if (backend) task->work(*backend);
      } catch (const std::exception& error) {
        backend.reset();
        update([&] {
          status.failure =
              fmt::format("device {} failed, and the search went on without it: {}", index, error.what());
        });
      }
      update([&] { is_busy = false; });
      task->done();
    }
    backend.reset();
    closed.announce();
  }

  std::mutex guard;
  std::condition_variable changed;
  std::deque<Task> tasks;
  Status status;
  bool is_busy = true;
  std::optional<std::chrono::steady_clock::time_point> closing_since;
  Event closed;
};

DeviceQueue::DeviceQueue(int index, std::function<std::unique_ptr<Backend>()> open)
    : shared_(std::make_shared<Shared>()),
      thread_([shared = shared_, index, open = std::move(open)] { shared->serve(index, open); }) {}

DeviceQueue::~DeviceQueue() {
  close();
  // A sound device ends its launch within this time.
  constexpr std::chrono::milliseconds grace(100);
  std::unique_lock lock(shared_->guard);
  const bool is_busy = shared_->is_busy;
  const auto patience = *shared_->closing_since + grace - std::chrono::steady_clock::now();
  lock.unlock();
  if (!is_busy || shared_->closed.await(std::chrono::ceil<std::chrono::milliseconds>(patience))) {
    thread_.join();
  } else {
    leave_behind(std::move(thread_), {shared_, &shared_->closed});
  }
}

void DeviceQueue::close() {
  shared_->update([&] {
    if (!shared_->closing_since) shared_->closing_since = std::chrono::steady_clock::now();
  });
}

DeviceQueue::Status DeviceQueue::status() const {
  const std::scoped_lock lock(shared_->guard);
  return shared_->status;
}

bool DeviceQueue::await_opening(const Stop& stop) const {
  std::unique_lock lock(shared_->guard);
  const Status& status = shared_->status;
  while (!status.is_open && status.failure.empty() && !stop())
    shared_->changed.wait_for(lock, std::chrono::milliseconds(5));
  return status.is_open && status.failure.empty();
}

void DeviceQueue::enqueue(std::function<void(Backend&)> work, std::function<void()> done) {
  shared_->update([&] { shared_->tasks.push_back({std::move(work), std::move(done)}); });
}

}  // namespace trimpack
