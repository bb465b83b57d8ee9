// Shrink and separate: shrink the frame around a valid layout, and remove the overlap by guided local
// search. If that takes too long, a wall gives a little and the search goes on from where it is, so the
// frame hovers at the size that can just be reached. One source runs as SIMD loops on the CPU and as one
// thread block per layout on the GPU.
//
// Lengths are whole numbers held in floats, so contact is exact. Every thread of a team follows the same
// control flow with its own copy of the state, and sums keep their order, so the team's size does not
// change the result.
#pragma once

#include <array>

#include "kernels/choice.hpp"
#include "kernels/random.hpp"

namespace trimpack::kernels {

using Float3 = std::array<float, 3>;

/// The sizes that a box may be turned to.
struct Turns {
  int count = 0;
  std::array<Float3, 6> size{};
};

struct SqueezeTask {
  int boxes = 0;
  Float3 most{};            ///< The hold.
  Float3 weight{};          ///< Of each extent in the cost.
  float skin = 0;           ///< Added to every overlap, so that slight ones still cost something.
  std::int64_t budget = 0;  ///< Line searches.

  /// The length of every per-box array: a multiple of the widest selection mask.
  [[nodiscard]] TRIMPACK_HD int stride() const { return round_up(boxes + 1, 32); }
  /// A layout is the lower corners by axis, then the upper corners by axis.
  [[nodiscard]] TRIMPACK_HD int layout_floats() const { return 6 * stride(); }
  [[nodiscard]] TRIMPACK_HD int heat_floats() const { return boxes * stride(); }
  [[nodiscard]] TRIMPACK_HD int scratch_floats() const { return 5 * stride() + 32; }
  [[nodiscard]] TRIMPACK_HD int scratch_ints() const { return 2 * stride(); }
};

/// What a run carries from one slice of work to the next, besides its arrays.
struct SqueezeState {
  Random random;
  std::int64_t spent = 0;
  Float3 frame{};  ///< The bounding box being tried. Zero before the first slice.
  float best_cost = HUGE_VALF;
  float fade = 1;  ///< A pair's weight is 1 + fade·heat, so all weights decay in one multiplication.
  float bite = 0;  ///< The share of an edge that the next shrink takes.
  int passes = 0;  ///< Since a wall last moved.
  bool done = false;
};

struct SqueezeMemory {
  const Turns* turns = nullptr;
  float* best = nullptr;  ///< The valid layout to start from, and the result.
  float* layout = nullptr;
  float* heat = nullptr;
  float* scratch = nullptr;
  int* lists = nullptr;
};

template <class Team>
class Squeezer {
 public:
  TRIMPACK_HD Squeezer(Team& team, const SqueezeTask& task, const SqueezeMemory& memory,
                       const SqueezeState& state)
      : team_(team), task_(task), memory_(memory), state_(state), stride_(task.stride()) {}

  /// Works until the budget, or this slice of it, is spent.
  TRIMPACK_HD SqueezeState run(std::int64_t slice) {
    const std::int64_t pause = state_.spent + slice;
    if (state_.frame[0] == 0) {
      copy_layout(memory_.best, memory_.layout);
      team_.each(task_.heat_floats(), [&](int n) { memory_.heat[n] = 0; });
      state_.bite = least_bite;
    }
    while (!state_.done && state_.spent < pause) {
      const int crowded = heat_overlaps();
      if (crowded == 0) {
        keep_if_best();
        shrink();
      } else if (++state_.passes > patience) {
        loosen();
      } else {
        const int first = state_.random.below(crowded);
        for (int n = 0; n < crowded; ++n) relocate(crowded_list()[(first + n) % crowded]);
      }
      if (++state_.spent >= task_.budget) state_.done = true;
    }
    return state_;
  }

 private:
  // Bites double while shrinking succeeds within a few passes.
  static constexpr float largest_bite = 0.02F;
  static constexpr float least_bite = 0.002F;
  static constexpr int quick_passes = 3;
  /// Passes before a wall gives. More make the frame hover tighter, and move less.
  static constexpr int patience = 250;
  // In each pass, a pair that overlaps gains weight, and all weights relax towards 1.
  static constexpr float heat_gain = 0.25F;
  static constexpr float heat_growth = 0.05F;
  static constexpr float cooling = 0.97F;
  static constexpr float hottest = 1e6F;
  /// Line searches in one descent: one for each axis.
  static constexpr int descent = 3;

  struct Spot {
    Float3 low;
    Float3 size;
    float cost;
  };

  [[nodiscard]] TRIMPACK_HD float* low(int k) const { return memory_.layout + k * stride_; }
  [[nodiscard]] TRIMPACK_HD float* high(int k) const { return memory_.layout + (3 + k) * stride_; }
  [[nodiscard]] TRIMPACK_HD int* neighbour_list() const { return memory_.lists; }
  [[nodiscard]] TRIMPACK_HD int* crowded_list() const { return memory_.lists + stride_; }
  [[nodiscard]] TRIMPACK_HD float cost_of(const Float3& frame) const {
    return task_.weight[0] * frame[0] + task_.weight[1] * frame[1] + task_.weight[2] * frame[2];
  }
  [[nodiscard]] TRIMPACK_HD Spot spot_of(int box) const {
    Spot spot{{}, {}, HUGE_VALF};
    for (int k = 0; k < 3; ++k) {
      spot.low[k] = low(k)[box];
      spot.size[k] = high(k)[box] - low(k)[box];
    }
    return spot;
  }

  TRIMPACK_HD void copy_layout(const float* from, float* to) {
    team_.each(task_.layout_floats(), [=](int n) { to[n] = from[n]; });
    team_.sync();
  }

  TRIMPACK_HD void put(int box, const Spot& spot) {
    team_.sync();
    team_.each(3, [&](int k) {
      low(k)[box] = spot.low[k];
      high(k)[box] = spot.low[k] + spot.size[k];
    });
    team_.sync();
  }

  TRIMPACK_HD void keep_if_best() {
    for (int k = 0; k < 3; ++k) {
      const float used = -team_.least(task_.boxes, HUGE_VALF, [&](int i) { return -high(k)[i]; });
      state_.frame[k] = task_.weight[k] == 0 ? greater(used, task_.most[k]) : used;
    }
    if (cost_of(state_.frame) > state_.best_cost) return;
    state_.best_cost = cost_of(state_.frame);
    copy_layout(memory_.layout, memory_.best);
  }

  /// A random one of the axes that are `open`, or −1. A box of given volume costs least when all its edges
  /// cost the same, so the dearest edge is the likeliest to shrink, and the cheapest to grow.
  template <class Open>
  TRIMPACK_HD int choose_axis(bool shrinking, Open open) {
    int chosen = -1;
    float total = 0;
    for (int k = 0; k < 3; ++k) {
      if (task_.weight[k] == 0 || !open(k)) continue;
      const float share = task_.weight[k] * state_.frame[k] / cost_of(state_.frame);
      const float cubed = share * share * share;
      const float odds = shrinking ? cubed * cubed : 1 / (cubed * cubed + 1e-30F);
      total += odds;
      if (state_.random.uniform() * total <= odds) chosen = k;
    }
    return chosen;
  }

  [[nodiscard]] TRIMPACK_HD bool fits(const Float3& size) const {
    return size[0] <= state_.frame[0] && size[1] <= state_.frame[1] && size[2] <= state_.frame[2];
  }

  /// Moves the boxes past a random plane along with the wall, so that the change is felt in one place.
  TRIMPACK_HD void move_wall(int axis, float by) {
    const float plane = static_cast<float>(state_.random.uniform()) * state_.frame[axis];
    state_.frame[axis] += by;
    state_.passes = 0;
    team_.sync();
    for (int box = team_.rank(); box < task_.boxes; box += team_.size()) {
      const float length = high(axis)[box] - low(axis)[box];
      const float shift = low(axis)[box] + length / 2 > plane ? by : 0;
      low(axis)[box] = clamped(low(axis)[box] + shift, 0.0F, state_.frame[axis] - length);
      high(axis)[box] = low(axis)[box] + length;
    }
  }

  TRIMPACK_HD void shrink() {
    Float3 longest{};
    for (int k = 0; k < 3; ++k)
      longest[k] = -team_.least(task_.boxes, 0.0F, [&](int i) { return low(k)[i] - high(k)[i]; });
    const int axis = choose_axis(true, [&](int k) { return state_.frame[k] > longest[k]; });
    state_.done = axis < 0;
    if (state_.done) return;
    state_.bite = state_.passes < quick_passes ? lesser(2 * state_.bite, largest_bite)
                                               : greater(state_.bite / 2, least_bite);
    move_wall(axis, -lesser(std::ceil(state_.bite * state_.frame[axis]), state_.frame[axis] - longest[axis]));
  }

  TRIMPACK_HD void loosen() {
    const int axis = choose_axis(false, [&](int k) { return state_.frame[k] < task_.most[k]; });
    state_.bite = least_bite;
    state_.passes = 0;
    if (axis >= 0)
      move_wall(axis,
                lesser(std::ceil(least_bite * state_.frame[axis]), task_.most[axis] - state_.frame[axis]));
  }

  /// Raises the weights of overlapping pairs, lets the others decay, and lists the boxes that overlap.
  TRIMPACK_HD int heat_overlaps() {
    state_.fade *= cooling;
    // Before the heat overflows, the fade is folded into it.
    if (state_.fade < 1e-20F) {
      team_.sync();
      team_.each(task_.heat_floats(), [&](int n) {
        memory_.heat[n] = memory_.heat[n] > 1e17F ? memory_.heat[n] * state_.fade : 0;
      });
      state_.fade = 1;
    }
    const float fade = state_.fade;
    int* const crowded = neighbour_list();
    team_.sync();
    for (int box = team_.rank(); box < task_.boxes; box += team_.size()) {
      const Spot spot = spot_of(box);
      float* const heat = memory_.heat + box * stride_;
      const auto meets = [=, layout = memory_.layout, stride = stride_](int j) {
        return crosses(layout, stride, spot, 0, j) & crosses(layout, stride, spot, 1, j) &
               crosses(layout, stride, spot, 2, j);
      };
      crowded[box] = 0;
      Team::for_matches(task_.boxes, meets, [&](int j) {
        if (j == box) return;
        crowded[box] = 1;
        heat[j] = lesser((1 + heat_growth) * heat[j] + heat_gain / fade, hottest / fade);
      });
    }
    team_.sync();
    return team_.select(
        task_.boxes, [=](int box) { return static_cast<unsigned>(crowded[box] == 1); }, crowded_list());
  }

  TRIMPACK_HD static unsigned crosses(const float* layout, int stride, const Spot& spot, int k, int j) {
    return static_cast<unsigned>(layout[k * stride + j] < spot.low[k] + spot.size[k]) &
           static_cast<unsigned>(layout[(3 + k) * stride + j] > spot.low[k]);
  }

  /// Moves a spot along one axis to where its weighted overlap is least, and returns the overlap it had.
  /// The overlap is piecewise linear, so its minimum touches a wall or one of the boxes in the way.
  TRIMPACK_HD float line_search(int box, Spot& spot, int axis) {
    ++state_.spent;
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    const auto in_the_way = [=, layout = memory_.layout, stride = stride_](int j) {
      return crosses(layout, stride, spot, u, j) & crosses(layout, stride, spot, v, j) &
             static_cast<unsigned>(j != box);
    };
    const int count = team_.select(task_.boxes, in_the_way, neighbour_list());

    float* const from = memory_.scratch;
    float* const to = from + stride_;
    float* const price = to + stride_;
    float* const stops = price + stride_;
    const float length = spot.size[axis];
    const float last = state_.frame[axis] - length;
    const float skin = task_.skin;
    for (int n = team_.rank(); n < count; n += team_.size()) {
      const int j = neighbour_list()[n];
      const auto shared = [&](int k) {
        return lesser(spot.low[k] + spot.size[k], high(k)[j]) - greater(spot.low[k], low(k)[j]) + skin;
      };
      from[n] = low(axis)[j];
      to[n] = high(axis)[j];
      price[n] = shared(u) * shared(v) * (1 + state_.fade * memory_.heat[box * stride_ + j]);
      stops[3 + 2 * n] = greater(from[n] - length, 0.0F);
      stops[4 + 2 * n] = lesser(to[n], last);
    }
    if (team_.rank() == 0) {
      stops[0] = spot.low[axis];
      stops[1] = 0;
      stops[2] = last;
    }
    team_.sync();

    const Choice choice =
        team_.cheapest(3 + 2 * count, state_.random.bits(), stops, count, [=](float stop, int n) {
          const float shared = lesser(stop + length, to[n]) - greater(stop, from[n]);
          // Whole numbers: any overlap is at least 1, so this adds the skin without a branch.
          return price[n] * greater(lesser(shared + skin, shared * (1 + skin)), 0.0F);
        });
    spot.low[axis] = stops[choice.index];
    spot.cost = choice.cost;
    return choice.first_cost;
  }

  /// Line searches along one axis after the other, until the spot is free or two in a row gain nothing.
  TRIMPACK_HD void descend(int box, Spot& spot, int axis) {
    for (int n = 1, idle = 0; n <= descent && idle < 2 && spot.cost > 0; ++n) {
      const float before = spot.cost;
      line_search(box, spot, (axis + n) % 3);
      idle = spot.cost < before * 0.999F ? 0 : idle + 1;
    }
  }

  /// The box in any of its turns, near where it is or anywhere, and often against a wall.
  TRIMPACK_HD Spot random_spot(int box, const Spot& now) {
    Random& random = state_.random;
    const Turns& turns = memory_.turns[box];
    Spot spot{now.low, turns.size[random.below(turns.count)], HUGE_VALF};
    if (!fits(spot.size)) spot.size = now.size;
    const bool in_place = (spot.size[0] != now.size[0] || spot.size[1] != now.size[1]) && random.chance(0.5);
    for (int k = 0; k < 3; ++k) {
      const float last = state_.frame[k] - spot.size[k];
      const auto anywhere = static_cast<float>(random.uniform(-0.25, 1.25));
      spot.low[k] = clamped(in_place ? spot.low[k] : std::floor(anywhere * last), 0.0F, last);
    }
    return spot;
  }

  /// Tries, in turn, to free a box by sliding it, by putting it elsewhere, and by a swap.
  TRIMPACK_HD void relocate(int box) {
    Spot best = spot_of(box);
    const int axis = state_.random.below(3);
    if (line_search(box, best, axis) == 0) return;
    descend(box, best, axis);
    if (best.cost > 0) {
      Spot spot = random_spot(box, best);
      descend(box, spot, state_.random.below(3));
      if (spot.cost < best.cost) best = spot;
    }
    put(box, best);
    if (best.cost > 0) swap_with_alike(box, best);
  }

  /// Among a few boxes drawn at random, the one whose size is nearest without being the same.
  TRIMPACK_HD int most_alike(int box, const Float3& size) {
    constexpr int drawn = 12;
    int other = box;
    float least = HUGE_VALF;
    for (int n = 0; n < drawn; ++n) {
      const int candidate = state_.random.below(task_.boxes);
      float unlike = 0;
      for (int k = 0; k < 3; ++k) unlike += std::abs(high(k)[candidate] - low(k)[candidate] - size[k]);
      if (unlike > 0 && unlike < least) {
        other = candidate;
        least = unlike;
      }
    }
    return other;
  }

  [[nodiscard]] TRIMPACK_HD Spot centred_on(const Spot& place, const Float3& size) const {
    Spot spot{{}, size, HUGE_VALF};
    for (int k = 0; k < 3; ++k) {
      spot.low[k] =
          clamped(place.low[k] + std::floor((place.size[k] - size[k]) / 2), 0.0F, state_.frame[k] - size[k]);
    }
    return spot;
  }

  /// In a dense layout a large box finds no hole, and can only move by trading places.
  TRIMPACK_HD void swap_with_alike(int box, const Spot& here) {
    const int other = most_alike(box, here.size);
    if (other == box) return;
    const Spot there = spot_of(other);
    Spot probe = there;
    const float before = here.cost + line_search(other, probe, 0);
    Spot first = centred_on(there, here.size);
    Spot second = centred_on(here, there.size);
    put(other, second);
    descend(box, first, state_.random.below(3));
    if (first.cost < before) {
      put(box, first);
      descend(other, second, state_.random.below(3));
    }
    const bool gains = first.cost + second.cost < before;
    put(box, gains ? first : here);
    put(other, gains ? second : there);
  }

  Team& team_;
  const SqueezeTask task_;
  const SqueezeMemory memory_;
  SqueezeState state_;
  const int stride_;
};

}  // namespace trimpack::kernels
