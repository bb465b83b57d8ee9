#include "strategies/goal.hpp"

#include "blocks/block_index.hpp"
#include "blocks/realize.hpp"
#include "model/bounds.hpp"
#include "strategies/rearrange.hpp"

namespace trimpack::strategies {
namespace {

/// The objective on one axis, in cells.
kernels::AxisAim aim_on(const blocks::Catalog& catalog, const Tally& like, double unit_cost, int axis) {
  const Instance& instance = catalog.instance;
  const Problem& problem = instance.problem;
  const double cell = catalog.grid.cell();
  const auto on_grid = [&](double position) {
    constexpr double far = 2.0 * kernels::most_cells;
    return static_cast<float>(std::clamp((position - instance.room.low[axis]) / cell, -far, far));
  };
  const Interval window = balance_window(problem, axis, like.mass);
  const auto target = balance_target(problem, axis, like.mass);
  const double stiffness = target ? problem.balance.weight * std::pow(objective_scale(problem) * cell, 2) : 0;
  const double aim = target.value_or(balance_aim(instance, like, axis).value_or(0));
  return {.extent_cost = static_cast<float>(instance.extent_weight(axis) * cell / unit_cost),
          .offset_cost = static_cast<float>(stiffness / unit_cost),
          .trim_cost =
              static_cast<float>(prefers_trim(instance, like, axis) ? cell / hold_size(problem, axis) : 0),
          .target = on_grid(aim),
          .window_low = on_grid(window.low),
          .window_high = on_grid(window.high),
          .can_shift = is_free_axis(instance, axis)};
}

}  // namespace

Selection::Selection(const blocks::Catalog& catalog, blocks::Preferences preferences,
                     const std::vector<int>& counts)
    : preferences(std::move(preferences)),
      index(blocks::make_index(catalog, this->preferences, counts)),
      least(least_extents(catalog.instance, counts)) {
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    mass += counts[kind] * catalog.instance.kinds[kind].mass;
}

Goal::Goal(const blocks::Catalog& catalog, std::shared_ptr<const Selection> selection, const Box& frame,
           const Tally& like)
    : selection_(std::move(selection)), frame_(frame), gravity_(catalog.instance.gravity()) {
  const Instance& instance = catalog.instance;
  Tally expected = like;
  if (like.pieces == 0) {
    expected.pieces = selection_->index->scalars.pieces;
    expected.mass = std::min(selection_->mass, instance.payload);
  }
  // Costs near 1 make the most of a float's digits.
  double unit_cost =
      instance.problem.balance.weight * std::pow(objective_scale(instance.problem) * instance.unit, 2) +
      1e-300;
  for (int k = 0; k < 3; ++k) unit_cost += instance.extent_weight(k) * frame.size(k);
  const Vec3 size = blocks::padded(instance, frame).size();
  for (int k = 0; k < 3; ++k) {
    const int room = catalog.tables->scalars.room[k];
    const int length = std::min(catalog.grid.cells(size[k]), room);
    task_.frame.low[k] = std::min(catalog.grid.coordinate(frame.low[k], k), room - length);
    task_.frame.high[k] = task_.frame.low[k] + length;
    task_.aim[k] = aim_on(catalog, expected, unit_cost, k);
  }
}

std::ptrdiff_t Goal::moves_inside(std::span<const kernels::Placement> moves) const {
  const kernels::Tables tables = selection_->index->tables->view();
  return std::ranges::find_if_not(
             moves, [&](const auto& move) { return task_.frame.contains(tables.box_of(move)); }) -
         moves.begin();
}

Construction Goal::job(const kernels::Weights& weights, Random& random) const {
  Construction job{selection_->index, nullptr, task_};
  job.task.weights = weights;
  if (gravity_) job.task.weights.both_ends[2] = false;
  job.task.seed = static_cast<std::uint32_t>(random.bits());
  return job;
}

kernels::Weights usual_weights(const Instance& instance, bool compacts) {
  // Real cargo, with masses and under gravity, fills a hold better if the fit of a block counts less than its
  // size.
  if (!compacts) return {.contact_power = instance.gravity() && has_masses(instance.problem) ? 2.0F : 4.0F};
  // Every piece has to go in, so the large ones come first even where they touch less. Building from the
  // floor up leaves the height to be decided last, and so the ceiling can come down without undoing much.
  return {.pace = {1, 1, 5},
          .both_ends = {true, true, false},
          .contact_power = 1.2F,
          .loss_power = 0.7F,
          .candidates = 24};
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

BuiltLoad judge(const blocks::Catalog& catalog, Placements placements) {
  const Instance& instance = catalog.instance;
  const Tally tally = blocks::tally_of(catalog, placements);
  const Tally pushed = pushed_to_target(instance, tally);
  return {std::make_shared<Placements>(std::move(placements)), tally, Rank(instance, pushed),
          window_excess(instance, pushed)};
}

Start start_from(const blocks::Catalog& catalog, const BuiltLoad& load, std::int64_t index, Random random) {
  Start start{.index = index, .layout = blocks::to_layout(catalog, *load.placements), .built = load};
  retrim(catalog.instance, start.layout, random);
  return start;
}

}  // namespace trimpack::strategies
