// The batch interface.
#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <stdexcept>
#include <string>

#include "backend/jobs.hpp"
#include "util/stop.hpp"

namespace trimpack {

/// Hands out the jobs of a batch in order, to any number of threads and devices.
template <class Job>
class Feed {
 public:
  explicit Feed(std::span<Job* const> jobs, int sharers = 1) : jobs_(jobs), sharers_(sharers) {}

  /// Up to `count` jobs that nobody else has. None once the batch is used up.
  std::span<Job* const> take(std::size_t count) {
    const std::size_t first = std::min(next_.fetch_add(count), jobs_.size());
    return jobs_.subspan(first, std::min(count, jobs_.size() - first));
  }

  /// A fair part of what is left, within limits, so that those who share the feed end together.
  std::span<Job* const> take_share(std::size_t least, std::size_t most) {
    const std::size_t left = jobs_.size() - std::min(next_.load(), jobs_.size());
    return take(std::min(std::max(left / sharers_, least), most));
  }

 private:
  std::span<Job* const> jobs_;
  std::size_t sharers_;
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
  /// These run until the feed is empty, or leave jobs unfinished if told to stop.
  virtual void run(Feed<Descent>& feed, const Stop& stop) = 0;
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
  backend.run(feed, stop);
}

}  // namespace trimpack
