// A back end runs batches of jobs, on cores or on a device.
#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <stdexcept>
#include <string>

#include "backend/jobs.hpp"
#include "util/stop.hpp"

namespace trimpack {

/// Fewer jobs than this are done sooner on the cores than on a GPU.
inline constexpr int fewest_device_lanes = 256;

/// Hands out the jobs of a batch in order, to any number of threads.
template <class Job>
class Feed {
 public:
  explicit Feed(std::span<Job* const> jobs) : jobs_(jobs) {}

  /// Takes up to `count` jobs that nobody else has. It returns none once the batch is used up.
  std::span<Job* const> take(std::size_t count) {
    const std::size_t first = std::min(next_.fetch_add(count), jobs_.size());
    return jobs_.subspan(first, std::min(count, jobs_.size() - first));
  }
  std::span<Job* const> take_all() { return take(jobs_.size()); }

 private:
  std::span<Job* const> jobs_;
  std::atomic<std::size_t> next_ = 0;
};

/// A device has failed. Jobs that it had finished stand, and the others are as they were.
class DeviceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  /// How many jobs it works on at once.
  [[nodiscard]] virtual int lanes() const = 0;
  /// Each of these runs jobs until the feed is empty. It leaves jobs unfinished if told to stop, and a device
  /// also leaves those that are too large for it.
  virtual void run(Feed<Construction>& feed, const Stop& stop) = 0;
  virtual void run(Feed<Descent>& feed, const Stop& stop) = 0;
  virtual void run(Feed<Jostle>& feed, const Stop& stop) = 0;
  virtual void run(Feed<Slide>& feed, const Stop& stop) = 0;
  virtual void run(Feed<Squeeze>& feed, const Stop& stop) = 0;
};

template <class Job>
void run_batch(Backend& backend, std::vector<Job>& jobs, const Stop& stop) {
  std::vector<Job*> pointers;
  pointers.reserve(jobs.size());
  for (Job& job : jobs) {
    if (!job.finished()) pointers.push_back(&job);
  }
  Feed<Job> feed(pointers);
  if (!pointers.empty()) backend.run(feed, stop);
}

}  // namespace trimpack
