// The trajectories of `multistart` on a load. Each is a short search of its own: a random construction, and
// then ruin and recreate, in ever smaller frames once everything is in. It draws on its own random stream and
// counts its work, so it owes nothing to any other, to the batch that it is in, or to the back end.
#include "hold/blocks/block_index.hpp"
#include "hold/stages/chain.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class ShortSearch {
 public:
  /// Small loads take more frames to get as compact, and have the time for them.
  static int jobs(const Instance& instance) {
    return std::clamp(2000 / std::max(instance.pieces, 1), 32, 64);
  }

  ShortSearch(const blocks::Catalog& catalog, const std::shared_ptr<const Selection>& selection,
              Random random)
      : catalog_(&catalog),
        selection_(selection),
        random_(random),
        chain_(Goal(catalog, selection, catalog.instance.room, {}), nullptr) {
    for (float& pace : weights_.pace) pace = static_cast<float>(std::exp(random_.uniform(-1, 1)));
  }

  Construction next_job() {
    const double pieces = catalog_->instance.pieces;
    Construction job =
        chain_.job(catalog_->instance.tuning.ruin, weights_,
                   std::min(catalog_->instance.tuning.restart.most_work_in_a_job,
                            catalog_->instance.tuning.restart.work_for_a_pair * pieces * pieces),
                   random_);
    job.task.enough = kernels::complete_score;
    return job;
  }

  void advance(Construction& job) {
    seconds_ += job.seconds;
    jobs_done_ += job.finished() ? 1 : 0;
    if (chain_.advance({&job, 1})) found_.offer(last_ = judge(*catalog_, chain_.load()));
    const BuiltLoad& best = found_.balanced();
    if (!best.rank.complete()) return;
    weights_ = usual_weights(catalog_->instance, true);
    if (chain_.is_complete()) {
      step_.succeeded();
    } else if (++failures_ % catalog_->instance.tuning.restart.patience == 0) {
      step_.failed();
    } else {
      return;
    }
    const Tally& load = best.tally;
    const bool starts_afresh = load.volume < catalog_->instance.tuning.restart.sparse * load.extent(0) *
                                                 load.extent(1) * load.extent(2) ||
                               step_.share() > 0.1;
    const Box frame =
        tighter_frame(*catalog_, load, selection_->least, step_.share(), Proportions::varied, random_);
    chain_ = starts_afresh ? Chain(Goal(*catalog_, selection_, frame, load), nullptr)
                           : Chain(Goal(*catalog_, selection_,
                                        around_corner(catalog_->instance, frame, load, random_), load),
                                   best.placements);
    failures_ = 0;
  }

  /// Returns the start for linearization, or nothing if the stop came before the first job.
  std::optional<Start> finish(std::int64_t index) {
    if (!last_.placements) return std::nullopt;
    const Stopwatch watch;
    // A load that holds more but misses the balance window goes first: settling will bring it inside.
    Start start = start_from(*catalog_, found_.take_news().back(), index, random_);
    start.seconds = seconds_ + watch.seconds();
    start.cut_short = jobs_done_ < jobs(catalog_->instance);
    return start;
  }

 private:
  const blocks::Catalog* catalog_;
  std::shared_ptr<const Selection> selection_;
  Random random_;
  kernels::Weights weights_;
  Chain chain_;
  ShrinkStep step_{catalog_->instance.tuning.frames};
  BestLoads found_;
  BuiltLoad last_;
  int failures_ = 0;
  double seconds_ = 0;
  int jobs_done_ = 0;
};

class Restart final : public HoldStage {
 public:
  explicit Restart(const blocks::Catalog& catalog)
      : catalog_(catalog),
        selection_(std::make_shared<Selection>(catalog, blocks::Preferences(catalog.instance),
                                               blocks::all_pieces(catalog.instance))) {}

  [[nodiscard]] std::string_view name() const override { return "restart"; }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    const std::vector<std::int64_t> indices = round.claim(round.batch);
    std::vector<ShortSearch> searches;
    searches.reserve(indices.size());
    for (const std::int64_t index : indices)
      searches.emplace_back(catalog_, selection_, round.stream_of(index));
    for (int turn = 0; turn < ShortSearch::jobs(catalog_.instance); ++turn) {
      std::vector<Construction> jobs;
      jobs.reserve(searches.size());
      for (ShortSearch& search : searches) jobs.push_back(search.next_job());
      round.run(jobs);
      for (std::size_t n = 0; n < jobs.size(); ++n) searches[n].advance(jobs[n]);
      if (round.stop()) break;
    }
    // Once time is up, only a few are worth the time to lay them out.
    std::vector<std::optional<Start>> finished(searches.size());
    round.on_host(finished.size(), [&](int n) {
      if (n < round.threads || !round.stop()) finished[n] = searches[n].finish(indices[n]);
    });
    std::vector<Start> starts;
    for (std::optional<Start>& start : finished) {
      if (start) starts.push_back(std::move(*start));
    }
    return starts;
  }

 private:
  const blocks::Catalog& catalog_;
  std::shared_ptr<const Selection> selection_;
};

}  // namespace

std::unique_ptr<HoldStage> make_restart(const blocks::Catalog& catalog) {
  return std::make_unique<Restart>(catalog);
}

}  // namespace trimpack::stages
