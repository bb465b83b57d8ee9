#include "hold/balance/push.hpp"

namespace trimpack {

Tally pushed_to_target(const Instance& instance, Tally tally) {
  for (int k = 0; k < 3 && tally.pieces > 0; ++k) {
    const auto aim = balance_aim(instance, tally, k);
    if (!aim || !instance.freedoms.move_part[k]) continue;
    const Interval room{instance.room.low[k] - tally.low[k], instance.room.high[k] - tally.high[k]};
    tally.shift(k, room.clamp(*aim - tally.center_of_gravity(k)));
  }
  return tally;
}

Vec3 offset_after_pushing(const Instance& instance, const Tally& tally) {
  const Tally pushed = pushed_to_target(instance, tally);
  Vec3 offset{};
  for (int k = 0; k < instance.freedoms.moving_axes() && tally.pieces > 0; ++k) {
    if (const auto aim = balance_aim(instance, tally, k)) offset[k] = pushed.center_of_gravity(k) - *aim;
  }
  return offset;
}

bool is_out_of_trim(const Instance& instance, const Tally& tally) {
  if (tally.pieces == 0) return false;
  const Tally pushed = pushed_to_target(instance, tally);
  if (window_excess(instance, pushed) > 0) return true;
  // Less than this share of the objective is not worth the time.
  constexpr double negligible = 1e-5;
  Tally trimmed = pushed;
  for (int k = 0; k < (instance.freedoms.ignore_gravity ? 3 : 2); ++k) {
    const double aim = balance_aim(instance, pushed, k).value_or(pushed.center_of_gravity(k));
    trimmed.moment[k] = aim * pushed.mass;
    trimmed.volume_moment[k] = aim * pushed.volume;
  }
  return Rank(instance, trimmed).cost < (1 - negligible) * Rank(instance, pushed).cost;
}

}  // namespace trimpack
