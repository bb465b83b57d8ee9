// Keeps the centre of gravity in view while a load is built. No move is refused for it: dense cargo scores
// more on the side that is too light, and less on the other.
#pragma once

#include "kernels/load/job.hpp"
#include "kernels/load/memory.hpp"

namespace trimpack::kernels {

class Balance {
 public:
  TRIMPACK_HD explicit Balance(Arenas& arenas) : sums_(arenas.saved.array<float>(columns)) {}

  template <class Team>
  TRIMPACK_HD void clear(const Team& team) const {
    team.each(columns, [&](int n) { sums_[n] = 0; });
  }

  template <class Team>
  TRIMPACK_HD void add(const Team& team, const Tables& tables, const BuildTask& task, const Block& block,
                       const Int3& low) const {
    team.solo([&] {
      for (int k = 0; k < 3; ++k) sums_[k] += block.weight * (real(low[k]) + block.center[k]);
      sums_[weight] += block.weight;
      for (int k = 0; k < 2; ++k) sums_[tilts + k] = find_tilt(tables, task, k);
    });
  }

  /// Returns the centre of gravity. The load must not be empty.
  [[nodiscard]] TRIMPACK_HD float center(int k) const { return sums_[k] / sums_[weight]; }

  /// What the densest block loses at the upper end of an axis, and gains at the lower. It grows with the
  /// moment about the target, and as less cargo is left to set that right.
  [[nodiscard]] TRIMPACK_HD float tilt(int k) const { return sums_[tilts + k]; }

  /// Returns a lever from −1 at the lower end of an axis to 1 at the upper.
  template <class Floats>
  TRIMPACK_HD static Floats lever(const Tables& tables, const BuildTask& task, int k, Floats position) {
    return lesser(greater((position - task.aim[k].wanted()) * (2 / real(tables.room[k])), -1.0F), 1.0F);
  }

 private:
  /// The first three are the moments by axis.
  enum Column : std::uint8_t { weight = 3, tilts, columns = tilts + 2 };

  [[nodiscard]] TRIMPACK_HD float find_tilt(const Tables& tables, const BuildTask& task, int k) const {
    // The offsets of the finished load, as shares of the hold, at which the first and the last move are
    // steered hardest.
    constexpr float first_offset = 0.03F;
    constexpr float last_offset = 0.004F;
    const AxisAim& aim = task.aim[k];
    if (!aim.steers) return 0;
    const float offset = (sums_[k] - sums_[weight] * aim.wanted()) / task.usual_weight / real(tables.room[k]);
    const float left = greater(1 - sums_[weight] / task.usual_weight, 0.0F);
    return task.weights.steering * clamped(offset / (last_offset + first_offset * left), -1.0F, 1.0F);
  }

  Array<float> sums_;
};

}  // namespace trimpack::kernels
