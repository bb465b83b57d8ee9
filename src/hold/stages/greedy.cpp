// Greedy constructions whose settings are bred. Each batch changes the preferences, and each of its jobs the
// weights and the frame. The settings of the best load so far are the parents of the next batch.
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Greedy final : public HoldStage {
 public:
  explicit Greedy(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "greedy"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (context_.has_steered_beam) return 0;
    return context_.whole_share() * (is_compacting(elites) ? context_.instance.tuning.shares.greedy_compacting
                                                           : context_.instance.tuning.shares.greedy_filling);
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    do {
      breed(round);
    } while (round.has_time());
    return context_.publish(found_, round);
  }

 private:
  /// Enough to keep the lanes busy, and to be worth an index of its own.
  [[nodiscard]] int batch_size(const Round& round) const {
    if (job_work_ == 0) return std::min(round.lanes, tuning_.most_first_loads);
    const auto wanted =
        std::min<std::int64_t>(tuning_.index_costs * blocks::index_work(context_.catalog) / job_work_, 4096);
    return kernels::round_up(std::max(static_cast<int>(wanted), 1), round.lanes);
  }

  /// Changes them at random, and favours the pieces that were left over.
  [[nodiscard]] blocks::Preferences varied_preferences(Random& random) const {
    blocks::Preferences varied = context_.preferences;
    if (job_work_ == 0) return varied;
    if (random.chance(0.7)) varied.mutate(random);
    const double share = random.uniform(-0.3, 1);
    for (std::size_t kind = 0; kind < loaded_.size(); ++kind) {
      if (loaded_[kind] < context_.instance.kinds[kind].loadable() && random.chance(share))
        varied.favour[kind] = std::min(1e3, varied.favour[kind] * random.uniform(1, 2));
    }
    return varied;
  }

  [[nodiscard]] kernels::Weights varied_weights(int n, Random& random) const {
    kernels::Weights varied = random.chance(0.3)
                                  ? usual_weights(context_.instance, context_.best().rank.complete())
                                  : context_.weights;
    // The first load has the whole hold. Built from one corner, it is fairly compact all the same.
    if (job_work_ == 0 && n == 0) varied.both_ends = {false, false, false};
    for (int changes = n == 0 ? 0 : 1 + random.below(3); changes > 0; --changes) mutate(varied, random);
    varied.noise = n > 1 && random.chance(0.5) ? static_cast<float>(random.uniform()) : 0;
    return varied;
  }

  void breed(Round& round) {
    Random& random = round.random;
    const BuiltLoad rival = context_.best();
    const auto selection =
        context_.select(varied_preferences(random), context_.pieces_to_beat(rival, random));
    std::vector<Construction> jobs;
    std::optional<Goal> goal;
    for (int n = 0, count = batch_size(round); n < count; ++n) {
      if (n % tuning_.jobs_in_a_frame == 0 || count <= tuning_.jobs_in_a_frame) {
        const double step = step_.share() * random.uniform(0.5, 2);
        goal.emplace(context_.catalog, selection, context_.frame_to_beat(rival, *selection, step, random),
                     rival.tally);
      }
      jobs.push_back(goal->job(varied_weights(n, random), random));
    }
    const std::int64_t before = round.work;
    round.run(jobs);
    job_work_ = 1 + (round.work - before) / std::ssize(jobs);
    learn_from(jobs, *selection);
  }

  void learn_from(std::vector<Construction>& jobs, const Selection& selection) {
    const auto end = jobs.begin() + std::min<std::ptrdiff_t>(tuning_.most_judged, std::ssize(jobs));
    std::ranges::partial_sort(jobs, end, std::greater<>(),
                              [](const Construction& job) { return job.result.score; });
    bool improved = false;
    for (auto job = jobs.begin(); job != end && job->has_load(); ++job) {
      if (job != jobs.begin() && job->result.score <= kernels::complete_score) break;
      const BuiltLoad load = judge(context_.catalog, std::move(job->best));
      improved = context_.offer(load) || improved;
      if (job == jobs.begin()) loaded_ = blocks::counts_in(context_.catalog, *load.placements);
      if (!found_.offer(load)) continue;
      context_.preferences = selection.preferences;
      context_.weights = job->task.weights;
      context_.weights.noise = 0;
    }
    improved ? step_.succeeded() : step_.failed();
  }

  BuildContext& context_;
  const GreedyTuning& tuning_ = context_.instance.tuning.greedy;
  /// How many pieces of each kind the best job of the last batch has loaded.
  std::vector<int> loaded_;
  std::int64_t job_work_ = 0;
  ShrinkStep step_{context_.instance.tuning.frames};
  BestLoads found_;
};

}  // namespace

std::unique_ptr<HoldStage> make_greedy(BuildContext& context) { return std::make_unique<Greedy>(context); }

}  // namespace trimpack::stages
