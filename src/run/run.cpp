#include "run/run.hpp"

#include <fmt/format.h>

#include <cmath>
#include <future>

#include "hold/search.hpp"
#include "hold/stages/stages.hpp"
#include "io/files.hpp"
#include "model/validate.hpp"
#include "run/exchange.hpp"
#include "run/recorder.hpp"
#include "run/self_test.hpp"
#include "run/stow.hpp"
#include "search/planning.hpp"
#include "shipment/search.hpp"
#include "trimpack/io.hpp"
#include "util/parallel.hpp"
#include "verify/verify.hpp"

namespace trimpack {
namespace {

/// A store keeps at least this many plans, for the report to flip through.
constexpr int stored_plans = 10;

void validate_options(const Problem& problem, const Options& options) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw InputError(message);
  };
  require(!options.time || (*options.time > 0 && std::isfinite(*options.time)),
          "time: must be positive and finite");
  require(!options.starts || *options.starts > 0, "starts: must be positive");
  require(options.threads >= 0 && options.threads <= limits::threads,
          fmt::format("threads: must be from 0 (all cores) to {}", limits::threads));
  require(options.lanes >= 0 && options.lanes <= limits::lanes,
          fmt::format("lanes: must be from 0 (the back end's own) to {}", limits::lanes));
  require(options.keep >= 1 && options.keep <= limits::kept_plans,
          fmt::format("keep: must be from 1 to {}", limits::kept_plans));
  require(!options.resume || !options.store.empty(), "resume: needs a store");
  require(options.stow == Stow::centre || problem.model == Model::load,
          fmt::format("stow: is not supported by the {} model", name_of(problem.model)));
  const bool on_cpu = options.backend == BackendKind::cpu || options.backend == BackendKind::cpu_dense;
  require(!on_cpu || options.devices.empty(),
          "device: does not go with the back end " + name_of(options.backend));
  const bool dense = options.backend == BackendKind::cpu_dense || options.backend == BackendKind::cuda_dense;
  const std::size_t boxes = problem.model == Model::load ? 0 : piece_count(problem);
  require(!dense || boxes <= limits::dense_pieces,
          fmt::format("backend: {} takes at most {} boxes, and this problem has {}", name_of(options.backend),
                      limits::dense_pieces, boxes));
}

/// Cargo that is already loaded may leave the balance to the rest, but must keep every other rule alone.
void require_sound_fixed_cargo(const Problem& problem) {
  if (std::ranges::all_of(problem.items, [](const Item& item) { return item.fixed.empty(); })) return;
  Problem alone = problem;
  std::erase_if(alone.items, [](const Item& item) { return item.fixed.empty(); });
  alone.balance.tolerance.clear();
  alone.aircraft.reset();
  alone.hold.axles.clear();
  const Instance instance(alone);
  const Verdict verdict = Verifier(alone).check(to_plan(instance, instance.fixed_layout()));
  if (!verdict.valid())
    throw InputError("items: the cargo that is already loaded or pinned breaks a rule: " +
                     verdict.faults.front());
}

/// The search ends this much before the time limit: its last layouts still have to be verified and written.
double closing_seconds(const Problem& problem, double time) {
  return std::min(time / 2, 25e-6 * piece_count(problem));
}

/// Runs `work` on another thread, and reports on it from this one.
void supervise(const std::function<void()>& work, const Search& search, const Options& options,
               const RunContext& context, Stop& stop) {
  if (!options.on_progress) return work();
  Rank reported;
  std::future<void> running = std::async(std::launch::async, work);
  try {
    while (running.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      Progress progress = search.progress();
      progress.seconds = stop.elapsed();
      if (!options.on_progress(progress)) stop.request();
      if (auto best = context.on_better_plan ? search.best_beyond(reported) : std::nullopt) {
        reported = best->record.rank;
        best->plan.search = {.seed = options.seed,
                             .starts = progress.starts,
                             .seconds = progress.seconds,
                             .lower_bound = search.lower_bound(best->plan)};
        context.on_better_plan(std::move(best->plan));
      }
    }
  } catch (...) {
    stop.request();
    throw;
  }
  running.get();
}

/// A run that finished no job is named after the back end that it had.
SearchSummary summary_of(const Usage& usage, const std::string& idle_backend) {
  std::vector<std::string> names;
  for (const auto& [name, count] : usage.jobs) names.insert(names.begin(), name);
  const double share = usage.job_seconds / std::max(usage.job_seconds + usage.host_seconds, 1e-9);
  return {.backend = names.empty() ? idle_backend : fmt::format("{}", fmt::join(names, "+")),
          .kernel_share = std::round(1000 * share) / 1000,
          .jobs = usage.jobs};
}

std::unique_ptr<Search> make_search(const Problem& problem, const Options& options, Backends backends,
                                    const RunContext& context, bool is_first_rank) {
  const std::size_t plans = options.store.empty() ? options.keep : std::max(options.keep, stored_plans);
  const SearchSetup setup{options, backends, plans, *context.tuning, context.most_work, is_first_rank};
  if (is_shipment(problem)) return shipment::make_search(problem, setup);
  return std::make_unique<HoldSearch>(problem, setup);
}

/// Returns the best plans of a search, with their bounds.
std::vector<Plan> best_plans(const Options& options, Search& search, SearchSummary summary) {
  const Archive& archive = search.archive();
  std::vector<Optimum> optima = archive.optima();
  if (auto nothing = optima.empty() ? search.plan_of_nothing() : std::nullopt)
    optima.emplace_back().plan = std::move(*nothing);
  optima.resize(std::min<std::size_t>(optima.size(), options.keep));
  summary.starts = archive.starts();
  summary.failed = archive.failed();
  summary.median_objective = archive.median_objective();
  summary.cannot_all_fit = search.cannot_all_fit();
  std::vector<Plan> plans;
  for (Optimum& optimum : optima) {
    optimum.plan.search = summary;
    optimum.plan.search.lower_bound = search.lower_bound(optimum.plan);
    optimum.plan.search.optimal = search.is_optimal(optimum);
    optimum.plan.search.cost_together = search.cost_together(optimum);
    plans.push_back(std::move(optimum.plan));
  }
  return plans;
}

Result verified_result(const Problem& problem, std::vector<Plan> plans) {
  if (plans.empty()) throw std::runtime_error("no valid plan was found");
  const Verifier verifier(problem);
  Result result;
  for (Plan& plan : plans) {
    const Verdict verdict = verifier.check(plan, Standard::loadable);
    if (!verdict.valid()) throw std::runtime_error("no valid plan was found: " + verdict.faults.front());
    (&plan == plans.data() ? result.plan : result.runners_up.emplace_back()) = std::move(plan);
  }
  return result;
}

}  // namespace

Options with_default_time(Options options) {
  constexpr double default_seconds = 5;
  if (!options.time && !options.starts) options.time = default_seconds;
  return options;
}

void validate_run(const Problem& problem, const Options& options, const std::string& source) {
  io::at_place(source, [&] {
    validate(problem);
    require_sound_fixed_cargo(problem);
    if (options.strategy == Strategy::given && is_shipment(problem))
      throw InputError("holds: is not supported by the strategy \"given\"");
    if (options.strategy == Strategy::given) stages::make_given(Instance(problem));
  });
  validate_options(problem, options);
}

RunResult run_search(const Problem& problem, Options options, const RunContext& context) {
  const Stopwatch watch;
  validate_run(problem, options, context.source);
  const Cluster::Place place = context.cluster != nullptr ? context.cluster->place() : Cluster::Place{};
  options = with_default_time(std::move(options));
  if (options.threads == 0) options.threads = place.cores > 0 ? place.cores : available_cores();
  Stop end(options.time
               ? std::optional(*options.time - closing_seconds(problem, *options.time) - watch.seconds())
               : std::nullopt);
  Stop deadline(&end, seconds_to_stow(problem, options));

  // A search that ends early still has until then to finish its plans.
  Stop stop(&deadline);
  GpuSetup gpus = context.gpus;
  gpus.examine = examine;
  gpus.local_rank = place.local_rank;
  gpus.local_ranks = place.local_ranks;
  const Hardware hardware(options, gpus);
  const std::unique_ptr<Search> search =
      make_search(problem, options, hardware.backends(), context, place.rank == 0);
  Archive& archive = search->archive();
  Assignment assignment;
  std::optional<Recorder> recorder;
  std::optional<Exchange> exchange;
  if (!options.store.empty() && place.rank == 0) recorder.emplace(problem, options, *search, assignment);
  if (context.cluster != nullptr) {
    exchange.emplace(*context.cluster, options,
                     fmt::format("{} {} {}", options.seed, name_of(options.strategy), to_json(problem)),
                     assignment);
  }
  std::vector<Companion*> companions;
  if (exchange) companions.push_back(&*exchange);
  if (recorder) companions.push_back(&*recorder);
  if (context.observer != nullptr) companions.push_back(context.observer);

  Usage usage;
  supervise(
      [&] {
        search->run(assignment, stop, companions);
        if (place.rank != 0) usage = search->usage();
        if (exchange) exchange->finish(archive, usage, stop, recorder ? &*recorder : nullptr);
        if (place.rank != 0) return;
        if (search->finish(deadline) && recorder) recorder->forget_plans();
        usage.add(search->usage());
      },
      *search, options, context, end);

  RunResult outcome{{}, recorder ? recorder->finish(archive, stop) : std::nullopt};
  if (recorder && !outcome.store_failure) outcome.store = recorder->path();
  if (place.rank == 0) {
    SearchSummary summary = summary_of(usage, hardware.backends().front()->name());
    summary.seed = options.seed;
    summary.seconds = assignment.clock + watch.seconds();
    std::vector<Plan> plans = best_plans(options, *search, std::move(summary));
    stow_plans(problem, plans, {options, hardware.backends(), 1, *context.tuning}, end);
    outcome.result = verified_result(problem, std::move(plans));
  }
  outcome.result.notes = hardware.notes();
  if (auto note = search->rejections().note()) outcome.result.notes.push_back(std::move(*note));
  if (recorder) std::ranges::copy(recorder->notes(), std::back_inserter(outcome.result.notes));
  return outcome;
}

Result solve(const Problem& problem, const Options& options) {
  const RunContext context;
  RunResult outcome = run_search(problem, options, context);
  if (outcome.store_failure) outcome.result.plan.warnings.push_back(*outcome.store_failure);
  return std::move(outcome.result);
}

}  // namespace trimpack
