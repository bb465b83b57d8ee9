#include "hold/stages/chain.hpp"

namespace trimpack::stages {

Construction Chain::completion(const kernels::Weights& weights, Random& random) const {
  Construction job = goal_.job(weights, random);
  job.start = load_;
  return job;
}

Construction Chain::job(const RuinTuning& tuning, const kernels::Weights& weights, double work,
                        Random& random) const {
  constexpr double most_work = 1 << 28;
  Construction job = completion(weights, random);
  job.task.weights.noise = static_cast<float>(random.uniform(0, tuning.most_noise));
  job.task.branches = tuning.branches;
  job.task.budget = static_cast<int>(std::clamp(work, 1.0, most_work));
  job.task.ruin_size = tuning.mean_blocks;
  job.task.temperature = tuning.warmth / static_cast<float>(std::max(job.index->scalars.pieces, 1));
  return job;
}

bool Chain::advance(std::span<Construction> jobs) {
  for (const Construction& job : jobs) failures_ += job.result.loads;
  Construction& best =
      *std::ranges::max_element(jobs, {}, [](const Construction& job) { return job.result.score; });
  if (!best.has_load()) return false;
  load_ = std::make_shared<PlacedBlocks>(std::move(best.best));
  if (best.result.score <= score_) return false;
  score_ = best.result.score;
  failures_ = 0;
  return true;
}

}  // namespace trimpack::stages
