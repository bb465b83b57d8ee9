#include "run/recorder.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/files.hpp"
#include "io/json_node.hpp"
#include "io/plan_io.hpp"
#include "io/problem_json.hpp"
#include "search/planning.hpp"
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
  if (options.stow != Stow::centre) json["stow"] = name_of(options.stow);
  if (options.time) json["time"] = *options.time;
  if (options.starts) json["starts"] = *options.starts;
  return {TRIMPACK_VERSION,          to_json(problem), json.dump(),
          name_of(options.strategy), options.seed,     tolerance};
}

using Shelf = stats::StoreWriter::Shelf;

/// Makes a shelf list these optima or specimens. Returns those that it did not list before.
template <class Entry>
std::vector<Entry> restock(Shelf& shelf, const std::vector<Entry>& entries) {
  const Shelf before = std::exchange(shelf, {});
  std::vector<Entry> fresh;
  for (const Entry& entry : entries) {
    shelf.trajectories.push_back(entry.record.index);
    if (std::ranges::count(before.trajectories, entry.record.index) == 0) fresh.push_back(entry);
  }
  return fresh;
}

/// Returns the work of writing out the new specimens, which is for another thread.
std::function<void()> restock(stats::StoreWriter::Update& update, const std::optional<Specimens>& specimens) {
  if (!specimens) return [] {};
  return [&update, &instance = specimens->instance(), leaders = restock(update.leaders, specimens->leaders()),
          drawn = restock(update.drawn, specimens->drawn())] {
    const auto stored = [&](const Specimen& specimen) {
      Plan plan = to_plan(instance, *specimen.layout);
      plan.iterations = specimen.record.iterations;
      return stats::StoredPlan{specimen.record.index, to_json(plan)};
    };
    std::ranges::transform(leaders, std::back_inserter(update.leaders.fresh), stored);
    std::ranges::transform(drawn, std::back_inserter(update.drawn.fresh), stored);
  };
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
  resuming ? resume(header, search.archive(), assignment) : search.archive().keep_specimens();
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
  io::at_place(path_, [&] { resume_plans(run, archive); });
  if (!unloadable_plans_.empty())
    notes_.push_back(fmt::format(
        "{}: {} of its plans would tip or have no loading order; they stay in it, after all others", path_,
        unloadable_plans_.size()));
  assignment.clock = earlier_seconds_ = run.seconds;
  lower_bound_ = run.lower_bound;
}

void Recorder::resume_plans(const stats::Run& run, Archive& archive) {
  const Verifier verifier(problem_);
  const auto outcome_of = [&](const stats::StoredPlan& stored) {
    Plan plan = io::plan_from_json(stored.json);
    if (!verifier.check(plan, Standard::placed).valid())
      throw InputError("the store holds a plan that is not valid");
    return Outcome{run.record_of(stored), stored.trajectory, std::move(plan), {}};
  };
  for (const stats::StoredPlan& stored : run.plans) {
    Outcome outcome = outcome_of(stored);
    if (!outcome.plan || !verifier.check(*outcome.plan, Standard::loadable).valid()) {
      unloadable_plans_.push_back(stored.trajectory);
      continue;
    }
    archive.make_room();
    archive.offer(std::move(outcome));
    update_.best.trajectories.push_back(stored.trajectory);
  }
  // Only now, since the best plans are no fair draw.
  archive.keep_specimens();
  std::optional<Specimens>& specimens = archive.specimens();
  if (!specimens) return;
  for (const auto* list : {&run.leaders, &run.drawn}) {
    for (const stats::StoredPlan& stored : *list) specimens->offer(outcome_of(stored));
  }
}

void Recorder::forget_plans() {
  if (committing_.valid()) committing_.wait();
  update_.best = update_.leaders = update_.drawn = {};
}

void Recorder::raise_bound(const Optimum& best) {
  const std::vector<std::int64_t>& stored = update_.best.trajectories;
  const bool is_new = stored.empty() || stored.front() != best.record.index;
  if (!is_new && !search_.bounds_may_rise()) return;
  // The bound of a resumed run may be behind the one that its store has.
  lower_bound_ =
      std::max(search_.lower_bound(best.plan), is_new ? -infinity : lower_bound_.value_or(-infinity));
}

void Recorder::begin_commit(const Archive& archive, const Stop& stop, Write write) {
  last_commit_ = stop.elapsed();
  std::ranges::move(std::exchange(pending_, {}), std::back_inserter(update_.records));
  if (!archive.optima().empty()) raise_bound(archive.optima().front());
  std::vector<Optimum> fresh = restock(update_.best, archive.optima());
  std::ranges::copy(unloadable_plans_, std::back_inserter(update_.best.trajectories));
  update_.seconds = earlier_seconds_ + last_commit_;
  update_.lower_bound = lower_bound_;
  auto commit = [this, write = std::move(write), fresh = std::move(fresh),
                 write_out_specimens = restock(update_, archive.specimens())] {
    for (const auto& [record, plan] : fresh) update_.best.fresh.push_back({record.index, to_json(plan)});
    write_out_specimens();
    write(update_);
    update_.records.clear();
  };
  committing_ = std::async(std::launch::async, std::move(commit));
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
