// What a finished load is worth to the search: the share of the value that is in, less what its balance
// lacks. This only steers. The host ranks what it is given by model/objective.hpp, which this follows in
// floats.
#pragma once

#include "kernels/load/load.hpp"
#include "kernels/trim_penalty.hpp"

namespace trimpack::kernels {

template <class Team>
TRIMPACK_HD float score_of(const Context<Team>& job, const PartialLoad& load) {
  const auto& [team, tables, index, task] = job;
  const bool complete = load.pieces() == index.pieces;
  const float share = complete ? 1 : lesser(real(load.value()) / real(index.value), 1 - 0x1p-24F);
  bool needs_center = complete || task.offset_price > 0;
  for (const AxisAim& aim : task.aim)
    needs_center = needs_center || aim.trim_cost > 0 || aim.window_high < real(most_cells);
  if (!needs_center || load.count == 0) return share;

  // Floats put the centre of gravity no further off than this, in holds.
  constexpr float rounding = 1e-6F;
  float extent_cost = 0;
  float offset_cost = 0;
  float excess = 0;
  std::array<float, 3> off{};
  TRIMPACK_UNROLL
  for (int k = 0; k < 3; ++k) {
    const AxisAim& aim = task.aim[k];
    const int low = team.least(load.count, [&](const auto& at) { return at(load.boxes.low(k)); });
    const int high = -team.least(load.count, [&](const auto& at) { return -at(load.boxes.high(k)); });
    float center = load.balance.center(k);
    if (aim.can_shift) center += clamped(aim.wanted() - center, real(-low), real(tables.room[k] - high));
    const float offset = greater(center - aim.target, aim.target - center);
    extent_cost += aim.extent_cost * real(high - low);
    offset_cost += aim.offset_cost * offset * offset;
    excess += greater(
        greater(aim.window_low - center, center - aim.window_high) / real(tables.room[k]) - rounding, 0.0F);
    off[k] = offset * aim.trim_cost;
  }
  const bool is_done = complete && (task.has_all_cargo || out_of_trim_penalty(off[0], off[1]) == 0);
  if (!is_done || excess > 0)
    return share * (1 - partial_load_penalty(off[0], off[1])) - excess - task.offset_price * offset_cost;
  return complete_score + 1 / (1 + (extent_cost + offset_cost) * (1 + complete_load_penalty(off[0], off[1])));
}

}  // namespace trimpack::kernels
