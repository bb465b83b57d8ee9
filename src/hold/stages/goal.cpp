#include "hold/stages/goal.hpp"

#include "hold/balance/rearrange.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "proof/hold_bounds.hpp"

namespace trimpack::stages {
namespace {

/// The objective on one axis, in cells.
kernels::AxisAim aim_on(const blocks::Catalog& catalog, const Tally& like, double unit_cost, int axis) {
  const Instance& instance = catalog.instance;
  const Problem& problem = instance.problem;
  const double cell = catalog.grid.cell();
  const Interval window = balance_window(problem, axis, like.mass);
  const auto target = balance_target(problem, axis, like.mass);
  const double stiffness = target ? problem.balance.weight * std::pow(objective_scale(problem) * cell, 2) : 0;
  const double aim = target.value_or(balance_aim(instance, like, axis).value_or(0));
  return {.extent_cost = static_cast<float>(instance.extent_weight(axis) * cell / unit_cost),
          .offset_cost = static_cast<float>(stiffness / unit_cost),
          .trim_cost =
              static_cast<float>(prefers_trim(instance, like, axis) ? cell / hold_size(problem, axis) : 0),
          .target = catalog.grid.place(aim, axis),
          .window_low = catalog.grid.place(window.low, axis),
          .window_high = catalog.grid.place(window.high, axis),
          .can_shift = instance.freedoms.move_part[axis]};
}

bool is_judged(const kernels::AxisAim& aim) {
  return aim.trim_cost > 0 || aim.window_high < kernels::real(kernels::most_cells);
}

/// A load needs no steering if it can be pushed far enough along.
bool needs_steering(const Instance& instance, const Selection& selection, const Box& frame,
                    const kernels::AxisAim& aim, int axis) {
  const bool has_play =
      (1 + instance.tuning.goal.enough_play) * frame.size(axis) < instance.room.size(axis) ||
      (!instance.is_over_payload() &&
       selection.choice.volume < instance.tuning.goal.fill_with_play * frame.volume());
  return axis < 2 && is_judged(aim) && !(aim.can_shift && has_play);
}

/// Cargo that is limited by the payload, and leaves room to spare, is built outwards from its target. From
/// the ends of the hold, it would leave the middle empty.
int origin_of(const blocks::Catalog& catalog, const Selection& selection, const kernels::BuildTask& task) {
  const kernels::Cuboid& frame = task.frame;
  const int origin =
      static_cast<int>(kernels::clamped(task.aim[0].wanted(), 0.0F, kernels::real(frame.high[0])));
  const int side = std::min(origin - frame.low[0], frame.high[0] - origin);
  const bool has_room = selection.choice.volume < catalog.instance.tuning.goal.most_fill_from_target *
                                                      frame.volume() * std::pow(catalog.grid.cell(), 3) &&
                        side >= catalog.grid.cells(selection.least[0]) && side >= frame.size(0) / 4;
  return catalog.instance.is_over_payload() && is_judged(task.aim[0]) && has_room ? origin : 0;
}

}  // namespace

Selection::Selection(const blocks::Catalog& catalog, blocks::Preferences preferences,
                     const std::vector<int>& counts)
    : preferences(std::move(preferences)),
      index(blocks::make_index(catalog, this->preferences, counts)),
      least(least_extents(catalog.instance, counts)),
      choice(this->preferences.choose(catalog.instance, counts)) {
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    value += counts[kind] * catalog.instance.kinds[kind].value;
}

Goal::Goal(std::shared_ptr<const OwnedIndex> index, const kernels::Cuboid& region)
    : index_(std::move(index)), task_{.frame = region, .enough = kernels::complete_score} {}

Goal::Goal(const blocks::Catalog& catalog, std::shared_ptr<const OwnedIndex> index, const Tally& like)
    : Goal(std::move(index), {{}, catalog.tables->scalars.room}) {
  for (int k = 0; k < 3; ++k) {
    kernels::AxisAim& aim = task_.aim[k] = aim_on(catalog, like, infinity, k);
    aim.steers = k < 2 && is_judged(aim);
    aim.trim_cost *= catalog.instance.tuning.goal.trim_share;
  }
  task_.usual_weight = static_cast<float>(std::max(catalog.grid.mass(like.mass), 1));
}

Goal::Goal(const blocks::Catalog& catalog, std::shared_ptr<const Selection> selection, const Box& frame,
           const Tally& like)
    : selection_(std::move(selection)), index_(selection_->index), frame_(frame) {
  const Instance& instance = catalog.instance;
  Tally expected = like;
  if (like.pieces == 0) {
    expected.pieces = index_->scalars.pieces;
    expected.mass = selection_->choice.mass;
  }
  // Costs near 1 make the most of a float's digits.
  double unit_cost =
      instance.problem.balance.weight * std::pow(objective_scale(instance.problem) * instance.unit, 2) +
      1e-300;
  for (int k = 0; k < 3; ++k) unit_cost += instance.extent_weight(k) * frame.size(k);
  task_.frame = catalog.grid.frame(frame);
  for (int k = 0; k < 3; ++k) {
    task_.aim[k] = aim_on(catalog, expected, unit_cost, k);
    task_.aim[k].steers = needs_steering(instance, *selection_, frame, task_.aim[k], k);
  }
  if (like.pieces == index_->scalars.pieces && task_.aim[2].offset_cost > 0)
    task_.offset_price = instance.tuning.goal.offset_price;
  task_.has_all_cargo = index_->scalars.pieces == instance.pieces;
  task_.usual_weight = static_cast<float>(std::max(catalog.grid.mass(expected.mass), 1));
  task_.origin = origin_of(catalog, *selection_, task_);
}

std::ptrdiff_t Goal::moves_inside(std::span<const kernels::PlacedBlock> moves) const {
  const kernels::Tables tables = index_->tables->view();
  return std::ranges::find_if_not(
             moves, [&](const auto& move) { return task_.frame.contains(tables.box_of(move)); }) -
         moves.begin();
}

Construction Goal::job(const kernels::Weights& weights, Random& random) const {
  Construction job{index_, nullptr, task_};
  job.task.weights = weights;
  if (index_->tables->scalars.gravity()) job.task.weights.both_ends[2] = false;
  // A load that grows from its target is to stay gathered, so it fills the cross-section before it goes on.
  constexpr float outward_pace = 3;
  if (task_.origin > 0) job.task.weights.pace[0] = outward_pace * std::max(weights.pace[1], weights.pace[2]);
  if (const kernels::Tables& tables = index_->tables->scalars; tables.has_stops) {
    // The last stop goes in first, furthest from the door.
    job.task.weights.both_ends[0] = job.task.weights.both_ends[2] = false;
    job.task.origin = tables.door_at_min_x ? task_.frame.high[0] : 0;
  }
  job.task.seed = static_cast<std::uint32_t>(random.bits());
  return job;
}

kernels::Weights usual_weights(const Instance& instance, bool compacts) {
  // Real cargo, with masses and under gravity, fills a hold better if the fit of a block counts less than its
  // size.
  if (!compacts)
    return {.contact_power = !instance.freedoms.ignore_gravity && has_masses(instance.problem) ? 2.0F : 4.0F};
  // Every piece has to go in, so the large ones come first even where they touch less. Building from the
  // floor up leaves the height to be decided last, and so the ceiling can come down without undoing much.
  // That counts most in a load of few layers.
  return {.pace = {1, 1, std::clamp(600.0F / static_cast<float>(instance.pieces + 1), 5.0F, 20.0F)},
          .both_ends = {true, true, false},
          .contact_power = 1.2F,
          .loss_power = 0.7F,
          .candidates = instance.pieces <= instance.tuning.shares.small_load ? 48 : 24};
}

void mutate(kernels::Weights& weights, Random& random) {
  const auto rescale = [&](float& value, double low, double high) {
    value = static_cast<float>(blocks::rescaled(value, low, high, random));
  };
  const int axis = random.below(3);
  switch (random.below(6)) {
    case 0: weights.pace[axis] = static_cast<float>(std::exp(random.uniform(-3, 3))); break;
    case 1: rescale(weights.pace[axis], 0.01, 100); break;
    case 2: weights.both_ends[axis] = !weights.both_ends[axis]; break;
    case 3: rescale(weights.contact_power, 0.5, 16); break;
    case 4: rescale(weights.loss_power, 0.2, 8); break;
    default: rescale(weights.level_bonus, 0.05, 4);
  }
}

BuiltLoad judge(const blocks::Catalog& catalog, PlacedBlocks placements) {
  const Instance& instance = catalog.instance;
  const Tally tally = blocks::tally_of(catalog, placements);
  const Tally pushed = pushed_to_target(instance, tally);
  return {std::make_shared<PlacedBlocks>(std::move(placements)), tally, Rank(instance, pushed),
          window_excess(instance, pushed)};
}

Start start_from(const blocks::Catalog& catalog, const BuiltLoad& load, std::int64_t index, Random random) {
  Start start{.index = index, .layout = blocks::to_layout(catalog, *load.placements), .built = load};
  retrim(catalog.instance, start.layout, random);
  return start;
}

}  // namespace trimpack::stages
