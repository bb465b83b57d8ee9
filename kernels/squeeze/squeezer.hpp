// Shrink and separate: shrink the frame around a valid layout, and remove the overlap by guided local search.
// If that takes too long, a side gives a little and the search goes on from where it is, so the frame hovers
// at the size that can just be reached. It is written for a team of lanes, and its result does not depend on
// their number.
#pragma once

#include "kernels/squeeze/compactor.hpp"
#include "kernels/squeeze/relocator.hpp"

namespace trimpack::kernels {

template <class Team>
class Squeezer {
 public:
  TRIMPACK_HD Squeezer(const Team& team, const SqueezeTask& task, const SqueezeMemory& memory,
                       SqueezeState& state)
      : team_(team),
        task_(task),
        memory_(memory),
        state_(state),
        model_(team, task, memory, state),
        suspects_(memory.ints),
        is_suspect_(memory.ints + task.stride()) {}

  /// Works until the budget is spent, or for the passes that a slice of it takes.
  TRIMPACK_INLINE void run(std::int64_t slice) {
    const std::int64_t pause = state_.spent + slice;
    if (state_.frame[0] == 0) begin();
    while (!state_.done && state_.spent < pause) {
      warm_overlaps();
      if (state_.suspects == 0 || compacts()) {
        keep_if_best();
        shrink();
      } else if (task_.leaps.is_time_to_give_way(++state_.passes, patience)) {
        loosen();
      } else {
        separate();
      }
      if (++state_.spent >= task_.budget) state_.done = true;
    }
    model_.weights.focus(team_, -1);
  }

 private:
  // Steps double while shrinking succeeds within a few passes.
  static constexpr float largest_step = 0.02F;
  static constexpr float least_step = 0.003F;
  static constexpr float loosening_step = 0.002F;
  static constexpr int quick_passes = 3;
  /// Passes before a side gives. More make the frame hover tighter, and move less.
  static constexpr int patience = 2000;

  TRIMPACK_HD void begin() {
    copy(team_, task_.layout_floats(), memory_.best, memory_.floats);
    team_.each(task_.boxes, [&](int box) { is_suspect_[box] = 0; });
    model_.weights.clear(team_);
    state_.step = least_step;
    put_off_compaction();
  }

  TRIMPACK_HD void suspect(int box) {
    if (is_suspect_[box] != 0) return;
    team_.solo([&] {
      is_suspect_[box] = 1;
      suspects_[state_.suspects] = box;
    });
    ++state_.suspects;
  }

  /// Raises the weights of the pairs that overlap, and leaves just their boxes as suspects.
  TRIMPACK_PHASE void warm_overlaps() {
    model_.weights.cool(team_);
    int kept = 0;
    for (int n = 0; n < state_.suspects; ++n) {
      const int box = suspects_[n];
      bool overlaps = false;
      model_.for_overlaps(box, model_.spot_of(box), [&](int other, float /*overlap*/) {
        model_.weights.warm(team_, box, other);
        suspect(other);
        overlaps = true;
      });
      team_.solo([&] {
        is_suspect_[box] = overlaps ? 1 : 0;
        suspects_[kept] = box;
      });
      kept += overlaps ? 1 : 0;
    }
    state_.suspects = kept;
  }

  TRIMPACK_PHASE void separate() {
    constexpr int boxes_between_looks = 64;
    Relocator relocator(model_, task_, memory_.turns, state_);
    const int count = state_.suspects;
    for (int n = 0, first = state_.random.below(count); n < count; ++n) {
      suspect(relocator.relocate(suspects_[first + n < count ? first + n : first + n - count]));
      if (n % boxes_between_looks == boxes_between_looks - 1 && team_.is_interrupted()) return;
    }
  }

  /// Puts off the next compaction, so that compacting takes a quarter of the time at 30 boxes, and ever less
  /// at more.
  TRIMPACK_HD void put_off_compaction() {
    constexpr int pairs_for_a_line_search = 50;
    state_.next_compaction = state_.spent + std::int64_t{task_.boxes} * task_.boxes / pairs_for_a_line_search;
  }

  /// Sliding whole chains of boxes would take the local search many passes, and the frame's shape is
  /// arbitrary. So a layout that is nearly free of overlap is compacted, and taken if that is no larger than
  /// the frame.
  TRIMPACK_PHASE bool compacts() {
    constexpr int most_suspects = 8;
    if (state_.suspects > most_suspects + task_.boxes / 10 || state_.spent < state_.next_compaction)
      return false;
    put_off_compaction();
    const Compactor compactor(model_, task_, memory_);
    const Float3 extent{compactor.template compact<0>(), compactor.template compact<1>(),
                        compactor.template compact<2>()};
    const bool fits = extent[0] <= task_.most[0] && extent[1] <= task_.most[1] && extent[2] <= task_.most[2];
    if (!fits || cost_of(extent) >= greater(state_.best_cost, cost_of(state_.frame))) return false;
    compactor.move_boxes();
    team_.each(state_.suspects, [&](int n) { is_suspect_[suspects_[n]] = 0; });
    state_.suspects = 0;
    return true;
  }

  [[nodiscard]] TRIMPACK_HD float cost_of(const Float3& frame) const {
    return task_.weight[0] * frame[0] + task_.weight[1] * frame[1] + task_.weight[2] * frame[2];
  }

  template <class Length>
  [[nodiscard]] TRIMPACK_HD float longest(const Length& length) const {
    return real(-team_.least(task_.boxes, [&](const auto& at) { return -convert<int>(length(at)); }));
  }

  TRIMPACK_HD void keep_if_best() {
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float used = longest([&](const auto& at) { return at(model_.high(k)); });
      state_.frame[k] = task_.weight[k] == 0 ? greater(used, task_.most[k]) : used;
    }
    if (cost_of(state_.frame) > state_.best_cost) return;
    state_.best_cost = cost_of(state_.frame);
    copy(team_, task_.layout_floats(), memory_.floats, memory_.best);
  }

  /// Moves a random side by a share of its edge, but not past its limit. Returns whether any could move.
  TRIMPACK_HD bool move_a_side(float share, const Float3& limit, bool is_leap = false) {
    int axis = -1;
    float total = 0;
    float by = 0;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float play = limit[k] - state_.frame[k];
      if (task_.weight[k] == 0 || share * play <= 0) continue;
      const float part = task_.weight[k] * state_.frame[k] / cost_of(state_.frame);
      const float odds = odds_of_side(part, share < 0, is_leap);
      total += odds;
      if (state_.random.uniform() * total > odds) continue;
      axis = k;
      const float length = std::ceil(std::fabs(share) * state_.frame[k]);
      by = share < 0 ? greater(-length, play) : lesser(length, play);
    }
    state_.passes = 0;
    if (axis >= 0) move_side(axis, by);
    return axis >= 0;
  }

  /// The boxes past a random plane go along with the side, so that the change is felt in one place.
  TRIMPACK_HD void move_side(int axis, float by) {
    float edge = 0;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      state_.frame[k] += k == axis ? by : 0;
      edge = k == axis ? state_.frame[k] : edge;
    }
    const float plane = state_.random.uniform() * edge;
    float* const low = model_.low(axis);
    float* const high = model_.high(axis);
    // A new overlap has a box that reaches across the plane, or is near it or a side.
    const float reach = std::fabs(by);
    team_.for_matches(
        task_.boxes,
        [&](const auto& at) {
          return ((at(low) < plane + reach) & (at(high) > plane - reach)) |
                 (at(low) + at(high) > 2 * plane ? at(low) + by < 0.0F : at(high) > edge);
        },
        [&](int box) {
          suspect(box);
          return true;
        });
    team_.each(task_.boxes, [&](int box) {
      const float length = high[box] - low[box];
      low[box] = clamped(low[box] + (low[box] + high[box] > 2 * plane ? by : 0), 0.0F, edge - length);
      high[box] = low[box] + length;
    });
  }

  /// Returns the frame that just holds each box by itself.
  [[nodiscard]] TRIMPACK_HD Float3 least_frame() const {
    Float3 least{};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k)
      least[k] = longest([&](const auto& at) { return at(model_.high(k)) - at(model_.low(k)); });
    return least;
  }

  TRIMPACK_HD void shrink() {
    state_.step = state_.passes < quick_passes ? lesser(2 * state_.step, largest_step)
                                               : greater(state_.step / 2, least_step);
    state_.done = !move_a_side(-state_.step, least_frame());
  }

  TRIMPACK_HD void loosen() {
    state_.step = least_step;
    task_.leaps.give_way(state_.random, loosening_step, [&](float share, bool is_leap) {
      move_a_side(share, share > 0 ? task_.most : least_frame(), is_leap);
    });
  }

  const Team& team_;
  const SqueezeTask& task_;
  SqueezeMemory memory_;
  SqueezeState& state_;
  OverlapModel<Team> model_;
  int* suspects_;
  int* is_suspect_;
};

}  // namespace trimpack::kernels
