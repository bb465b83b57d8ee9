// The weights of guided local search: a pair that keeps overlapping costs ever more, and all weights relax
// towards 1. Only pairs that have met have one, so memory is linear in the boxes.
#pragma once

#include "kernels/squeeze/job.hpp"

namespace trimpack::kernels {

class PairWeights {
 public:
  static constexpr int slots = SqueezeTask::partners;

  /// `floats` has room for a row by box and for the slots, and `partners` for the slots.
  TRIMPACK_HD PairWeights(const SqueezeTask& task, float* floats, int* partners, float& fade)
      : boxes_(task.boxes), row_(floats), heat_(floats + task.stride()), partners_(partners), fade_(fade) {}

  template <class Team>
  TRIMPACK_HD void clear(const Team& team) const {
    team.each(boxes_, [&](int box) { row_[box] = 0; });
    team.each(slots * boxes_, [&](int n) {
      heat_[n] = 0;
      partners_[n] = boxes_;
    });
  }

  /// Lays out the weights of one box's pairs, or of none for −1, for of() to read.
  template <class Team>
  TRIMPACK_HD void focus(const Team& team, int box) {
    if (box == focus_) return;
    if (focus_ >= 0) write_row(team, focus_, 0);
    if (box >= 0) write_row(team, box, fade_);
    focus_ = box;
  }
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto of(const At& at) const {
    return 1.0F + at(row_);
  }
  [[nodiscard]] TRIMPACK_HD float with(int other) const { return 1 + row_[other]; }

  /// Lets the heat fade. It is called once in each pass, before any warm().
  template <class Team>
  TRIMPACK_HD void cool(const Team& team) {
    focus(team, -1);
    fade_ *= cooling;
    if (fade_ > 1e-20F) return;
    // Before the heat overflows, the fade is folded into it.
    team.each(slots * boxes_, [&](int n) { heat_[n] = heat_[n] > 1e17F ? heat_[n] * fade_ : 0; });
    fade_ = 1;
  }

  /// Raises one box's weight for another. A new partner takes the place of the coolest.
  template <class Team>
  TRIMPACK_HD void warm(const Team& team, int box, int other) const {
    float* const heat = heat_ + slots * box;
    int* const partners = partners_ + slots * box;
    const int key = team.least(slots, [&](const auto& at) {
      return (at(partners) == other ? -slots : bits_as<int>(at(heat)) & -slots) | at.index();
    });
    const int slot = key & (slots - 1);
    team.solo([&] {
      heat[slot] = lesser((key < 0 ? growth * heat[slot] : 0) + gain / fade_, hottest / fade_);
      partners[slot] = other;
    });
  }

 private:
  // In each pass, a pair that overlaps gains heat, and all heat fades. Much more would melt the layout.
  static constexpr float gain = 0.08F;
  static constexpr float growth = 1.07F;
  static constexpr float cooling = 0.977F;
  static constexpr float hottest = 1e6F;

  template <class Team>
  TRIMPACK_HD void write_row(const Team& team, int box, float scale) const {
    team.each(slots, [&](int n) {
      if (const int other = partners_[slots * box + n]; other < boxes_)
        row_[other] = scale * heat_[slots * box + n];
    });
  }

  int boxes_;
  float* row_;
  float* heat_;
  int* partners_;
  float& fade_;
  int focus_ = -1;
};

}  // namespace trimpack::kernels
