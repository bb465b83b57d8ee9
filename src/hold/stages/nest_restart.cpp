// The trajectories of `multistart` on a load of discs. Each builds a nest at random, and makes a count of
// hops. It draws on its own random stream, so it owes nothing to any other.
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class NestRestart final : public HoldStage {
 public:
  explicit NestRestart(const NestContext& nests) : nests_(nests) {}

  [[nodiscard]] std::string_view name() const override { return "restart"; }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    const std::vector<std::int64_t> indices = round.claim(round.batch);
    std::vector<Trial> trials(indices.size());
    round.on_host(trials.size(), [&](int n) { trials[n] = begin(round.stream_of(indices[n])); });
    while (!round.stop() && hop(trials, round)) {
    }
    std::vector<Start> starts;
    for (std::size_t n = 0; n < trials.size(); ++n) {
      starts.push_back(nests_.start_from(trials[n].best, indices[n], trials[n].random));
      starts.back().cut_short = trials[n].goes_on();
    }
    return starts;
  }

 private:
  struct Trial {
    Random random;
    JudgedNest best;
    std::unique_ptr<discs::Hopper> hopper;
    int hops_left = 0;

    [[nodiscard]] bool goes_on() const { return hopper && hops_left > 0; }
  };

  [[nodiscard]] Trial begin(Random random) const {
    const Instance& instance = nests_.instance;
    Trial trial;
    for (const Vec3& frame : {nests_.ideal_frame(random.uniform(0.6, 0.9)), instance.room.size()}) {
      JudgedNest built = nests_.build(nullptr, NestContext::varied_recipe(frame, random), random);
      if (built.merit.better_than(trial.best.merit)) trial.best = std::move(built);
    }
    trial.hopper = nests_.hopper_from(trial.best.nest, false, {random.bits(), 0});
    if (trial.hopper)
      trial.hops_left = 1 + static_cast<int>(instance.tuning.nest.hops_of_a_restart * trial.hopper->bodies());
    trial.random = random;
    return trial;
  }

  /// Returns false if no trial has any hop left.
  bool hop(std::vector<Trial>& trials, Round& round) const {
    std::vector<Trial*> open;
    std::vector<Descent> jobs;
    for (Trial& trial : trials) {
      if (trial.goes_on()) jobs.push_back(open.emplace_back(&trial)->hopper->next_job());
    }
    run_descents(jobs, round);
    round.on_host(open.size(), [&](int n) {
      if (jobs[n].finished()) advance(*open[n], jobs[n]);
    });
    return !open.empty();
  }

  void advance(Trial& trial, const Descent& job) const {
    --trial.hops_left;
    if (auto nest = trial.hopper->advance(job)) {
      if (JudgedNest judged = nests_.judge(std::move(*nest)); judged.merit.better_than(trial.best.merit))
        trial.best = std::move(judged);
    }
    if (trial.hopper->is_spent())
      trial.hopper = nests_.hopper_from(trial.best.nest, false, {trial.random.bits(), 0});
  }

  const NestContext& nests_;
};

}  // namespace

std::unique_ptr<HoldStage> make_nest_restart(const NestContext& nests) {
  return std::make_unique<NestRestart>(nests);
}

}  // namespace trimpack::stages
