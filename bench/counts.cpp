// Executes the `cuda` module in the tests' interpreter, and prints the plan and the counts of each kernel as
// JSON. bench/gpu.py also links it with the last release.
//
//   trimpack_bench_counts whole PROBLEM STRATEGY STARTS
//       Executes every job of a run with so many starts.
//   trimpack_bench_counts sample PROBLEM LANES WORK JOBS SEED
//       Runs a search of so many lanes on one core, for so much work in nominal seconds, and records its
//       batches. Then it executes so many of its constructions, drawn at random, and some of its jostles.
//   trimpack_bench_counts batches PROBLEM LANES SECONDS [STAGE...]
//       Only records the batches of such a search, without some stages, until its jobs have taken so long.
#include <cstdio>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <random>

#include "backend/cpu.hpp"
#include "run/run.hpp"
#include "tests/gpu/ptx/driver.hpp"
#include "tests/gpu/stand_in/stand_in.hpp"
#include "trimpack/io.hpp"

extern "C" const trimpack::GpuModule* trimpack_cuda();

namespace trimpack {
namespace {

using Json = nlohmann::json;

bool ended_alike(const Construction& a, const Construction& b) {
  return a.result == b.result && a.best == b.best;
}

#ifndef TRIMPACK_LAST_RELEASE  // The release, which this is also built against, has no such job.
bool ended_alike(const Jostle& a, const Jostle& b) { return a.berths == b.berths && a.best == b.best; }
#endif

/// Jobs of one kind, drawn so that each job so far is equally likely to be among them.
template <class Job>
class Sample {
 public:
  void draw_up_to(std::size_t jobs) { wanted_ = jobs; }

  /// Draws from a batch, which `run` does on a core.
  void draw(std::span<Job* const> batch, const std::function<void()>& run) {
    std::map<std::size_t, const Job*> drawn;
    for (const Job* job : batch) {
      const std::size_t place = seen_ < wanted_ ? seen_ : random_() % (seen_ + 1);
      if (place < wanted_) drawn[place] = job;
      ++seen_;
    }
    runs_.resize(std::min(seen_, wanted_));
    for (const auto& [place, job] : drawn) runs_[place].before = *job;
    run();
    for (const auto& [place, job] : drawn) runs_[place].after = *job;
  }

  /// Does the jobs again on a device. Returns their number, and the time that the core took.
  [[nodiscard]] Json repeat_on(Backend& device) const {
    double seconds = 0;
    for (const auto& [before, after] : runs_) {
      std::vector<Job> job{before};
      run_batch(device, job, Stop());
      if (!ended_alike(job[0], after)) throw std::runtime_error("a load differs from the CPU's");
      seconds += after.seconds;
    }
    return {{"jobs", runs_.size()}, {"seconds", seconds}};
  }

 private:
  struct Run {
    Job before;
    Job after;
  };

  std::size_t wanted_ = 0;
  std::size_t seen_ = 0;
  std::vector<Run> runs_;
  std::mt19937_64 random_{1};
};

struct Recording {
  Sample<Construction> constructions;
#ifndef TRIMPACK_LAST_RELEASE
  Sample<Jostle> jostles;
#endif
  std::atomic<double> seconds = 0;  ///< Of all jobs.
  Json batches = Json::array();
} recording;

double largest_share_of_work(std::span<Construction* const> jobs) {
  double sum = 1;
  double most = 0;
  for (const Construction* job : jobs) {
    sum += job->result.work;
    most = std::max<double>(most, job->result.work);
  }
  return most / sum;
}

/// Stands in for a device, and runs its jobs on one core.
class Recorder final : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return "cuda"; }
  [[nodiscard]] int lanes() const override { return 1; }
  void run(Feed<Descent>& feed, const Stop& stop) override { record("descent", feed.take_all(), stop); }
  void run(Feed<Slide>& feed, const Stop& stop) override { record("slide", feed.take_all(), stop); }
  void run(Feed<Squeeze>& feed, const Stop& stop) override { record("squeeze", feed.take_all(), stop); }
  void run(Feed<Construction>& feed, const Stop& stop) override {
    const std::span<Construction* const> jobs = feed.take_all();
    recording.constructions.draw(jobs, [&] { record("construction", jobs, stop); });
  }
#ifndef TRIMPACK_LAST_RELEASE
  void run(Feed<Jostle>& feed, const Stop& stop) override {
    const std::span<Jostle* const> jobs = feed.take_all();
    recording.jostles.draw(jobs, [&] { record("jostle", jobs, stop); });
  }
#endif

 private:
  template <class Job>
  void record(const char* kind, std::span<Job* const> jobs, const Stop& stop) {
    Feed<Job> feed(jobs);
    core_->run(feed, stop);
    double seconds = 0;
    double longest = 0;
    for (const Job* job : jobs) {
      seconds += job->seconds;
      longest = std::max(longest, job->seconds);
    }
    // The longest time on the clock is mostly that of a job which the system has interrupted.
    if constexpr (std::is_same_v<Job, Construction>) longest = seconds * largest_share_of_work(jobs);
    if (stop()) return;
    recording.seconds += seconds;
    recording.batches.push_back(
        {{"kind", kind}, {"jobs", jobs.size()}, {"seconds", seconds}, {"longest", longest}});
  }

  std::unique_ptr<Backend> core_ = make_cpu_backend(1);
};

Json kernel_counts() {
  Json kernels = Json::object();
  for (const auto& [name, report] : ptx::take_reports()) {
    const ptx::Counts& counts = report.counts;
    Json& kernel = kernels[name] = {{"instructions", counts.instructions()},
                                    {"lanes", counts.lanes},
                                    {"repeated", counts.repeated},
                                    {"alone", counts.alone},
                                    {"sectors", counts.sectors},
                                    {"shared_passes", counts.shared_passes},
                                    {"entry", report.kernel->name},
                                    {"module", report.module}};
    for (std::size_t kind = 0; kind < ptx::kind_names.size(); ++kind)
      kernel["kinds"][ptx::kind_names[kind]] = counts.by_kind[kind];
  }
  return kernels;
}

Json run_whole(const Problem& problem, Strategy strategy, std::int64_t starts) {
  const Options options{.strategy = strategy, .backend = BackendKind::cuda, .starts = starts, .seed = 1};
  const auto load = [](BackendKind) -> const GpuModule& { return *trimpack_cuda(); };
  const Plan plan = run_search(problem, options, {.gpus = {load}}).result.plan;
  return {{"plan", Json::parse(to_json(plan))}, {"kernels", kernel_counts()}};
}

const GpuModule& load_recorder(BackendKind /*kind*/) {
  static const GpuModule recorder{
      "", trimpack_cuda()->devices,
      [](int, const GpuTuning&) -> std::unique_ptr<Backend> { return std::make_unique<Recorder>(); }};
  return recorder;
}

Options wide_search(int lanes, std::uint64_t seed) {
  return {.backend = BackendKind::cuda, .starts = INT32_MAX, .seed = seed, .threads = 1, .lanes = lanes};
}

Json run_batches(const Problem& problem, int lanes, double seconds, std::span<const std::string> without) {
  Options options = wide_search(lanes, 1);
  options.without.assign(without.begin(), without.end());
  options.on_progress = [&](const Progress& /*progress*/) { return recording.seconds < seconds; };
  run_search(problem, options, {.gpus = {load_recorder}});
  return {{"batches", recording.batches}};
}

Json run_sample(const Problem& problem, int lanes, double work, std::size_t jobs, std::uint64_t seed) {
  recording.constructions.draw_up_to(jobs);
#ifndef TRIMPACK_LAST_RELEASE
  recording.jostles.draw_up_to(jobs / 10);  // A jostle is far longer than a construction.
#endif
  const Plan plan =
      run_search(problem, wide_search(lanes, seed),
                 {.gpus = {load_recorder}, .most_work = std::llround(kernels::core_speed * work)})
          .result.plan;

  const std::unique_ptr<Backend> device = trimpack_cuda()->make_backend(0, {});
  Json samples = {{"construction", recording.constructions.repeat_on(*device)}};
#ifndef TRIMPACK_LAST_RELEASE
  samples["jostle"] = recording.jostles.repeat_on(*device);
#endif
  return {{"plan", Json::parse(to_json(plan))},
          {"kernels", kernel_counts()},
          {"batches", recording.batches},
          {"samples", samples}};
}

}  // namespace
}  // namespace trimpack

int main(int argc, char** argv) try {
  using namespace trimpack;
  const std::vector<std::string> words(argv, argv + argc);
  const Problem problem = read_problem(words.at(2));
  stand_in::install({{}});
  Json result;
  if (words[1] == "whole") {
    const Strategy strategy = words.at(3) == "auto" ? Strategy::automatic : Strategy::multistart;
    result = run_whole(problem, strategy, std::stoll(words.at(4)));
  } else if (words[1] == "batches") {
    result =
        run_batches(problem, std::stoi(words.at(3)), std::stod(words.at(4)), std::span(words).subspan(5));
  } else {
    result = run_sample(problem, std::stoi(words.at(3)), std::stod(words.at(4)), std::stoul(words.at(5)),
                        std::stoull(words.at(6)));
  }
  std::puts(result.dump().c_str());
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
