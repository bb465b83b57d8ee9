#include "serve/jobs.hpp"

#include <fmt/format.h>

#include "report/shares.hpp"
#include "serve/refusal.hpp"
#include "serve/requests.hpp"
#include "stats/compare.hpp"

namespace trimpack::serve {
namespace {

/// No option names a file.
Options options_in(const io::Node& node) {
  node.allow({"time", "starts", "seed", "threads", "lanes", "strategy", "backend", "stow"});
  Options options{.time = node["time"].optional_number()};
  if (node["starts"]) options.starts = node["starts"].integer(std::int64_t{1} << 53U);
  if (node["seed"]) options.seed = node["seed"].bits();
  if (node["threads"]) options.threads = static_cast<int>(node["threads"].integer());
  if (node["lanes"]) options.lanes = static_cast<int>(node["lanes"].integer());
  if (node["strategy"]) options.strategy = node["strategy"].choice<Strategy>();
  if (node["backend"]) options.backend = node["backend"].choice<BackendKind>();
  if (node["stow"]) options.stow = node["stow"].choice<Stow>();
  return options;
}

}  // namespace

Jobs::~Jobs() {
  for (const auto& [id, job] : jobs_) job->stop();
}

void Jobs::require_room() const {
  if (std::ranges::count_if(jobs_, [](const auto& entry) { return entry.second->is_running(); }) >=
      most_running)
    throw Refusal(Status::too_many, fmt::format("at most {} jobs run at once; stop one first", most_running));
}

std::string Jobs::submit(const nlohmann::json& request) {
  std::unique_lock lock(guard_);
  require_room();
  const std::string id = std::to_string(++last_number_);
  lock.unlock();

  const io::Node root(request);
  root.allow({"problem", "options", "pinned", "plan", "title"});
  Options options = options_in(root["options"]);
  options.store = stores_ / (id + ".db");
  const auto job = std::make_shared<Job>(
      root["title"] ? root["title"].text() : "", Pins(problem_in(request), pinned_in(request)),
      root["plan"] ? std::optional(plan_in(request)) : std::nullopt, std::move(options));
  lock.lock();
  require_room();
  if (jobs_.size() >= most_kept)
    jobs_.erase(std::ranges::find_if(jobs_, [](const auto& entry) { return !entry.second->is_running(); }));
  job->start();
  jobs_.emplace_back(id, job);
  return id;
}

void Jobs::resume(const std::string& id, const nlohmann::json& request) {
  const io::Node root(request);
  root.allow({"time"});
  const double seconds = root["time"].number();
  const std::shared_ptr<Job> job = find(id);
  const std::scoped_lock lock(guard_);
  if (job->is_running()) throw Refusal(Status::conflict, "the job is still running");
  require_room();
  job->start(seconds);
}

std::shared_ptr<Job> Jobs::find(const std::string& id) const {
  const std::scoped_lock lock(guard_);
  const auto found = std::ranges::find(jobs_, id, [](const auto& entry) { return entry.first; });
  if (found == jobs_.end()) throw Refusal(Status::not_found, "there is no such job");
  return found->second;
}

io::Json Jobs::list() const {
  const std::scoped_lock lock(guard_);
  io::Json list = io::Json::array();
  for (const auto& [id, job] : jobs_) list.emplace_back(job->summary())["id"] = id;
  return list;
}

io::Json Jobs::compare(const std::vector<std::string>& ids) const {
  if (ids.size() < 2 || ids.size() > most_kept) throw InputError("jobs: give the ids of two or more");
  std::vector<stats::Run> runs;
  for (const std::string& id : ids) {
    const std::shared_ptr<Job> job = find(id);
    if (job->is_running()) throw Refusal(Status::conflict, fmt::format("job {} is still running", id));
    runs.emplace_back(stats::read_run(job->store())).name = "run " + id;
  }
  const auto has_first_problem = [&](const stats::Run& run) {
    return run.header.problem == runs[0].header.problem;
  };
  return std::ranges::all_of(runs, has_first_problem) ? report::with_shares(stats::compare(runs), runs[0])
                                                      : stats::side_by_side(runs);
}

}  // namespace trimpack::serve
