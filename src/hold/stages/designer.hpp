// Looks for the design of walls that suits a manifest, by small changes to the best so far.
#pragma once

#include "hold/stages/goal.hpp"
#include "hold/walls/design.hpp"

namespace trimpack::stages {

/// Its load has not been put back by the kernel yet, and may break a rule.
struct Draft {
  walls::Design design;
  double volume = infinity;  ///< The draft is made only of the most valuable cargo, up to this volume.
  BuiltLoad load;
};

class Designer {
 public:
  Designer(const blocks::Catalog& catalog, const blocks::Preferences& preferences);

  /// Makes so many drafts on the host. Returns whether one is the best so far.
  bool try_designs(int count, Round& round, Random& random);
  [[nodiscard]] const Draft& best() const { return best_; }
  /// The best draft, once the kernel has put it back and filled it up with what is left over.
  [[nodiscard]] BuiltLoad build(Round& round, Random& random) const;

 private:
  /// The best pieces, up to a volume and the payload.
  [[nodiscard]] std::vector<int> cargo_of(double volume) const;
  /// A draft takes the deepest pieces first, whatever they are worth. So it should have few more than it can
  /// take, unless all are worth the same, and more only widen its choice.
  [[nodiscard]] double cargo_volume(Random& random) const;
  [[nodiscard]] walls::Design first_design(Random& random) const;
  [[nodiscard]] walls::Design varied_design(Random& random) const;
  /// The frame of walls with the cross-section of a load of this size.
  [[nodiscard]] kernels::Cuboid frame_for(const Vec3& size, int along, const Tally& like) const;

  const blocks::Catalog& catalog_;
  const Instance& instance_;
  blocks::Preferences preferences_;
  blocks::Preferences::Choice choice_;
  std::vector<int> best_first_;  ///< The numbers of the kinds, with the best first.
  Point least_;
  Draft best_;
  int tried_ = 0;
};

}  // namespace trimpack::stages
