// The back end that one search loop sees. It divides each batch among its devices by their measured speed,
// runs on the cores what they leave, and keeps count of who did what.
#pragma once

#include "backend/device_queue.hpp"
#include "backend/usage.hpp"

namespace trimpack {

class Dispatcher final : public Backend {
 public:
  /// A `helper` works beside a loop that has the cores. It retires when its devices are of no more use,
  /// rather than compete for those.
  Dispatcher(const std::vector<std::shared_ptr<DeviceQueue>>& devices, std::unique_ptr<Backend> cpu,
             bool helper);

  [[nodiscard]] std::string name() const override;
  [[nodiscard]] int lanes() const override;
  void run(Feed<Construction>& feed, const Stop& stop) override;
  void run(Feed<Descent>& feed, const Stop& stop) override;
  void run(Feed<Jostle>& feed, const Stop& stop) override;
  void run(Feed<Slide>& feed, const Stop& stop) override;
  void run(Feed<Squeeze>& feed, const Stop& stop) override;

  [[nodiscard]] bool is_helper() const { return helper_; }
  [[nodiscard]] bool is_retired() const { return helper_ && members_.empty(); }
  /// Whether it has retired because most jobs were too large for its devices.
  [[nodiscard]] bool is_outgrown() const { return is_outgrown_; }
  /// Waits for its devices to open, and drops those that do not.
  void await_devices(const Stop& stop);
  /// Returns what the back end has done, without the host's seconds, which only the loop knows.
  [[nodiscard]] const Usage& usage() const { return usage_; }
  /// Returns the time on the clock that all its batches have taken.
  [[nodiscard]] double seconds_running() const { return seconds_running_; }

 private:
  struct Member {
    std::shared_ptr<DeviceQueue> device;
    DeviceQueue::Status status;
    double speed = 1;  ///< The device's speed, as a multiple of the mean.
  };

  template <class Job>
  void dispatch(std::span<Job* const> jobs, const Stop& stop);
  template <class Job>
  void run_on_devices(std::span<Job* const> jobs, const Stop& stop);
  template <class Job>
  void run_on_cores(std::span<Job* const> jobs, const Stop& stop);
  void learn_speeds(const std::vector<double>& jobs_a_second);

  std::vector<Member> members_;
  std::unique_ptr<Backend> cpu_;
  bool helper_;
  bool is_outgrown_ = false;
  Usage usage_;
  double seconds_running_ = 0;
};

/// A search has one back end for each loop. The first is no helper.
using Backends = std::span<const std::unique_ptr<Dispatcher>>;

/// A back end of a single core, for work that is divided among threads at a higher level.
std::array<std::unique_ptr<Dispatcher>, 1> one_core();

}  // namespace trimpack
