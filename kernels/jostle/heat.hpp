// The weights of guided local search: a fault that persists costs ever more, and all weights relax towards 1.
// A fault is named by a piece and by a second number, and its weight is found by hashing the two.
#pragma once

#include "kernels/jostle/workspace.hpp"

namespace trimpack::kernels {

class Heat {
 public:
  TRIMPACK_HD Heat(const JostleTask& task, const Workspace& space)
      : manner_(task.manner), heat_(space.heat()), fade_(space.common().fade) {}

  template <class Team>
  TRIMPACK_HD void clear(const Team& team) const {
    team.each(Workspace::heats, [&](int n) { heat_[n] = 0; });
    team.solo([&] { fade_ = 1; });
  }

  /// Lets all weights decay. That takes one multiplication, since a weight is 1 + fade·heat.
  template <class Team>
  TRIMPACK_HD void cool(const Team& team) const {
    const float fade = fade_ * manner_.cooling;
    // Before the heat overflows, the fade is folded into it.
    const bool folds = fade < 1e-20F;
    if (folds) team.each(Workspace::heats, [&](int n) { heat_[n] = heat_[n] > 1e17F ? heat_[n] * fade : 0; });
    team.solo([&] { fade_ = folds ? 1 : fade; });
  }

  /// Returns the weight of a fault.
  [[nodiscard]] TRIMPACK_HD float operator()(int piece, int fault) const {
    return 1 + fade_ * heat_of(piece, fault);
  }

  /// Raises the weight of a fault, and returns it. This is for one thread.
  [[nodiscard]] TRIMPACK_HD float warmed(int piece, int fault) const {
    constexpr float hottest = 1e5F;
    float& heat = heat_of(piece, fault);
    const float extra = lesser(manner_.growth * fade_ * heat + manner_.gain, hottest);
    heat = extra / fade_;
    return 1 + extra;
  }

 private:
  [[nodiscard]] TRIMPACK_HD float& heat_of(int piece, int fault) const {
    return heat_[static_cast<unsigned>((piece << 16) + fault) * 0x9E3779B1U /
                 (0x100000000U / Workspace::heats)];
  }

  const JostleManner& manner_;
  float* heat_;
  float& fade_;
};

}  // namespace trimpack::kernels
