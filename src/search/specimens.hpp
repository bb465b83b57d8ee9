// The layouts that a store keeps besides the best, to show the landscape of a run. Which ones they are does
// not depend on the order in which trajectories end.
#pragma once

#include "search/record.hpp"

namespace trimpack {

struct Specimen {
  Record record;
  std::int64_t family = 0;
  std::shared_ptr<const Layout> layout;
};

class Specimens {
 public:
  explicit Specimens(const Instance& instance);

  void offer(const Outcome& outcome);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  /// Returns the best layouts, with only one from each line of descent and from each optimum.
  [[nodiscard]] const std::vector<Specimen>& leaders() const { return leaders_; }
  /// Returns layouts that are drawn from all valid trajectories with equal chances.
  [[nodiscard]] const std::vector<Specimen>& drawn() const { return drawn_; }

 private:
  /// Makes room for a leader if it is better than those that it is akin to. Returns whether it is.
  bool displace_kin(const Outcome& outcome);

  const Instance& instance_;
  std::size_t capacity_;  ///< That of each list.
  std::vector<Specimen> leaders_;
  std::vector<Specimen> drawn_;
};

}  // namespace trimpack
