// Basin hopping on a nest. Each hop disturbs the towers, and a descent takes them to a local optimum again.
//
// One side of the hold gives way, so every descent ends without overlap. The chain keeps the hops that bring
// that side further in, and has a load once the side is back inside the hold.
#pragma once

#include "hold/discs/nest.hpp"
#include "hold/discs/plan_program.hpp"

namespace trimpack::discs {

class Hopper {
 public:
  /// The chain tries to get in one of the towers that are left over, or else makes the nest smaller. It moves
  /// up to so many towers. If it `scatters`, it forgets their places first. The nest must have a tower.
  Hopper(const Stacker& stacker, Nest nest, std::size_t most_mobile, bool scatters, kernels::Random random);

  [[nodiscard]] int bodies() const { return program_->bodies(); }
  [[nodiscard]] int hops() const { return hops_; }
  /// Returns whether the chain has done what it set out to, or has long stopped gaining.
  [[nodiscard]] bool is_spent() const;

  [[nodiscard]] Descent next_job();
  /// Takes in a finished job. Returns a nest if that is the chain's best, and fits the hold.
  std::optional<Nest> advance(const Descent& job);

 private:
  void choose_pulls();
  [[nodiscard]] Vec2 reach_of(std::span<const Vec2> centers) const;
  [[nodiscard]] bool keeps_the_rules(std::span<const Vec2> centers);
  [[nodiscard]] Vec2 random_place(std::size_t tower);
  [[nodiscard]] Vec2 hole_for(std::size_t tower);
  void swap_two(std::vector<Vec2>& centers);
  void shake(std::vector<Vec2>& centers);

  const Instance& instance_;
  const NestTuning& tuning_;
  kernels::Random random_;
  Nest rest_;                  ///< The nest without its mobile towers.
  std::vector<Tower> mobile_;  ///< They are sorted by radius.
  std::vector<Vec2> centers_;  ///< Where the chain has those now.
  Box region_;                 ///< The part of the floor in which they began.
  bool has_newcomer_ = false;
  bool scatters_;
  Vec2 pulls_{};
  std::optional<Floor> floor_;
  std::optional<PlanProgram> program_;
  double cost_ = infinity;
  double least_cost_ = infinity;
  int hops_ = 0;
  int last_gain_ = 0;
  bool has_fitted_ = false;
};

}  // namespace trimpack::discs
