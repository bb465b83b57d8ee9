#include "hold/jostle/job.hpp"

#include "hold/blocks/realize.hpp"
#include "hold/jostle/turns.hpp"
#include "hold/stages/leaps.hpp"
#include "kernels/trim_penalty.hpp"
#include "model/axles.hpp"

namespace trimpack::stages {
namespace {

/// Pieces meet exactly only if they move by a divisor of all edges. A finer one lets them find the limits of
/// their support too.
int grain_of(const blocks::Catalog& catalog) {
  constexpr int grains_in_an_edge = 48;
  int grain = std::max(catalog.grid.cells(catalog.instance.quantum), 1);
  while (grain % 2 == 0 && grain > catalog.grid.cells(catalog.instance.unit) / grains_in_an_edge) grain /= 2;
  return grain;
}

/// Gives a job the windows of a vehicle's later legs. If it has more than a job can take, those are kept that
/// the load comes nearest to.
void keep_later_legs(const blocks::Catalog& catalog, const Tally& load, Jostle& job) {
  const Hold& hold = catalog.instance.problem.hold;
  std::vector<std::pair<double, kernels::LegWindow>> windows;
  load.for_each_leg([&](int stop, const Tally::Part& aboard) {
    if (aboard.pieces == load.pieces) return;
    Interval window = axle_window(hold, aboard.mass);
    const Interval room{catalog.instance.room.low[0], catalog.instance.room.high[0]};
    if (window.low <= room.low && window.high >= room.high) return;
    window.intersect(room);
    float weight = 0;
    for (const kernels::Berth& berth : job.berths) {
      const kernels::Turn& turn = job.cargo->turns[berth.turn];
      weight += turn.stop <= stop ? turn.weight : 0;
    }
    windows.push_back(
        {tightest_axle(hold, aboard.mass, aboard.moment).spare,
         {stop, weight, catalog.grid.place(window.low, 0), catalog.grid.place(window.high, 0)}});
  });
  std::ranges::stable_sort(windows, {}, [](const auto& entry) { return entry.first; });
  job.task.legs = std::min(static_cast<int>(windows.size()), kernels::LegWindow::most);
  for (int leg = 0; leg < job.task.legs; ++leg) job.task.leg_windows[leg] = windows[leg].second;
}

}  // namespace

Jostle jostle_job(const blocks::Catalog& catalog, const PlacedBlocks& load, std::span<const int> newcomers,
                  const kernels::Cuboid& frame) {
  const OwnedTables& tables = *catalog.tables;
  TurnLister lister(catalog);
  Jostle job{.state = {.limits = {frame}}};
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
  JostledCargo cargo = std::move(lister).cargo();
  cargo.scalars.has_stops = std::ranges::any_of(cargo.turns, [&](const kernels::Turn& turn) {
    return turn.is_cargo && turn.stop != cargo.turns[0].stop;
  });
  job.cargo = std::make_shared<JostledCargo>(std::move(cargo));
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
  task.leaps = leaps_for(instance, task.loose);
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
    task.height_target = catalog.grid.place(*target, 2);
  }
}

void keep_balance(const blocks::Catalog& catalog, const Tally& load, bool keeps_trim, Jostle& job) {
  const Instance& instance = catalog.instance;
  const kernels::Cuboid& frame = job.state.limits.frame;
  keep_later_legs(catalog, load, job);
  for (int k = 0; k < 3; ++k) {
    Interval window = balance_window(instance.problem, k, load.mass);
    if (const auto aim = balance_aim(instance, load, k);
        keeps_trim && aim && prefers_trim(instance, load, k)) {
      const double reach = std::max(
          std::abs(load.center_of_gravity(k) - *aim),
          instance.tuning.jostle.share_of_trim * kernels::trim_grace * hold_size(instance.problem, k));
      window = {*aim - reach, *aim + reach};
    }
    // Pushing the load along makes up for some of an offset, unless other legs have to stay as they are.
    const float play = instance.freedoms.move_whole[k] && (k > 0 || job.task.legs == 0) ? 1 : 0;
    job.task.window_low[k] =
        catalog.grid.place(window.low, k) - play * kernels::real(job.task.widest.high[k] - frame.high[k]);
    job.task.window_high[k] = catalog.grid.place(window.high, k) + play * kernels::real(frame.low[k]);
  }
}

PlacedBlocks best_load_of(const Jostle& job) {
  return blocks_at(*job.cargo, std::span(job.best).first(job.task.loose));
}

}  // namespace trimpack::stages
