// One pass of beam search over greedy roll-outs (BSG), from the empty frame to finished loads. A partial load
// is judged by the load that greedy construction makes of it.
//
// Levels follow each other, so more lanes cannot make a pass shorter by width alone. With a stride, a batch
// covers several levels: it tries the other moves at each of the next places of a node's own roll-out.
#pragma once

#include "hold/stages/goal.hpp"

namespace trimpack::stages {

/// A job's roll-outs share the work of putting its start back, but lanes must not wait for a few long jobs.
inline int roll_outs_in_a_job(int roll_outs, const Round& round) {
  return std::max(1, roll_outs / (round.tuning.beam.jobs_for_a_lane * round.lanes));
}

/// The longest stride that loses little against none, for a pass of so many moves.
inline int stride_for(const BeamTuning& tuning, std::size_t moves) {
  const double count = static_cast<double>(moves) + 1;
  const double batches = tuning.fewest_batches + tuning.batches_times_moves / count;
  return std::max(1, static_cast<int>(std::lround(count / batches)));
}

/// The stride with which a pass of this width has about a roll-out for each lane.
inline int stride_to_fill(double lanes, double width) {
  return std::max(1, static_cast<int>(lanes / (width * width) + 0.25));
}

class BeamPass {
 public:
  /// It makes about `width`² roll-outs on each level, and on a wide back end more of them towards its end.
  BeamPass(Goal goal, const kernels::Weights& weights, double width, int stride, const Round& round);

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] bool is_over() const { return nodes_.empty(); }
  /// Returns the roll-outs of its next batch. Those that have to share a job count as one.
  [[nodiscard]] int roll_outs() const;
  /// The most promising partial load.
  [[nodiscard]] std::span<const kernels::PlacedBlock> leader() const { return nodes_.front().decided(); }

  /// Appends the jobs of the next batch, each with at most so many roll-outs.
  void propose(int most_in_a_job, Random& random, std::vector<Construction>& jobs) const;
  /// Goes deeper. Returns the job with the best load, if that is the best of the pass.
  Construction* advance(std::span<Construction> jobs);
  /// Goes on in a smaller frame. Each node goes back to its last move before one that sticks out.
  void move_to(Goal goal);
  void end() { nodes_.clear(); }

 private:
  struct Node {
    /// The node's moves. With a stride, the moves of its roll-out follow them.
    std::shared_ptr<const PlacedBlocks> moves;
    std::size_t depth = 0;
    float score = no_score;  ///< The score of its roll-out, if that was made in the present frame.

    [[nodiscard]] std::span<const kernels::PlacedBlock> decided() const {
      return std::span(*moves).first(depth);
    }
  };

  [[nodiscard]] int branches() const;
  /// How many levels of a node the next batch covers.
  [[nodiscard]] int levels(const Node& node) const;
  /// A job whose load scores no more than this need not send it back.
  [[nodiscard]] float score_to_beat() const;
  [[nodiscard]] int sharing_for(const Node& leader) const;
  [[nodiscard]] Node child_of(const Construction& job, const kernels::Branch& branch) const;

  const BeamTuning* tuning_;
  Goal goal_;
  kernels::Weights weights_;
  int branches_;
  std::size_t most_nodes_;
  int stride_;
  bool broadens_;
  /// How many roll-outs share a job. The pass keeps so many times its usual number of nodes.
  int sharing_ = 1;
  std::vector<Node> nodes_;
  float best_score_ = no_score;
};

}  // namespace trimpack::stages
