#include "run/stow.hpp"

#include "hold/search.hpp"
#include "hold/stow/along.hpp"
#include "model/shipment.hpp"
#include "proof/load_bounds.hpp"
#include "search/planning.hpp"

namespace trimpack {
namespace {

/// Returns the problem of loading the same pieces in the least length: all on the floor if that has room for
/// them, and else under a lower ceiling. Its plans keep every rule of the real problem.
Problem flattened(const Instance& instance, const Layout& layout) {
  const double floor = instance.tuning.stow.usual_fill * instance.room.base();
  double bases = 0;
  double tallest = 0;
  for (const Box& box : instance.boxes_of(layout)) {
    bases += box.base();
    tallest = std::max(tallest, box.size(2));
  }
  Problem flat = instance.problem;
  flat.extent_weights = {1, 0, 0};
  for (Item& item : flat.items) item.floor_only = item.floor_only || (bases <= floor && item.fixed.empty());
  const double spare = instance.room.size(2) - std::max(tallest, instance.volume / floor);
  if (!instance.has_fixed_cargo()) flat.hold.max[2] -= std::max(spare, 0.0);
  return flat;
}

class Stower {
 public:
  Stower(const SearchSetup& setup, const Stop& stop, std::size_t loads)
      : setup_(setup), stop_(stop), loads_left_(loads) {}

  /// Stows a plan for one hold that has all the pieces of its problem.
  Plan stowed(const Problem& problem, const Plan& plan) {
    const Instance instance(problem, setup_.tuning);
    const Layout layout = to_layout(instance, plan);
    if (setup_.options.stow == Stow::front) return stow::at_the_front(instance, layout);
    const std::optional<Plan> lower = lowered(instance, layout);
    --loads_left_;
    return stow::spread_out(instance, lower ? to_layout(instance, *lower) : layout);
  }

 private:
  /// A compact load is often a single pile, which cannot be spread. This looks for a lower one.
  [[nodiscard]] std::optional<Plan> lowered(const Instance& instance, const Layout& layout) const {
    const StowTuning& tuning = setup_.tuning.stow;
    const Tally tally(instance, layout);
    const auto is_on_the_floor = [&](const Piece& piece) {
      return instance.box_of(piece).low[2] <= instance.room.low[2] + instance.tolerance;
    };
    if (std::ranges::all_of(layout, is_on_the_floor) ||
        tally.volume > tuning.usual_fill * instance.room.volume() || stop_())
      return std::nullopt;
    const Problem flat = flattened(instance, layout);
    Options options{.seed = setup_.options.seed, .threads = setup_.options.threads};
    if (const auto limit = stop_.limit()) {
      options.time = (*limit - stop_.elapsed()) / static_cast<double>(loads_left_ + 1);
    } else {
      options.starts = tuning.untimed_starts;
    }
    Stop stop(options.time, stop_);
    HoldSearch search(flat, {options, setup_.backends, 1, setup_.tuning});
    search.run({}, stop, {});
    const std::vector<Optimum>& optima = search.archive().optima();
    const bool is_lower = !optima.empty() && optima[0].plan.complete() &&
                          optima[0].plan.center_of_gravity[2] < tally.center_of_gravity(2);
    return is_lower ? std::optional(optima[0].plan) : std::nullopt;
  }

  const SearchSetup& setup_;
  const Stop& stop_;
  std::size_t loads_left_;
};

/// Gives a plan, or a load of a shipment, the places and the figures of another plan.
template <class Load>
void take_places(Plan stowed, Load& load) {
  load.placements = std::move(stowed.placements);
  load.objective = stowed.objective;
  load.center_of_gravity = std::move(stowed.center_of_gravity);
  load.extent = std::move(stowed.extent);
}

}  // namespace

double seconds_to_stow(const Problem& problem, const Options& options) {
  constexpr double seconds_for_a_piece = 40e-6;
  constexpr double share_for_lowering = 0.1;
  if (options.stow == Stow::centre) return 0;
  const double time = options.time.value_or(0);
  return std::min(time / 4, seconds_for_a_piece * piece_count(problem) +
                                (options.stow == Stow::spread ? share_for_lowering * time : 0));
}

void stow_plans(const Problem& problem, std::span<Plan> plans, const SearchSetup& setup, const Stop& stop) {
  if (setup.options.stow == Stow::centre) return;
  const Directory directory(problem);
  std::size_t loads = 0;
  for (const Plan& plan : plans) loads += std::max<std::size_t>(plan.loads.size(), 1);
  Stower stower(setup, stop, loads);
  for (Plan& plan : plans) {
    for (LoadedHold& load : plan.loads)
      take_places(stower.stowed(directory.problem_of(load), plan_for(load)), load);
    if (plan.placements.empty()) continue;
    Problem loaded = problem;
    loaded.items = directory.items_in(plan.placements);
    Plan stowed = stower.stowed(loaded, plan);
    plan.search.optimal = plan.search.optimal && proof::meets(stowed.objective, plan.objective);
    plan.warnings = stowed.warnings;
    take_places(std::move(stowed), plan);
  }
}

}  // namespace trimpack
