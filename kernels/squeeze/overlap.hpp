// Boxes that may overlap, what that costs one of them, and where along an axis it costs least.
#pragma once

#include "kernels/squeeze/weights.hpp"

namespace trimpack::kernels {

/// A place for a box.
struct Spot {
  static constexpr float unknown = 1e30F;

  Float3 low{};
  Float3 size{};
  float cost = unknown;
};

template <class Team>
class OverlapModel {
 public:
  TRIMPACK_HD OverlapModel(const Team& team, const SqueezeTask& task, const SqueezeMemory& memory,
                           SqueezeState& state)
      : weights(task, memory.floats + task.layout_floats() + 3 * task.stride(),
                memory.ints + 4 * task.stride(), state.fade),
        team_(team),
        task_(task),
        state_(state),
        layout_(memory.floats),
        stride_(task.stride()) {}

  [[nodiscard]] TRIMPACK_HD const Team& team() const { return team_; }
  [[nodiscard]] TRIMPACK_HD float* low(int k) const { return layout_ + k * stride_; }
  [[nodiscard]] TRIMPACK_HD float* high(int k) const { return layout_ + (3 + k) * stride_; }
  /// Returns one of three arrays with an entry for each box. A line search overwrites them.
  [[nodiscard]] TRIMPACK_HD float* scratch(int n) const { return layout_ + (6 + n) * stride_; }

  [[nodiscard]] TRIMPACK_HD Spot spot_of(int box) const {
    Spot spot;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      spot.low[k] = low(k)[box];
      spot.size[k] = high(k)[box] - low(k)[box];
    }
    return spot;
  }

  TRIMPACK_HD void put(int box, const Spot& spot) const {
    team_.solo([&] {
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        low(k)[box] = spot.low[k];
        high(k)[box] = spot.low[k] + spot.size[k];
      }
    });
  }

  /// Calls visit(other, overlap) for each other box that one would overlap at a spot.
  template <class Visit>
  TRIMPACK_INLINE void for_overlaps(int box, const Spot& spot, const Visit& visit) const {
    team_.for_matches(
        task_.boxes,
        [&](const auto& at) {
          return (lesser(lesser(shared(at, spot, 0), shared(at, spot, 1)), shared(at, spot, 2)) > 0.0F) &
                 (at.index() != box);
        },
        [&](int other) TRIMPACK_INLINE_LAMBDA {
          const auto one = [other](const float* column) { return column[other]; };
          visit(other, (shared(one, spot, 0) + task_.skin) * (shared(one, spot, 1) + task_.skin) *
                           (shared(one, spot, 2) + task_.skin));
          return true;
        });
  }

  /// Where the box is, with what that costs it.
  TRIMPACK_HD Spot priced_spot_of(int box) {
    weights.focus(team_, box);
    Spot spot = spot_of(box);
    spot.cost = 0;
    for_overlaps(box, spot, [&](int other, float overlap) { spot.cost += overlap * weights.with(other); });
    return spot;
  }

  /// Moves a spot along one axis to where its weighted overlap is least. That is piecewise linear, so its
  /// minimum touches a side or one of the boxes in the way.
  template <int Axis>
  TRIMPACK_HD void line_search(int box, Spot& spot) {
    constexpr int u = (Axis + 1) % 3;
    constexpr int v = (Axis + 2) % 3;
    ++state_.spent;
    weights.focus(team_, box);
    float* const from = scratch(0);
    float* const to = scratch(1);
    float* const price = scratch(2);
    const float skin = task_.skin;
    const int count = team_.pack(
        task_.boxes,
        [&](const auto& at) {
          return (lesser(shared(at, spot, u), shared(at, spot, v)) > 0.0F) & (at.index() != box);
        },
        [&](const auto& at) {
          return std::array{at(low(Axis)), at(high(Axis)),
                            (shared(at, spot, u) + skin) * (shared(at, spot, v) + skin) * weights.of(at)};
        },
        std::array{from, to, price});

    // Each lane tries both sides of a box, and one more lane both sides. The last bits of a cost give way to
    // the stop's number, with a salt that breaks ties at random.
    const float length = spot.size[Axis];
    const float last = state_.frame[Axis] - length;
    const int numbers = count < 32 ? 63 : count < 512 ? 1023 : 0x3FFFF;
    const int salt = bits_as<int>(state_.random.bits()) & numbers;
    const int key = team_.least(count + 1, [&](const auto& at) {
      const auto before = at.index() < count ? greater(at(from) - length, 0.0F) : 0.0F;
      const auto after = at.index() < count ? lesser(at(to), last) : last;
      const auto cost_at = [&](auto stop, int n) {
        const auto depth = lesser(stop + length, to[n]) - greater(stop, from[n]);
        return depth > 0.0F ? price[n] * (depth + skin) : 0.0F;
      };
      auto cost_before = at.all(0.0F);
      auto cost_after = cost_before;
      for (int n = 0; n < count; ++n) {
        cost_before += cost_at(before, n);
        cost_after += cost_at(after, n);
      }
      return lesser((bits_as<int>(cost_before) & ~numbers) | ((2 * at.index()) ^ salt),
                    (bits_as<int>(cost_after) & ~numbers) | ((2 * at.index() + 1) ^ salt));
    });
    const int stop = (key & numbers) ^ salt;
    const int n = stop / 2;
    const float before = n < count ? greater(from[n] - length, 0.0F) : 0;
    const float after = n < count ? lesser(to[n], last) : last;
    spot.low[Axis] = stop % 2 == 0 ? before : after;
    spot.cost = bits_as<float>(key & ~numbers);
  }

  PairWeights weights;

 private:
  /// The length that boxes share with a spot along an axis. A gap counts as negative.
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto shared(const At& at, const Spot& spot, int k) const {
    return lesser(at(high(k)), spot.low[k] + spot.size[k]) - greater(at(low(k)), spot.low[k]);
  }

  const Team& team_;
  const SqueezeTask& task_;
  SqueezeState& state_;
  float* layout_;
  int stride_;
};

}  // namespace trimpack::kernels
