// What the stages that nest discs on one back end have in common: the nest to beat, and how nests are made.
#pragma once

#include "hold/discs/hopper.hpp"
#include "search/start.hpp"

namespace trimpack::stages {

/// A nest, judged as if it had been pushed to its target.
struct JudgedNest {
  discs::Nest nest;
  Layout layout;
  Tally tally;
  Rank merit;  ///< This is its rank, less what it is outside the balance window.
};

class NestContext {
 public:
  /// A descent may have up to so many bodies.
  NestContext(const blocks::Catalog& catalog, std::size_t most_bodies);

  /// Returns the share of the cargo's volume that is loose discs.
  [[nodiscard]] double share_of_discs() const { return volume_of_discs_ / instance.volume; }
  [[nodiscard]] bool has_only_discs() const { return volume_of_others_ == 0; }
  [[nodiscard]] double volume_of_others() const { return volume_of_others_; }

  /// Returns the frame that would be best if towers covered this share of its floor. It is as long as the
  /// hold.
  [[nodiscard]] Vec3 ideal_frame(double cover) const;
  /// Returns a recipe for a frame whose other choices are random.
  [[nodiscard]] static discs::Recipe varied_recipe(const Vec3& frame, Random& random);
  /// Nests the discs that a base has left. With none, the base is the cargo that is already loaded.
  [[nodiscard]] JudgedNest build(std::shared_ptr<const Layout> base, const discs::Recipe& recipe,
                                 Random& random) const;
  [[nodiscard]] JudgedNest judge(discs::Nest nest) const;
  /// Returns a chain that goes on from a nest, unless there is none to move or too much is in the way.
  [[nodiscard]] std::unique_ptr<discs::Hopper> hopper_from(const discs::Nest& nest, bool scatters,
                                                           Random random) const;
  /// Returns the start of a trajectory, rearranged for its balance.
  [[nodiscard]] Start start_from(const JudgedNest& nest, std::int64_t index, Random random) const;

  [[nodiscard]] const JudgedNest& best() const { return best_; }
  void offer(JudgedNest nest);
  /// Returns a start for the best nest, if that has not been handed on before.
  std::vector<Start> publish(Round& round);

  const Instance& instance;
  const discs::Stacker stacker;

 private:
  std::shared_ptr<const Layout> fixed_cargo_;
  std::size_t most_bodies_;
  double volume_of_discs_ = 0;
  double volume_of_others_ = 0;  ///< The volume of the other loose cargo.
  JudgedNest best_;
  bool is_news_ = false;
};

/// Runs a batch of descents, and counts its work.
void run_descents(std::vector<Descent>& jobs, Round& round);

}  // namespace trimpack::stages
