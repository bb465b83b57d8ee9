#include "search/pipeline.hpp"

#include "search/planning.hpp"
#include "search/settle.hpp"
#include "search/signature.hpp"
#include "search/squeeze_job.hpp"
#include "util/parallel.hpp"

namespace trimpack {
namespace {

/// Sliding a larger load takes longer than building many, and its balance averages out anyway.
constexpr std::size_t most_pieces_to_slide = 1500;

}  // namespace

Pipeline::Pipeline(const Instance& instance, Backend& backend, const Options& options)
    : instance_(instance),
      backend_(backend),
      strategy_(options.strategy),
      slides_(std::ranges::count(options.without, slide_stage) == 0),
      formulation_(instance, strategy_ == Strategy::given),
      verifier_(instance.problem) {}

bool Pipeline::accept(Layout layout, Outcome& outcome) const {
  Plan plan = to_plan(instance_, layout);
  if (!verifier_.check(plan).valid()) return false;
  const Tally tally(instance_, layout);
  Record& record = outcome.record;
  record.pieces = tally.pieces;
  record.value = tally.value;
  record.objective = plan.objective;
  record.rank = Rank(instance_, tally);
  record.signature = signature_of(instance_, layout);
  plan.iterations = record.iterations;
  outcome.plan = std::move(plan);
  outcome.layout = std::move(layout);
  return true;
}

void Pipeline::separate(std::vector<starts::Start>& starts, const starts::Round& round,
                        std::vector<Finish>& finishes) {
  std::vector<int> chosen;
  for (int n = 0; n < std::ssize(starts); ++n) {
    if (starts[n].squeeze > 0) chosen.push_back(n);
  }
  if (chosen.empty()) return;
  std::vector<Squeeze> jobs(chosen.size());
  parallel_for(round.threads, static_cast<int>(jobs.size()), [&](int j) {
    const starts::Start& start = starts[chosen[j]];
    jobs[j] = squeeze_job(instance_, start.layout, start.squeeze, round.timed,
                          {round.start_stream(chosen[j]).bits(), 0});
  });
  run_batch(backend_, jobs, *round.stop);
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    read_back(instance_, jobs[j], starts[chosen[j]].layout);
    finishes[chosen[j]].outcome.record.seconds += jobs[j].seconds;
  }
}

bool Pipeline::is_hopeless(const Layout& layout, const starts::Round& round) const {
  constexpr std::size_t cheap_to_slide = 100;
  constexpr double most_gain = 0.05;
  if (strategy_ != Strategy::automatic || round.elites.empty() || layout.size() <= cheap_to_slide)
    return false;
  const Tally tally(instance_, layout);
  const Rank& best = round.elites[0].rank;
  if (tally.pieces < instance_.pieces) return tally.value < best.worth * instance_.value;
  return best.complete() && objective(instance_, tally) * (1 - most_gain) > best.cost;
}

Descent Pipeline::prepare(Layout& layout, const starts::Round& round, int n) const {
  if (!instance_.is_load()) {
    if (strategy_ != Strategy::given) std::ranges::stable_sort(layout, {}, &Piece::kind);
    return formulation_.descent_from(layout);
  }
  const auto fixed =
      std::ranges::stable_partition(layout, [&](const Piece& piece) { return !instance_.is_fixed(piece); });
  if (strategy_ != Strategy::given) push_to_target(instance_, layout);
  if (fixed.size() == layout.size()) return {nullptr, {}, {.status = kernels::Status::converged}};
  if (!slides_ || layout.size() > most_pieces_to_slide || is_hopeless(layout, round)) {
    return {nullptr, {}, {.status = kernels::Status::step_limit}};
  }
  // Sliding along the hold may break a limit on the mass there, so every other start does without.
  return formulation_.descent_from(layout, instance_.limits_profile && round.index(n) % 2 == 1);
}

void Pipeline::settle_paper(Layout layout, Descent& descent, Outcome& outcome) const {
  spread_out(descent.program->view(), descent.z);
  formulation_.read_back(descent.z, layout);
  clear_hard_walls(instance_, layout);
  if (!accept(std::move(layout), outcome)) outcome.record.ending = Ending::failed;
}

Layout Pipeline::slid(Layout start, const Descent& descent, const std::vector<double>& sides) const {
  std::vector<double> z = descent.z;
  close_gaps(descent.program->view(), sides, z);
  formulation_.read_back(z, start);
  push_to_target(instance_, start);
  return start;
}

void Pipeline::settle_load(const Layout& start, const Descent& descent, Outcome& outcome) const {
  const auto is_balanced = [&](const Layout& layout) {
    return window_excess(instance_, Tally(instance_, layout)) == 0;
  };
  const Rank at_start(instance_, Tally(instance_, start));
  const bool start_competes = strategy_ == Strategy::automatic && is_balanced(start);
  // Returns whether this layout settles the matter, if need be without some of its pieces.
  const auto offer = [&](Layout layout) {
    const Rank rank(instance_, Tally(instance_, layout));
    if (start_competes && at_start.better_than({rank.worth, rank.cost - 1e-6})) return false;
    if (!is_balanced(layout)) {
      if (start_competes) return false;
      shed_to_balance(instance_, layout);
      outcome.record.ending = Ending::unconverged;
    }
    return accept(std::move(layout), outcome);
  };
  const bool moved =
      descent.program && descent.course.steps > 0 && descent.course.status != kernels::Status::failed;
  if (moved && offer(slid(start, descent, descent.z))) return;
  if (descent.program) outcome.record.ending = Ending::unconverged;
  // Rough steps can leave pieces in an order that does not fit. The order that they started in does.
  if (moved && offer(slid(start, descent, formulation_.unknowns_of(start)))) return;
  if (!offer(start)) outcome.record.ending = Ending::failed;
}

std::vector<Pipeline::Finish> Pipeline::run(std::vector<starts::Start> starts, const starts::Round& round,
                                            const Archive& archive) {
  const int count = static_cast<int>(starts.size());
  const Stop& stop = *round.stop;
  std::vector<Finish> finishes(count);
  separate(starts, round, finishes);

  std::vector<Descent> descents(count);
  parallel_for(round.threads, count, [&](int n) { descents[n] = prepare(starts[n].layout, round, n); });
  const bool stopped_early = stop();
  run_batch(backend_, descents, stop);

  parallel_for(round.threads, count, [&](int n) {
    Outcome& outcome = finishes[n].outcome;
    Record& record = outcome.record;
    record.index = round.index(n);
    record.parent = starts[n].parent;
    record.iterations = descents[n].course.steps;
    record.seconds += descents[n].seconds;
    outcome.family = starts[n].family < 0 ? record.index : starts[n].family;
    finishes[n].cut_short = stopped_early || !descents[n].finished();
    // Time is up: only the first few of those that were cut short are worth the time to settle them.
    if (finishes[n].cut_short && n >= round.threads) return;
    record.ending =
        descents[n].course.status == kernels::Status::converged ? Ending::converged : Ending::unconverged;
    if (instance_.is_load()) {
      settle_load(starts[n].layout, descents[n], outcome);
    } else {
      settle_paper(std::move(starts[n].layout), descents[n], outcome);
    }
    if (!archive.has_room_for(record.rank)) outcome.plan.reset();
    descents[n] = {};
  });
  return finishes;
}

}  // namespace trimpack
