// Turns a layout with a little overlap into a valid one. As in linearization, each pair is kept apart on the
// axis on which it is furthest apart already. Every box then goes as low as those before it allow.
#pragma once

#include "kernels/squeeze/overlap.hpp"

namespace trimpack::kernels {

template <class Team>
class Compactor {
 public:
  TRIMPACK_HD Compactor(const OverlapModel<Team>& model, const SqueezeTask& task, const SqueezeMemory& memory)
      : team_(model.team()),
        model_(model),
        boxes_(task.boxes),
        rank_(memory.ints + 2 * task.stride()),
        order_(rank_ + task.stride()) {}

  /// Finds the boxes' places on one axis, and returns the extent that they take.
  template <int Axis>
  TRIMPACK_HD float compact() const {
    const float* const low = model_.low(Axis);
    const float* const high = model_.high(Axis);
    float* const place = model_.scratch(Axis);
    team_.each_lane(boxes_, [&](const auto& at) {
      const auto middle = at(low) + at(high);
      auto rank = at.all(0);
      for (int other = 0; other < boxes_; ++other)
        rank += low[other] + high[other] + (other < at.index() ? -0.5F : 0.0F) < middle ? at.all(1) : 0;
      at.store(rank_, rank);
      at.store(place, at.all(0.0F));
    });
    team_.each(boxes_, [&](int box) { order_[rank_[box]] = box; });
    float extent = 0;
    for (int n = 0; n < boxes_; ++n) {
      const int box = order_[n];
      const Spot spot = model_.spot_of(box);
      const float end = place[box] + spot.size[Axis];
      extent = greater(extent, end);
      team_.each_lane(boxes_, [&](const auto& at) {
        // Of two axes with the same gap, the lower wins.
        const auto gap = [&](int k) {
          return greater(at(model_.low(k)) - (spot.low[k] + spot.size[k]), spot.low[k] - at(model_.high(k))) -
                 0.25F * real(k);
        };
        const auto follows =
            (gap(Axis) > greater(gap((Axis + 1) % 3), gap((Axis + 2) % 3))) & (at(rank_) > n);
        at.store(place, follows ? greater(at(place), end) : at(place));
      });
    }
    return extent;
  }

  /// Moves the boxes to their places, once all axes have been compacted.
  TRIMPACK_HD void move_boxes() const {
    team_.each_lane(boxes_, [&](const auto& at) {
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        at.store(model_.high(k), at(model_.scratch(k)) + (at(model_.high(k)) - at(model_.low(k))));
        at.store(model_.low(k), at(model_.scratch(k)));
      }
    });
  }

 private:
  const Team& team_;
  const OverlapModel<Team>& model_;
  int boxes_;
  int* rank_;
  int* order_;
};

}  // namespace trimpack::kernels
