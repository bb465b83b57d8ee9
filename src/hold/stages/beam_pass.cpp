#include "hold/stages/beam_pass.hpp"

#include <bit>

namespace trimpack::stages {

BeamPass::BeamPass(Goal goal, const kernels::Weights& weights, double width, int stride, const Round& round)
    : tuning_(&round.tuning.beam),
      goal_(std::move(goal)),
      weights_(weights),
      branches_(std::min(static_cast<int>(std::ceil(width)), tuning_->most_branches)),
      most_nodes_(static_cast<std::size_t>(std::ceil(width * width / branches_))),
      stride_(stride),
      broadens_(round.is_wide() && stride > 1),
      nodes_{{std::make_shared<PlacedBlocks>()}} {}

int BeamPass::branches() const {
  const bool at_root = nodes_.size() == 1 && nodes_[0].depth == 0;
  return at_root ? std::min(branches_ * static_cast<int>(most_nodes_), tuning_->most_first_moves) : branches_;
}

int BeamPass::levels(const Node& node) const {
  return std::clamp(static_cast<int>(node.moves->size() - node.depth), 1, stride_);
}

int BeamPass::roll_outs() const {
  int sum = 0;
  for (const Node& node : nodes_) sum += levels(node) * branches();
  return sum / sharing_;
}

float BeamPass::score_to_beat() const {
  if (stride_ == 1) return best_score_;
  const float worst = nodes_.back().score;
  if (!broadens_ || nodes_.size() < most_nodes_ || worst == no_score) return no_score;
  // Each node's own roll-out is made again, so a load that is far worse than all of those finds no place.
  return std::nextafter(worst - (nodes_.front().score - worst), no_score);
}

/// Late in a pass, most of a job is putting its start back, so further roll-outs from there cost little.
int BeamPass::sharing_for(const Node& leader) const {
  const double decided = static_cast<double>(leader.depth) + 0.5 * stride_;
  const double undecided = std::max(static_cast<double>(leader.moves->size()) - decided, 1.0);
  const double wanted = std::clamp<double>(tuning_->roll_out_for_replay * decided / undecided, 1, branches_);
  return static_cast<int>(std::bit_floor(static_cast<unsigned>(wanted)));
}

void BeamPass::propose(int most_in_a_job, Random& random, std::vector<Construction>& jobs) const {
  const float to_beat = score_to_beat();
  most_in_a_job *= sharing_;
  for (const Node& node : nodes_) {
    for (int level = 0; level < levels(node); ++level) {
      const auto moves = std::span(*node.moves).first(node.depth + level);
      const auto start = moves.size() == node.moves->size()
                             ? node.moves
                             : std::make_shared<PlacedBlocks>(moves.begin(), moves.end());
      // The best move leads to the node's own roll-out, which is made once.
      for (int first = level == 0 ? 0 : 1; first < branches(); first += most_in_a_job) {
        Construction& job = jobs.emplace_back(goal_.job(weights_, random));
        job.start = start;
        job.task.first_branch = first;
        job.task.branches = std::min(most_in_a_job, branches() - first);
        job.task.to_beat = to_beat;
      }
    }
  }
}

BeamPass::Node BeamPass::child_of(const Construction& job, const kernels::Branch& branch) const {
  const std::size_t depth = job.start->size() + 1;
  if (stride_ > 1) {
    // Levels that have been tried are left behind, wherever in them the child went its own way.
    const Node& parents = nodes_.front();
    return {std::make_shared<PlacedBlocks>(job.best),
            std::min(std::max(depth, parents.depth + levels(parents)), job.best.size()), branch.score};
  }
  auto moves = std::make_shared<PlacedBlocks>();
  moves->reserve(depth);
  moves->assign(job.start->begin(), job.start->end());
  moves->push_back(branch.move);
  return {std::move(moves), depth, branch.score};
}

Construction* BeamPass::advance(std::span<Construction> jobs) {
  struct Child {
    const Construction* job;
    const kernels::Branch* branch;
  };
  std::vector<Child> children;
  Construction* best = nullptr;
  for (Construction& job : jobs) {
    // Only a job's best roll-out comes back whole.
    for (const kernels::Branch& branch : job.branches) {
      if (stride_ == 1 || (job.has_load() && branch.score == job.result.score))
        children.push_back({&job, &branch});
    }
    if (job.result.score <= best_score_) continue;
    best_score_ = job.result.score;
    best = &job;
  }
  const auto outcome = [](const Child& child) {
    return std::pair(child.branch->score, child.branch->contents);
  };
  std::ranges::stable_sort(children, std::greater<>(), outcome);
  // Children whose roll-outs place the same pieces as well are likely the same.
  children.erase(std::ranges::unique(children, {}, outcome).begin(), children.end());
  if (broadens_ && !children.empty()) sharing_ = sharing_for(child_of(*children[0].job, *children[0].branch));
  children.resize(std::min(children.size(), most_nodes_ * sharing_));
  std::vector<Node> next;
  next.reserve(children.size());
  for (const auto& [job, branch] : children) next.push_back(child_of(*job, *branch));
  nodes_ = std::move(next);
  return best;
}

void BeamPass::move_to(Goal goal) {
  goal_ = std::move(goal);
  best_score_ = no_score;
  for (Node& node : nodes_) {
    node.moves = std::make_shared<PlacedBlocks>(node.moves->begin(),
                                                node.moves->begin() + goal_.moves_inside(*node.moves));
    node.depth = std::min(node.depth, node.moves->size());
    node.score = no_score;
  }
  // Loads can only be compared at about the same depth.
  const std::size_t deepest = std::ranges::max(nodes_, {}, &Node::depth).depth;
  std::erase_if(nodes_, [&](const Node& node) { return node.depth < deepest; });
  nodes_.erase(
      std::ranges::unique(nodes_, {}, [](const Node& node) -> const PlacedBlocks& { return *node.moves; })
          .begin(),
      nodes_.end());
}

}  // namespace trimpack::stages
