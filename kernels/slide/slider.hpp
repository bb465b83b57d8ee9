// Solves a sliding step exactly, with no limit on its stride.
//
// Lags and travels pass along the rows as shortest paths. Once the sides have moved in by q₀ and q₁, piece i
// may move by anything from max(q₀ − lag₀, −travel₀) to min(lag₁ − q₁, travel₁), and any one number that is
// clamped to those ranges keeps every row. Of all moves that shift the centre of gravity as far, that one is
// the least, weighed by mass. So three numbers are left to find, and each by a search along a line.
//
// The team has each(count, body), least(count, value) over doubles, sum(count, value) over 64-bit integers,
// and spread(memory, side, distances) for the shortest paths. None depends on the order of its work, so every
// team gets the same result bit for bit.
#pragma once

#include <array>

#include "kernels/slide/job.hpp"

namespace trimpack::kernels {

template <class Team>
class Slider {
 public:
  TRIMPACK_HD Slider(Team& team, const SlideTask& task, const SlideMemory& memory)
      : team_(team), task_(task), memory_(memory), precision_(1e-14 * task.length) {}

  TRIMPACK_HD void run() {
    find_limits();
    const double shift = best_shift();
    double lower = -2 * task_.length;
    double upper = lower;
    if (task_.extent_weight > 0) {
      // The load shrinks as evenly from both sides as the shift allows.
      const double most_upper = deepest_push<1>(-shift).depth;
      lower = lesser(deepest_push<0>(shift).depth, greater(shift + most_gain_ / 2, most_gain_ - most_upper));
      upper = lesser(most_upper, most_gain_ - lower);
    }
    const auto move = [&](int i, double drift) {
      return lesser(greater(drift, pushed<0>(i, lower)), -pushed<1>(i, upper));
    };
    double drift = shift;
    for (double low = -task_.length, high = task_.length; high - low > precision_; drift = (low + high) / 2) {
      const double excess = mean([&](int i) { return move(i, drift); }) - shift;
      if (std::abs(excess) <= precision_) break;
      (excess > 0 ? high : low) = drift;
    }
    team_.each(task_.pieces, [&](int i) { memory_.move()[i] = move(i, drift); });
  }

 private:
  struct Push {
    double depth = 0;
    double rate = 0;  ///< The rate at which the depth grows with the shift.
  };

  /// Weighed by mass, for values within twice the length. It is summed in fixed point.
  template <class Value>
  [[nodiscard]] TRIMPACK_HD double mean(const Value& value) const {
    const double scale = 0x1p60 / task_.length;
    const auto term = [&](int i) {
      return static_cast<std::int64_t>(memory_.weight()[i] * value(i) * scale);
    };
    return static_cast<double>(team_.sum(task_.pieces, term)) / scale;
  }

  /// The least that a piece moves away from a side that has come in so far.
  template <int Side>
  [[nodiscard]] TRIMPACK_HD double pushed(int i, double depth) const {
    return greater(depth - memory_.lag(Side)[i], -memory_.travel(Side)[i]);
  }

  TRIMPACK_HD void find_limits() {
    TRIMPACK_UNROLL
    for (int side = 0; side < 2; ++side) {
      team_.spread(memory_, side, memory_.lag(side));
      team_.spread(memory_, side, memory_.travel(side));
    }
    const auto least_sum = [&](const double* first, const double* second) {
      return team_.least(task_.pieces, [&](int i) { return first[i] + second[i]; });
    };
    most_gain_ = least_sum(memory_.lag(0), memory_.lag(1));
    most_depth_ = {least_sum(memory_.lag(0), memory_.travel(1)),
                   least_sum(memory_.lag(1), memory_.travel(0))};
  }

  /// How far a side can come in, if the centre of gravity may only move so far away from it. The shift that
  /// it forces is convex in its depth, so Newton's method comes down on the answer from above.
  template <int Side>
  [[nodiscard]] TRIMPACK_HD Push deepest_push(double shift) const {
    Push push{most_depth_[Side]};
    for (;;) {
      const double excess = mean([&](int i) { return pushed<Side>(i, push.depth); }) - shift;
      if (excess <= precision_) return push;
      const double carried = mean([&](int i) {
        return push.depth - memory_.lag(Side)[i] > -memory_.travel(Side)[i] ? task_.length : 0;
      });
      if (carried == 0) return push;
      push.rate = task_.length / carried;
      push.depth -= excess * push.rate;
    }
  }

  /// How fast the objective falls as the shift grows.
  [[nodiscard]] TRIMPACK_HD double descent_at(double shift) const {
    const Push lower = deepest_push<0>(shift);
    const Push upper = deepest_push<1>(-shift);
    const bool is_tight = lower.depth + upper.depth >= most_gain_ - 100 * precision_;
    return (is_tight ? 0 : task_.extent_weight * (lower.rate - upper.rate)) -
           2 * task_.stiffness * (shift - task_.aim);
  }

  /// The nearest to the aim, unless obstacles or contours make a small load and a balanced one conflict.
  [[nodiscard]] TRIMPACK_HD double best_shift() const {
    const double least = -mean([&](int i) { return memory_.travel(0)[i]; });
    const double most = mean([&](int i) { return memory_.travel(1)[i]; });
    const double low = clamped(task_.window_low, least, most);
    const double high = clamped(task_.window_high, least, most);
    double near = clamped(task_.aim, low, high);
    const double descent = descent_at(near);
    if (descent == 0) return near;
    for (double far = descent > 0 ? high : low; std::abs(far - near) > precision_;) {
      const double middle = (near + far) / 2;
      (descent_at(middle) * descent > 0 ? near : far) = middle;
    }
    return near;
  }

  Team& team_;
  const SlideTask& task_;
  const SlideMemory& memory_;
  double precision_;
  /// The most that the extent can shrink, which is the slack of the tightest chain from end to end.
  double most_gain_ = 0;
  std::array<double, 2> most_depth_{};
};

}  // namespace trimpack::kernels
