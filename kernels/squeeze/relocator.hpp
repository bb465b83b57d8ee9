// The moves that free one box: sliding it, putting it elsewhere, and a swap.
#pragma once

#include "kernels/squeeze/overlap.hpp"

namespace trimpack::kernels {

template <class Team>
class Relocator {
 public:
  TRIMPACK_HD Relocator(OverlapModel<Team>& model, const SqueezeTask& task, const Turns* turns,
                        SqueezeState& state)
      : model_(model), task_(task), turns_(turns), state_(state) {}

  /// Tries them in turn. Returns the other box that has moved, or the same.
  TRIMPACK_INLINE int relocate(int box) {
    Spot best = model_.priced_spot_of(box);
    if (best.cost == 0) return box;
    descend(box, best, 3);
    if (best.cost > 0) {
      Spot spot = random_spot(box, best);
      descend(box, spot, 2);
      if (spot.cost < best.cost) best = spot;
    }
    model_.put(box, best);
    for (int n = 0; n < swaps && best.cost > 0; ++n) {
      const int other = most_alike(box, best.size);
      if (other != box && swap(box, best, other)) return other;
    }
    return box;
  }

 private:
  static constexpr int swaps = 3;

  /// Makes up to so many line searches along one axis after the other, until the spot is free or two in a row
  /// gain nothing.
  TRIMPACK_PHASE void descend(int box, Spot& spot, int most) {
    for (int n = 0, idle = 0, axis = state_.random.below(3); n < most && idle < 2 && spot.cost > 0; ++n) {
      const float before = spot.cost;
      if (axis == 0) {
        model_.template line_search<0>(box, spot);
      } else if (axis == 1) {
        model_.template line_search<1>(box, spot);
      } else {
        model_.template line_search<2>(box, spot);
      }
      idle = spot.cost < before * 0.999F ? 0 : idle + 1;
      axis = axis == 2 ? 0 : axis + 1;
    }
  }

  /// The box in any of its turns, near where it is or anywhere, and often against a side.
  TRIMPACK_HD Spot random_spot(int box, const Spot& now) {
    Random32& random = state_.random;
    const Float3& frame = state_.frame;
    Spot spot{now.low, turns_[box].size[random.below(turns_[box].count)]};
    if (spot.size[0] > frame[0] || spot.size[1] > frame[1] || spot.size[2] > frame[2]) spot.size = now.size;
    const bool in_place =
        (spot.size[0] != now.size[0] || spot.size[1] != now.size[1]) && random.below(2) == 0;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float last = frame[k] - spot.size[k];
      const float anywhere = real(convert<int>(random.uniform(-0.1F, 1.1F) * last));
      spot.low[k] = clamped(in_place ? spot.low[k] : anywhere, 0.0F, last);
    }
    return spot;
  }

  /// Returns, among a few boxes drawn at random, the one whose size is nearest without being the same.
  TRIMPACK_HD int most_alike(int box, const Float3& size) {
    // The last bits of a float give way to the number of the box.
    constexpr int numbers = (1 << 17) - 1;
    const int drawn = task_.boxes < 64 ? 8 : 16;
    const std::uint32_t salt = state_.random.bits();
    const int key = model_.team().least(drawn, [&](const auto& at) {
      const auto other = convert<int>(uniform_at(bits_as<unsigned>(at.index()) + salt) * real(task_.boxes));
      auto unlike = at.all(0.0F);
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        const auto more = at.gather(model_.high(k), other) - at.gather(model_.low(k), other) - size[k];
        unlike += greater(more, -more);
      }
      return unlike > 0.0F ? (bits_as<int>(unlike) & ~numbers) | other : INT32_MAX;
    });
    return key == INT32_MAX ? box : key & numbers;
  }

  [[nodiscard]] TRIMPACK_HD Spot centred_on(const Spot& place, const Float3& size) const {
    Spot spot{{}, size};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float inset = real(convert<int>((place.size[k] - size[k]) / 2));
      spot.low[k] = clamped(place.low[k] + inset, 0.0F, state_.frame[k] - size[k]);
    }
    return spot;
  }

  /// In a dense layout a large box finds no hole, and can only move by trading places.
  TRIMPACK_INLINE bool swap(int box, const Spot& here, int other) {
    const Spot there = model_.priced_spot_of(other);
    const float before = here.cost + there.cost;
    Spot first = centred_on(there, here.size);
    Spot second = centred_on(here, there.size);
    model_.put(other, second);
    descend(box, first, 3);
    if (first.cost < before) {
      model_.put(box, first);
      descend(other, second, 3);
    }
    const bool gains = first.cost + second.cost < before;
    model_.put(box, gains ? first : here);
    model_.put(other, gains ? second : there);
    return gains;
  }

  OverlapModel<Team>& model_;
  const SqueezeTask& task_;
  const Turns* turns_;
  SqueezeState& state_;
};

}  // namespace trimpack::kernels
