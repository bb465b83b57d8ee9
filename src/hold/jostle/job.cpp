#include "hold/jostle/job.hpp"

#include <map>

#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/patchwork.hpp"
#include "kernels/load/rules/contour.hpp"
#include "kernels/trim_penalty.hpp"

namespace trimpack::stages {
namespace {

using kernels::Turn;

/// Lists the turns of the kinds that a job has.
class TurnLister {
 public:
  TurnLister(const blocks::Catalog& catalog, JostledCargo& cargo) : catalog_(catalog), cargo_(cargo) {}

  /// Returns the first turn of a kind of loose cargo.
  int first_of(int kind) {
    const auto first = static_cast<int>(cargo_.turns.size());
    const auto [known, is_new] = firsts_.try_emplace(kind, first);
    if (!is_new) return known->second;
    for (const int block : catalog_.singles_of_kind[kind]) add(block);
    const auto own = std::span(cargo_.turns).subspan(first);
    for (Turn& turn : own) {
      const auto [x, y, z] = turn.shape.pitch;
      const auto crossed =
          std::ranges::find(own, kernels::Int3{y, x, z}, [](const Turn& other) { return other.shape.pitch; });
      turn.first = first;
      turn.end = first + static_cast<int>(own.size());
      turn.crossed = crossed == own.end() ? -1 : first + static_cast<int>(crossed - own.begin());
    }
    return first;
  }

  int turn_of(const Piece& piece) {
    int turn = first_of(piece.kind);
    while (cargo_.turns.at(turn).shape.pose != piece.pose) ++turn;
    return turn;
  }

  /// Adds the turn of a block of one piece, and returns its number.
  int add(int block) {
    const kernels::Shape& shape = catalog_.tables->shapes[catalog_.bricks_of(block).front().shape];
    const kernels::Block& facts = catalog_.tables->blocks[block];
    return append({.shape = shape,
                   .stop = facts.stop,
                   .weight = facts.weight,
                   .floor_only = catalog_.instance.kinds[shape.kind].floor_only},
                  block);
  }

  int add_obstacle(const kernels::Cuboid& box) {
    return append({.shape = {.pitch = box.size()}, .is_cargo = false}, -1);
  }

 private:
  int append(const Turn& turn, int block) {
    cargo_.turns.push_back(turn);
    cargo_.blocks.push_back(block);
    return static_cast<int>(cargo_.turns.size()) - 1;
  }

  const blocks::Catalog& catalog_;
  JostledCargo& cargo_;
  std::map<int, int> firsts_;
};

/// Pieces meet exactly only if they move by a divisor of all edges. A finer one lets them find the limits of
/// their support too.
int grain_of(const blocks::Catalog& catalog) {
  constexpr int grains_in_an_edge = 48;
  int grain = std::max(catalog.grid.cells(catalog.instance.quantum), 1);
  while (grain % 2 == 0 && grain > catalog.grid.cells(catalog.instance.unit) / grains_in_an_edge) grain /= 2;
  return grain;
}

float on_grid(const blocks::Catalog& catalog, double position, int axis) {
  return static_cast<float>(
      std::clamp<double>((position - catalog.grid.position(0, axis)) / catalog.grid.cell(),
                         -kernels::nowhere_near, kernels::nowhere_near));
}

}  // namespace

Jostle jostle_job(const blocks::Catalog& catalog, const PlacedBlocks& load, std::span<const int> newcomers,
                  const kernels::Cuboid& frame) {
  const OwnedTables& tables = *catalog.tables;
  const auto cargo = std::make_shared<JostledCargo>(JostledCargo{tables.scalars, tables.contour});
  TurnLister lister(catalog, *cargo);
  Jostle job{.cargo = cargo, .state = {.limits = {frame}}};
  const int grain = grain_of(catalog);
  for (auto [piece, box] : blocks::pieces_of(catalog, load)) {
    // Sliding leaves pieces anywhere. Rounding them all alike keeps them apart.
    for (int k = 0; k < 3; ++k) box.low[k] += grain / 2 - (box.low[k] - frame.low[k] + grain / 2) % grain;
    job.berths.push_back({lister.turn_of(piece), box.low});
  }
  for (const int kind : newcomers) job.berths.push_back({lister.first_of(kind), frame.low});
  const auto loose = static_cast<int>(job.berths.size());
  for (const kernels::PlacedBlock& placed : tables.fixed)
    job.berths.push_back({lister.add(placed.block), placed.low});
  for (const kernels::Cuboid& box : tables.obstacles)
    job.berths.push_back({lister.add_obstacle(box), box.low});
  cargo->scalars.has_stops = std::ranges::any_of(
      cargo->turns, [&](const Turn& turn) { return turn.is_cargo && turn.stop != cargo->turns[0].stop; });
  job.best = job.berths;
  job.task = {.pieces = static_cast<int>(job.berths.size()),
              .loose = loose,
              .newcomers = static_cast<int>(newcomers.size()),
              .grain = grain,
              .unit = static_cast<float>(catalog.instance.unit / catalog.grid.cell()),
              .widest = {{}, tables.scalars.room},
              .manner = catalog.instance.tuning.jostle_manner};
  return job;
}

void aim_to_shrink(const blocks::Catalog& catalog, const Tally& load, Jostle& job) {
  const Instance& instance = catalog.instance;
  const Problem& problem = instance.problem;
  kernels::JostleTask& task = job.task;
  kernels::Cuboid& frame = job.state.limits.frame;
  for (int k = 0; k < 3; ++k) {
    task.extent_cost[k] = static_cast<float>(instance.extent_weight(k) * catalog.grid.cell());
    if (task.extent_cost[k] > 0) continue;
    frame.low[k] = 0;
    frame.high[k] = task.widest.high[k];
  }
  // A load that can be lifted as a whole meets any target.
  if (const auto target = balance_target(problem, 2, load.mass);
      target && (!instance.freedoms.move_whole[2] || *target < load.center_of_gravity(2))) {
    task.height_cost = static_cast<float>(problem.balance.weight *
                                          std::pow(objective_scale(problem) * catalog.grid.cell(), 2));
    task.height_target = on_grid(catalog, *target, 2);
  }
}

void keep_balance(const blocks::Catalog& catalog, const Tally& load, bool keeps_trim, Jostle& job) {
  const Instance& instance = catalog.instance;
  const kernels::Cuboid& frame = job.state.limits.frame;
  for (int k = 0; k < 3; ++k) {
    Interval window = balance_window(instance.problem, k, load.mass);
    if (const auto aim = balance_aim(instance, load, k);
        keeps_trim && aim && prefers_trim(instance, load, k)) {
      const double reach = std::max(
          std::abs(load.center_of_gravity(k) - *aim),
          instance.tuning.jostle.share_of_trim * kernels::trim_grace * hold_size(instance.problem, k));
      window = {*aim - reach, *aim + reach};
    }
    // Pushing the load along makes up for some of an offset.
    const float play = instance.freedoms.move_whole[k] ? 1 : 0;
    job.task.window_low[k] =
        on_grid(catalog, window.low, k) - play * kernels::real(job.task.widest.high[k] - frame.high[k]);
    job.task.window_high[k] = on_grid(catalog, window.high, k) + play * kernels::real(frame.low[k]);
  }
}

PlacedBlocks blocks_at(const Jostle& job, std::span<const kernels::Berth> berths) {
  PlacedBlocks load;
  for (const kernels::Berth& berth : berths.first(job.task.loose))
    load.push_back({job.cargo->blocks[berth.turn], berth.low});
  blocks::sort_along(2, load);
  return load;
}

std::vector<BuiltLoad> put_back(const blocks::Catalog& catalog, std::vector<PlacedBlocks> loads,
                                Round& round) {
  const Instance& instance = catalog.instance;
  const kernels::Tables tables = catalog.tables->view();
  const kernels::Cuboid room{{}, tables.room};
  const std::vector<kernels::Cuboid> taken = blocks::taken_boxes(tables);
  // A construction takes it for granted that the places of its start are free.
  const auto is_barred = [&](const kernels::PlacedBlock& placed) {
    const kernels::Cuboid box = tables.box_of(placed);
    return !kernels::is_inside_contour(tables, box) ||
           (box.low[2] > 0 && catalog.facts[placed.block].floor_only) ||
           std::ranges::any_of(taken, [&](const kernels::Cuboid& other) { return blocks::meet(box, other); });
  };
  const blocks::Preferences preferences(instance);
  std::vector<Patch> patches;
  for (PlacedBlocks& load : loads) {
    Goal goal(blocks::make_index(catalog, preferences, blocks::counts_in(catalog, load)), room);
    std::erase_if(load, is_barred);
    patches.push_back({std::move(goal), usual_weights(instance, false), std::move(load)});
  }
  rebuild_each(patches, 0, round, round.random);
  std::vector<BuiltLoad> built;
  built.reserve(patches.size());
  for (Patch& patch : patches)
    built.push_back(patch.score == no_score ? BuiltLoad() : judge(catalog, std::move(patch.blocks)));
  return built;
}

}  // namespace trimpack::stages
