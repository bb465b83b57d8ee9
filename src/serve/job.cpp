#include "serve/job.hpp"

#include <filesystem>

#include "report/report.hpp"
#include "report/shares.hpp"
#include "run/run.hpp"
#include "trimpack/io.hpp"

namespace trimpack::serve {

using io::Json;

Job::Job(std::string title, Pins pins, std::optional<Plan> own_plan, Options options)
    : title_(std::move(title)),
      pins_(std::move(pins)),
      own_plan_(std::move(own_plan)),
      options_(std::move(options)) {
  validate_run(pins_.problem(), options_, "problem");
}

Job::~Job() {
  stop();
  if (thread_.joinable()) thread_.join();
  std::error_code ignored;
  std::filesystem::remove(store(), ignored);
}

template <class Change>
void Job::update(const Change& change) {
  const std::scoped_lock lock(guard_);
  change(state_);
}

void Job::start(std::optional<double> more_seconds) {
  Options options = options_;
  if (more_seconds) {
    options.time = more_seconds;
    options.starts.reset();
    options.resume = true;
    validate_run(pins_.problem(), options, "problem");
  }
  if (thread_.joinable()) thread_.join();
  is_stopped_ = false;
  update([](State& state) {
    state.is_running = true;
    state.error.clear();
  });
  thread_ = std::thread(&Job::run, this, std::move(options));
}

void Job::run(Options options) {
  const double earlier_seconds = state().progress.seconds;
  options.on_progress = [&](Progress progress) {
    progress.seconds += earlier_seconds;
    update([&](State& state) { state.progress = progress; });
    return !is_stopped_;
  };
  const auto publish = [&](Plan plan) {
    auto shared = std::make_shared<const Plan>(std::move(plan));
    update([&](State& state) {
      state.plan = std::move(shared);
      ++state.version;
    });
  };
  std::string error;
  try {
    RunContext context;
    context.observer = this;
    context.on_better_plan = [&](Plan plan) { publish(pins_.as_original(std::move(plan))); };
    RunResult outcome = run_search(pins_.problem(), options, context);
    const SearchSummary search = outcome.result.plan.search;
    Plan plan = std::move(outcome.result.plan);
    if (own_plan_ && pins_.loads_more(*own_plan_, plan)) {
      plan = *own_plan_;
      plan.search = search;
      outcome.result.notes.emplace_back(
          "the search has loaded less around the pins than your plan does, so your plan is kept");
    }
    publish(pins_.as_original(std::move(plan)));
    update([&](State& state) {
      state.progress = {search.seconds, search.starts};
      state.notes = outcome.result.notes;
      if (outcome.store_failure) state.notes.push_back(*outcome.store_failure);
    });
    if (!outcome.store.empty()) {
      const stats::Run stored = stats::read_run(outcome.store);
      auto statistics =
          std::make_shared<const Json>(report::with_shares(stats::summarize(stored, 10), stored));
      update([&](State& state) { state.statistics = std::move(statistics); });
    }
  } catch (const std::exception& failure) {
    error = failure.what();
  }
  update([&](State& state) {
    state.is_running = false;
    state.error = std::move(error);
    ++state.version;
  });
}

void Job::after_round(std::vector<Record>& records, Archive& archive, Stop& /*stop*/) {
  constexpr std::size_t most_counted = 1'000'000;
  constexpr std::size_t most_shown = 400;
  const std::scoped_lock lock(guard_);
  for (const Record& record : records) {
    if (record.ending == Ending::failed || seen_.size() == most_counted) continue;
    const double level =
        archive.tolerance() > 0 ? std::round(record.objective / archive.tolerance()) : record.objective;
    if (!seen_.insert(kernels::hash_pair(record.signature, std::bit_cast<std::uint64_t>(level))).second)
      continue;
    state_.distinct = seen_.size();
    if (seen_.size() % sample_stride_ != 0) continue;
    state_.optima.push_back({record.clock, static_cast<double>(record.pieces), record.objective});
    if (state_.optima.size() < most_shown) continue;
    sample_stride_ *= 2;
    for (std::size_t n = 0; n < most_shown / 2; ++n) state_.optima[n] = state_.optima[2 * n + 1];
    state_.optima.resize(most_shown / 2);
  }
}

Job::State Job::state() const {
  const std::scoped_lock lock(guard_);
  return state_;
}

bool Job::is_running() const {
  const std::scoped_lock lock(guard_);
  return state_.is_running;
}

Json Job::summary_of(const State& state) const {
  Json json{{"state", state.is_running      ? "running"
                      : state.error.empty() ? "done"
                                            : "failed"},
            {"title", title_},
            {"seconds", state.progress.seconds},
            {"starts", state.progress.starts},
            {"distinct", state.distinct}};
  if (!state.error.empty()) json["error"] = state.error;
  if (state.plan) json.update({{"objective", state.plan->objective}, {"complete", state.plan->complete()}});
  return json;
}

Json Job::summary() const { return summary_of(state()); }

Json Job::with_plan() const {
  const State now = state();
  Json json = summary_of(now);
  json["plan"] = now.plan ? Json::parse(to_json(*now.plan)) : Json();
  return json;
}

Json Job::view(std::int64_t known_version) const {
  const State now = state();
  const Problem& problem = pins_.original();
  Json json = summary_of(now);
  json.update({{"version", now.version}, {"optima", now.optima}, {"notes", now.notes}});
  if (!now.is_running)
    json["pinned"] = Json::parse(to_json(Plan{.placements = pins_.placements()}))["placements"];
  if (known_version == 0) json["problem"] = Json::parse(to_json(problem));
  if (known_version == now.version || !now.plan) return json;
  json["plan"] = report::plan_for_a_page(problem, *now.plan, verify(problem, *now.plan));
  if (now.statistics && !now.is_running) json["statistics"] = *now.statistics;
  return json;
}

}  // namespace trimpack::serve
