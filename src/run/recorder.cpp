#include "run/recorder.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/files.hpp"
#include "io/json_node.hpp"
#include "io/plan_io.hpp"
#include "io/problem_json.hpp"
#include "trimpack/io.hpp"
#include "verify/verify.hpp"

namespace trimpack {
namespace {

stats::RunHeader header_of(const Problem& problem, const Options& options, double tolerance) {
  io::Json json{{"strategy", name_of(options.strategy)},
                {"backend", name_of(options.backend)},
                {"seed", options.seed},
                {"threads", options.threads},
                {"keep", options.keep},
                {"devices", options.devices},
                {"without", options.without}};
  if (options.lanes > 0) json["lanes"] = options.lanes;
  if (options.time) json["time"] = *options.time;
  if (options.starts) json["starts"] = *options.starts;
  return {TRIMPACK_VERSION,          to_json(problem), json.dump(),
          name_of(options.strategy), options.seed,     tolerance};
}

}  // namespace

void require_same_problem(const stats::Run& run, const Problem& problem) {
  io::at_place(run.name, [&] {
    if (to_json(io::problem_from_json(run.header.problem)) != to_json(problem))
      throw InputError("the store belongs to another problem");
  });
}

Recorder::Recorder(const Problem& problem, const Options& options, Search& search, Assignment& assignment)
    : problem_(problem), search_(search), path_(options.store) {
  const stats::RunHeader header = header_of(problem, options, search.archive().tolerance());
  // A run that was killed before it made its store resumes from nothing.
  std::error_code error;
  const bool resuming = options.resume && std::filesystem::exists(path_, error);
  if (!resuming) stats::StoreWriter::create(path_, header);
  writer_.emplace(path_);
  if (resuming) resume(header, search.archive(), assignment);
}

void Recorder::resume(const stats::RunHeader& wanted, Archive& archive, Assignment& assignment) {
  const stats::Run run = stats::read_run(path_);
  require_same_problem(run, problem_);
  if (run.header.seed != wanted.seed || run.header.strategy != wanted.strategy) {
    throw InputError(
        fmt::format("{}: the store was made with --seed {} --strategy {}; give the same to resume it", path_,
                    run.header.seed, run.header.strategy));
  }
  for (const Record& record : run.records) {
    // Ranks on unequal machines leave gaps, but none like this.
    if (record.index < 0 || record.index > 1'000'000 * (1 + std::ssize(run.records)))
      throw InputError(path_ + ": the store is damaged");
    assignment.done.resize(record.index + 1);
    assignment.done[record.index] = true;
    archive.count(record);
  }
  const Verifier verifier(problem_);
  for (const stats::StoredPlan& stored : run.plans) {
    const auto record = std::ranges::lower_bound(run.records, stored.trajectory, {}, &Record::index);
    Plan plan = io::at_place(path_, [&] { return io::plan_from_json(stored.json); });
    if (record == run.records.end() || record->index != stored.trajectory ||
        !verifier.check(plan, Standard::placed).valid()) {
      throw InputError(path_ + ": the store holds a plan that is not valid");
    }
    if (!verifier.check(plan, Standard::loadable).valid()) {
      unloadable_plans_.push_back(stored.trajectory);
      continue;
    }
    archive.make_room();
    archive.offer({*record, record->index, std::move(plan), {}});
    stored_plans_.push_back(stored.trajectory);
  }
  if (!unloadable_plans_.empty())
    notes_.push_back(fmt::format(
        "{}: {} of its plans would tip or have no loading order; they stay in it, after all others", path_,
        unloadable_plans_.size()));
  assignment.clock = earlier_seconds_ = run.seconds;
  lower_bound_ = run.lower_bound;
}

void Recorder::begin_commit(const Archive& archive, const Stop& stop, Write write) {
  last_commit_ = stop.elapsed();
  std::ranges::move(std::exchange(pending_, {}), std::back_inserter(update_.records));
  update_.best.clear();
  update_.plans.clear();
  std::vector<std::pair<std::int64_t, Plan>> fresh;
  for (const Optimum& optimum : archive.optima()) {
    const std::int64_t index = update_.best.emplace_back(optimum.record.index);
    if (std::ranges::count(stored_plans_, index) > 0) continue;
    if (update_.best.size() == 1) lower_bound_ = search_.lower_bound(optimum.plan);
    fresh.emplace_back(index, optimum.plan);
  }
  stored_plans_ = update_.best;
  update_.best.insert(update_.best.end(), unloadable_plans_.begin(), unloadable_plans_.end());
  update_.seconds = earlier_seconds_ + last_commit_;
  update_.lower_bound = lower_bound_;
  committing_ = std::async(std::launch::async, [this, write = std::move(write), fresh = std::move(fresh)] {
    for (const auto& [index, plan] : fresh) update_.plans.push_back({index, to_json(plan)});
    write(update_);
    update_.records.clear();
  });
}

void Recorder::await_commit() {
  if (!committing_.valid()) return;
  try {
    committing_.get();
    failure_.reset();
    failures_ = 0;
  } catch (const std::runtime_error& error) {
    failure_ = error.what();
    ++failures_;
    forget_plans();
  }
}

void Recorder::after_round(std::vector<Record>& records, Archive& archive, Stop& stop) {
  constexpr double seconds_between_commits = 0.25;
  constexpr int most_doublings = 8;
  pending_.insert(pending_.end(), records.begin(), records.end());
  if (committing_.valid() && committing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  await_commit();
  if (stop.elapsed() >=
      last_commit_ + std::ldexp(seconds_between_commits, std::min(failures_, most_doublings)))
    begin_commit(archive, stop, [this](const auto& update) { writer_->commit(update); });
}

std::optional<std::string> Recorder::finish(const Archive& archive, const Stop& stop) {
  await_commit();
  begin_commit(archive, stop, [this](const auto& update) { writer_->commit(update); });
  await_commit();
  if (!failure_) return std::nullopt;
  const std::string cause = *failure_;
  begin_commit(archive, stop, [this](const auto& update) { path_ = writer_->commit_to_copy(update); });
  await_commit();
  if (failure_)
    return fmt::format("{}; the store lacks the last {} starts, which --resume runs again", cause,
                       update_.records.size());
  notes_.push_back(fmt::format("{}; the whole run is in {}", cause, path_));
  return std::nullopt;
}

}  // namespace trimpack
