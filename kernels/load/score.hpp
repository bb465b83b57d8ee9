// What a finished load is worth to the search: the share of the value that is in, less what its balance
// lacks. This only steers. The host ranks what it is given by model/objective.hpp, which this follows in
// floats.
#pragma once

#include "kernels/load/load.hpp"
#include "kernels/trim_penalty.hpp"

namespace trimpack::kernels {

template <class Team>
TRIMPACK_HD float score_of(const Context<Team>& job, const Load& load) {
  const auto& [team, tables, index, task] = job;
  const bool complete = load.pieces == index.pieces;
  const float share = complete ? 1 : lesser(real(load.value) / real(index.value), 1 - 0x1p-24F);
  bool needs_center = complete;
  for (const AxisAim& aim : task.aim)
    needs_center = needs_center || aim.trim_cost > 0 || aim.window_high < real(most_cells);
  if (!needs_center || load.count == 0) return share;

  float weight = 0;
  std::array<float, 3> moment{};
  for (int n = 0; n < load.count; ++n) {
    const Placement& placed = load.placements[n];
    const Block& block = tables.blocks[placed.block];
    weight += block.weight;
    for (int k = 0; k < 3; ++k) moment[k] += block.weight * (real(placed.low[k]) + block.center[k]);
  }
  // Floats put the centre of gravity no further off than this, in holds.
  constexpr float rounding = 1e-6F;
  float cost = 0;
  float excess = 0;
  float off_partial = 0;
  float off_complete = 0;
  TRIMPACK_UNROLL
  for (int k = 0; k < 3; ++k) {
    const AxisAim& aim = task.aim[k];
    const int low = team.least(load.count, [&](const auto& at) { return at(load.boxes.low(k)); });
    const int high = -team.least(load.count, [&](const auto& at) { return -at(load.boxes.high(k)); });
    float center = moment[k] / weight;
    if (aim.can_shift) {
      const float wanted = clamped(aim.target, aim.window_low, aim.window_high);
      center += clamped(wanted - center, real(-low), real(tables.room[k] - high));
    }
    const float offset = greater(center - aim.target, aim.target - center);
    cost += aim.extent_cost * real(high - low) + aim.offset_cost * offset * offset;
    excess += greater(
        greater(aim.window_low - center, center - aim.window_high) / real(tables.room[k]) - rounding, 0.0F);
    off_partial += greater(offset * aim.trim_cost - float{partial_load_grace}, 0.0F);
    off_complete += greater(offset * aim.trim_cost - float{complete_load_grace}, 0.0F);
  }
  if (!complete || excess > 0) return share * (1 - trim_penalty(off_partial)) - excess;
  return complete_score + 1 / (1 + cost * (1 + trim_penalty(off_complete)));
}

}  // namespace trimpack::kernels
