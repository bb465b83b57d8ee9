#include "search/pipeline.hpp"

#include "model/trim.hpp"
#include "search/planning.hpp"
#include "search/settle.hpp"
#include "search/shed.hpp"
#include "search/signature.hpp"

namespace trimpack {
namespace {

/// Of the time, for large loads in `auto`.
constexpr double sliding_share = 0.04;

}  // namespace

double sliding_seconds(std::size_t pieces) {
  constexpr double seconds_for_a_pair = 5e-7;
  return pieces > most_pieces_to_slide ? 0 : seconds_for_a_pair * static_cast<double>(pieces * pieces);
}

Pipeline::Pipeline(const Instance& instance, const Options& options)
    : instance_(instance),
      strategy_(options.strategy),
      slides_(std::ranges::count(options.without, slide_stage) == 0),
      formulation_(instance, strategy_ == Strategy::given),
      verifier_(instance.problem) {}

bool Pipeline::accept(Layout layout, Outcome& outcome) const {
  Plan plan = to_plan(instance_, layout);
  if (!verifier_.check(plan, Standard::loadable).valid()) return false;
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

/// In `auto`, a large load is slid only if it might become the best, and while sliding has had little of the
/// time.
bool Pipeline::is_worth_sliding(const Layout& layout, const strategies::Round& round) {
  constexpr double most_gain = 0.05;
  if (!slides_ || layout.size() > most_pieces_to_slide) return false;
  if (strategy_ != Strategy::automatic || std::ssize(layout) <= strategies::small_load) return true;
  const Tally tally(instance_, layout);
  const Rank rank(instance_, pushed_to_target(instance_, tally));
  const Rank best = round.elites.empty() ? Rank() : round.elites[0].rank;
  const bool has_a_chance =
      rank.complete() ? !best.complete() || objective(instance_, tally) * (1 - most_gain) <= best.cost
                      : tally.value >= best.worth * instance_.value;
  const double cost = sliding_seconds(layout.size());
  // A new best may go into debt, and late in the run it may be the last.
  const bool is_new_best = rank.better_than(best);
  const bool can_afford =
      is_new_best ? sliding_budget_ >= 0 || round.progress > 0.5 : sliding_budget_ >= cost;
  if (!has_a_chance || (!can_afford && window_excess(instance_, tally) == 0)) return false;
  sliding_budget_ -= cost;
  return true;
}

Descent Pipeline::prepare(Layout& layout, bool slides, std::int64_t index) const {
  if (!instance_.is_load()) {
    if (strategy_ != Strategy::given) std::ranges::stable_sort(layout, {}, &Piece::kind);
    return formulation_.descent_from(layout);
  }
  const auto fixed =
      std::ranges::stable_partition(layout, [&](const Piece& piece) { return !instance_.is_fixed(piece); });
  if (strategy_ != Strategy::given) push_to_target(instance_, layout);
  if (fixed.size() == layout.size()) return {nullptr, {}, {.status = kernels::Status::converged}};
  if (!slides) return {nullptr, {}, {.status = kernels::Status::step_limit}};
  // Sliding along the hold may break a limit on the mass there, so every other start does without.
  return formulation_.descent_from(layout, instance_.limits_profile && index % 2 == 1);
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
      shed_to_window(instance_, layout);
      outcome.record.ending = Ending::unconverged;
    }
    if (strategy_ == Strategy::automatic) {
      auto trimmed = shed_to_trim(instance_, layout);
      if (trimmed && accept(std::move(*trimmed), outcome)) return true;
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

std::vector<Outcome> Pipeline::run(std::vector<strategies::Start> starts, strategies::Round& round,
                                   const Stop& stop) {
  sliding_budget_ += sliding_share * round.effort;
  std::vector<char> slides;
  slides.reserve(starts.size());
  for (const strategies::Start& start : starts)
    slides.push_back(instance_.is_load() && is_worth_sliding(start.layout, round) ? 1 : 0);
  // Once time is up, only the first few starts are worth the time, and for a moment those that are finished.
  constexpr double moment = 0.1;
  const Stop overdue(&stop, -moment);
  const auto is_given_up = [&](int n, bool finished) {
    return n >= round.threads && (finished ? overdue() : stop());
  };
  std::vector<Descent> descents(starts.size());
  round.on_host(starts.size(), [&](int n) {
    if (is_given_up(n, false)) {
      starts[n].cut_short = true;
      descents[n].course.status = kernels::Status::failed;
    } else {
      descents[n] = prepare(starts[n].layout, slides[n] != 0, starts[n].index);
    }
  });
  run_batch(round.backend, descents, stop);

  std::vector<Outcome> outcomes(starts.size());
  round.on_host(starts.size(), [&](int n) {
    strategies::Start& start = starts[n];
    Outcome& outcome = outcomes[n];
    Record& record = outcome.record;
    record.index = start.index;
    record.parent = start.parent;
    record.iterations = descents[n].course.steps;
    record.seconds = start.seconds + descents[n].seconds;
    outcome.family = start.family < 0 ? record.index : start.family;
    outcome.cut_short = start.cut_short || !descents[n].finished();
    if (is_given_up(n, !outcome.cut_short)) {
      outcome.cut_short = true;
      return;
    }
    record.ending =
        descents[n].course.status == kernels::Status::converged ? Ending::converged : Ending::unconverged;
    if (instance_.is_load()) {
      settle_load(start.layout, descents[n], outcome);
    } else {
      settle_paper(std::move(start.layout), descents[n], outcome);
    }
    if (record.pieces == start.built.tally.pieces) outcome.built = std::move(start.built);
    if (round.bar.better_than(record.rank)) outcome.plan.reset();
    descents[n] = {};
  });
  return outcomes;
}

}  // namespace trimpack
