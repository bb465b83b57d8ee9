// Greedy constructions whose recipes are bred: each worker mutates its recipe, favours the pieces that
// were left over last time, and keeps the change unless it does worse.
#include <utility>

#include "starts/workshop.hpp"
#include "util/parallel.hpp"

namespace trimpack::starts {
namespace {

class Breeder {
 public:
  explicit Breeder(const Workshop& workshop)
      : recipe(workshop.recipe), goal_(whole_load(workshop.instance)) {}

  void work(const Workshop& workshop, const Round& round, Random random) {
    Allowance allowance(round);
    if (workshop.is_outdone(goal_)) aim(workshop, random);
    do {
      Recipe trial = recipe;
      if (score_ > -infinity) vary(trial, random);
      // The first load has the whole hold. Built from one corner, it is fairly compact all the same.
      if (std::exchange(first_try_, false)) trial.both_ends = {false, false, false};
      const Builder builder(workshop.instance, workshop.catalog, trial, goal_);
      Stowage load = builder.begin();
      builder.finish(load, {}, *round.stop);
      allowance.spend(10'000 + load.work + 100 * std::ssize(workshop.catalog.blocks));
      const Appraisal appraisal = appraise(builder, load);
      const bool improved = findings.offer(load, appraisal);
      if (appraisal.score >= score_) {
        if (score_ > -infinity) recipe = std::move(trial);
        score_ = appraisal.score;
        left_ = load.left;
      }
      if (appraisal.reached && appraisal.excess == 0 && (improved || ++successes_ > 3)) {
        improved ? bite_.succeeded() : bite_.failed();
        aim(workshop, random);
      } else if (++failures_ > patience_) {
        patience_ = std::min(2 * patience_, most_patience);
        bite_.failed();
        aim(workshop, random);
      }
    } while (allowance.remains());
  }

  Recipe recipe;
  Findings findings;

 private:
  /// Failures before a frame is given up. It starts at one, since the first frames are mere guesses.
  static constexpr int most_patience = 32;

  void vary(Recipe& trial, Random& random) const {
    if (random.chance(0.5)) trial.mutate(random);
    if (random.chance(0.3)) return trial.mutate(random);
    const double share = random.uniform();
    for (std::size_t i = 0; i < left_.size(); ++i) {
      if (left_[i] > 0 && random.chance(share))
        trial.favour[i] = std::min(1e3, trial.favour[i] * random.uniform(1, 2));
    }
  }

  void aim(const Workshop& workshop, Random& random) {
    const Draft& shared = workshop.best();
    goal_ = workshop.next_goal(shared.rank.better_than(findings.valid.rank) ? shared : findings.valid,
                               bite_.share(), random);
    score_ = -infinity;
    failures_ = 0;
    successes_ = 0;
  }

  Goal goal_;
  double score_ = -infinity;
  std::vector<int> left_;
  Bite bite_;
  bool first_try_ = true;
  int failures_ = 0;
  int successes_ = 0;
  int patience_ = 1;
};

class Greedy final : public Generator {
 public:
  explicit Greedy(std::shared_ptr<Workshop> workshop) : workshop_(std::move(workshop)) {}

  [[nodiscard]] std::string_view name() const override { return "greedy"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    return is_compacting(elites) ? 1 : 0.3;
  }

  std::vector<Start> propose(const Round& round) override {
    breeders_.resize(round.workers, Breeder(*workshop_));
    parallel_for(round.threads, round.workers,
                 [&](int n) { breeders_[n].work(*workshop_, round, round.worker_stream(n)); });
    std::vector<Start> starts;
    for (Breeder& breeder : breeders_) {
      if (breeder.findings.valid.rank.better_than(best_)) {
        best_ = breeder.findings.valid.rank;
        workshop_->recipe = breeder.recipe;
      }
      workshop_->publish(breeder.findings, round, starts);
    }
    return starts;
  }

 private:
  std::shared_ptr<Workshop> workshop_;
  std::vector<Breeder> breeders_;
  Rank best_;
};

}  // namespace

std::unique_ptr<Generator> make_greedy(std::shared_ptr<Workshop> workshop) {
  return std::make_unique<Greedy>(std::move(workshop));
}

}  // namespace trimpack::starts
