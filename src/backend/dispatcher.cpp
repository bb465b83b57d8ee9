#include "backend/dispatcher.hpp"

#include "backend/cpu.hpp"

#include <cmath>
#include <numeric>

namespace trimpack {
namespace {

/// Returns false if the stop came, and the batch did not end within the grace after it.
template <class Job>
bool await(DeviceBatch<Job>& batch, const Stop& stop, std::chrono::milliseconds grace) {
  while (!stop()) {
    if (batch.done.await(std::chrono::milliseconds(5))) return true;
  }
  batch.stop.request();
  return batch.done.await(grace);
}

}  // namespace

Dispatcher::Dispatcher(const std::vector<std::shared_ptr<DeviceQueue>>& devices, std::unique_ptr<Backend> cpu,
                       bool helper)
    : cpu_(std::move(cpu)), helper_(helper) {
  for (const auto& device : devices) members_.push_back({device, device->status()});
}

void Dispatcher::await_devices(const Stop& stop) {
  std::erase_if(members_, [&](const Member& member) { return !member.device->await_opening(stop); });
  for (Member& member : members_) member.status = member.device->status();
}

std::string Dispatcher::name() const {
  return members_.empty() ? cpu_->name() : members_.front().status.name;
}

int Dispatcher::lanes() const {
  int lanes = members_.empty() ? cpu_->lanes() : 0;
  for (const Member& member : members_) lanes += member.status.lanes;
  return lanes;
}

template <class Job>
void Dispatcher::run_on_cores(std::span<Job* const> jobs, const Stop& stop) {
  Feed<Job> feed(jobs);
  cpu_->run(feed, stop);
  std::int64_t finished = 0;
  for (const Job* job : jobs) {
    finished += job->finished() ? 1 : 0;
    usage_.job_seconds += job->seconds;
  }
  if (finished > 0) usage_.jobs[cpu_->name()] += finished;
}

template <class Job>
void Dispatcher::run_on_devices(std::span<Job* const> jobs, const Stop& stop) {
  std::vector<std::shared_ptr<DeviceBatch<Job>>> batches;
  std::vector<std::span<Job* const>> parts;
  double speed_left = 0;
  for (const Member& member : members_) speed_left += member.speed;
  for (const Member& member : members_) {
    const double fair = std::ceil(static_cast<double>(jobs.size()) * member.speed / speed_left);
    const std::size_t count =
        &member == &members_.back() ? jobs.size() : std::min(static_cast<std::size_t>(fair), jobs.size());
    speed_left -= member.speed;
    const auto batch = batches.emplace_back(std::make_shared<DeviceBatch<Job>>());
    for (const Job* job : parts.emplace_back(jobs.first(count))) batch->jobs.push_back(*job);
    jobs = jobs.subspan(count);
    member.device->submit(batch);
  }
  // The cores have a plan of their own to end with. Otherwise what a device has half done may be all there
  // is.
  const std::chrono::milliseconds grace(helper_ ? 0 : 100);
  std::vector<double> speeds;
  for (std::size_t n = 0; n < batches.size(); ++n) {
    DeviceBatch<Job>& batch = *batches[n];
    if (!await(batch, stop, grace)) continue;
    const auto finished = std::ranges::count_if(batch.jobs, &Job::finished);
    if (finished > 0) usage_.jobs[members_[n].status.name] += finished;
    usage_.job_seconds += batch.seconds;
    if (finished > 0 && batch.seconds > 0) speeds.push_back(static_cast<double>(finished) / batch.seconds);
    for (std::size_t j = 0; j < batch.jobs.size(); ++j) *parts[n][j] = std::move(batch.jobs[j]);
  }
  if (speeds.size() == members_.size()) learn_speeds(speeds);
}

void Dispatcher::learn_speeds(const std::vector<double>& jobs_a_second) {
  constexpr double memory = 0.7;
  const double mean =
      std::reduce(jobs_a_second.begin(), jobs_a_second.end()) / static_cast<double>(members_.size());
  for (std::size_t n = 0; n < members_.size(); ++n)
    members_[n].speed = memory * members_[n].speed + (1 - memory) * jobs_a_second[n] / mean;
}

template <class Job>
void Dispatcher::dispatch(std::span<Job* const> jobs, const Stop& stop) {
  const Stopwatch watch;
  std::vector<Job*> left(jobs.begin(), jobs.end());
  for (bool lost_one = true; lost_one && !members_.empty() && !left.empty();) {
    run_on_devices<Job>(left, stop);
    std::erase_if(left, [](const Job* job) { return job->finished(); });
    lost_one = std::erase_if(members_, [](const Member& member) {
                 return !member.device->status().failure.empty();
               }) > 0;
  }
  // Sliding is so little of the work that a device is still of use without it.
  const bool is_too_large = 2 * left.size() > jobs.size() && !std::is_same_v<Job, Slide>;
  if (helper_ && !members_.empty() && is_too_large && !stop()) {
    is_outgrown_ = true;
    members_.clear();
  }
  const bool gives_up = is_retired() || (!members_.empty() && stop());
  if (!left.empty() && !gives_up) run_on_cores<Job>(left, stop);
  seconds_running_ += watch.seconds();
}

void Dispatcher::run(Feed<Construction>& feed, const Stop& stop) { dispatch(feed.take_all(), stop); }
void Dispatcher::run(Feed<Descent>& feed, const Stop& stop) { dispatch(feed.take_all(), stop); }
void Dispatcher::run(Feed<Jostle>& feed, const Stop& stop) { dispatch(feed.take_all(), stop); }
void Dispatcher::run(Feed<Slide>& feed, const Stop& stop) { dispatch(feed.take_all(), stop); }
void Dispatcher::run(Feed<Squeeze>& feed, const Stop& stop) { dispatch(feed.take_all(), stop); }

std::array<std::unique_ptr<Dispatcher>, 1> one_core() {
  return {
      std::make_unique<Dispatcher>(std::vector<std::shared_ptr<DeviceQueue>>(), make_cpu_backend(1), false)};
}

}  // namespace trimpack
