// One pass of beam search over greedy roll-outs (BSG), from the empty frame to finished loads. A partial load
// is judged by the load that greedy construction makes of it.
//
// Levels follow each other, so more lanes cannot make a pass shorter by width alone. With a stride, a batch
// covers several levels: it tries the other moves at each of the next places of a node's own roll-out.
#pragma once

#include "strategies/goal.hpp"

namespace trimpack::strategies {

/// A job's roll-outs share the work of putting its start back, but lanes must not wait for a few long jobs.
inline int roll_outs_in_a_job(int roll_outs, int lanes) {
  constexpr int jobs_for_a_lane = 4;
  return std::max(1, roll_outs / (jobs_for_a_lane * lanes));
}

/// With this stride, a pass of so many moves takes about a dozen batches, and loses little against none.
inline int stride_for(std::size_t moves) {
  constexpr std::size_t batches = 11;
  return static_cast<int>(std::max<std::size_t>(1, (moves + batches / 2) / batches));
}

/// The stride with which a pass of this width has about a roll-out for each lane.
inline int stride_to_fill(double lanes, double width) {
  return std::max(1, static_cast<int>(lanes / (width * width) + 0.25));
}

class BeamPass {
 public:
  /// It makes about `width`² roll-outs on each level.
  BeamPass(Goal goal, const kernels::Weights& weights, double width, int stride);

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] bool is_over() const { return nodes_.empty(); }
  /// In its next batch.
  [[nodiscard]] int roll_outs() const;
  /// The most promising partial load.
  [[nodiscard]] std::span<const kernels::Placement> leader() const { return nodes_.front().decided(); }

  /// Appends the jobs of the next batch, each with at most so many roll-outs.
  void propose(int most_in_a_job, Random& random, std::vector<Construction>& jobs) const;
  /// Goes deeper. Returns the job with the best load, if that is the best of the pass.
  Construction* advance(std::span<Construction> jobs);
  /// Goes on in a smaller frame. Each node goes back to its last move before one that sticks out.
  void move_to(Goal goal);
  void end() { nodes_.clear(); }

 private:
  struct Node {
    std::shared_ptr<const Placements> moves;  ///< With a stride, those of its roll-out follow its own.
    std::size_t depth = 0;

    [[nodiscard]] std::span<const kernels::Placement> decided() const {
      return std::span(*moves).first(depth);
    }
  };

  [[nodiscard]] int branches() const;
  /// How many levels of a node the next batch covers.
  [[nodiscard]] int levels(const Node& node) const;
  [[nodiscard]] Node child_of(const Construction& job, const kernels::Branch& branch) const;

  Goal goal_;
  kernels::Weights weights_;
  int branches_;
  std::size_t most_nodes_;
  int stride_;
  std::vector<Node> nodes_;
  float best_score_ = no_score;
};

}  // namespace trimpack::strategies
