// Ruin and recreate: each worker empties a region of its load and fills it again, and now and then accepts
// a worse result. Once everything is in, it shrinks the frame and goes on.
#include "starts/workshop.hpp"
#include "util/parallel.hpp"

namespace trimpack::starts {
namespace {

class Rebuilder {
 public:
  void work(const Workshop& workshop, const Round& round, Random random) {
    Allowance allowance(round);
    if (lags(workshop, findings.valid)) builder_.reset();
    do {
      if (!builder_ || failures_ > rebuild_patience) adopt(workshop, random);
      Stowage load = builder_->begin();
      builder_->restore(load, score_ > -infinity ? survivors(random) : bricks_);
      builder_->finish(load, {random.uniform(0, most_noise), random.bits()}, *round.stop);
      allowance.spend(load.work + 1000);
      const Appraisal appraisal = appraise(*builder_, load);
      const bool improved = findings.offer(load, appraisal);
      const double temperature = warmth / std::max(load.tally.pieces, 1);
      if (appraisal.score >= score_ + temperature * std::log(random.uniform())) {
        bricks_ = std::move(load.bricks);
        score_ = appraisal.score;
      }
      ++failures_;
      if (appraisal.score > top_score_) {
        top_score_ = appraisal.score;
        failures_ = 0;
      }
      if (appraisal.reached && improved) aim(workshop, findings.valid, random);
    } while (allowance.remains());
  }

  Findings findings;

 private:
  /// Tries without a new high score before the worker starts over.
  static constexpr int rebuild_patience = 500;
  static constexpr double most_noise = 0.8;
  /// The temperature, in mean pieces lost.
  static constexpr double warmth = 0.05;
  /// Small, so that most of the load survives the shrinking.
  static constexpr double rebuild_bite = 0.02;
  /// A load that is this far behind the best is dropped.
  static constexpr double most_lag = 0.01;
  /// The mean number of bricks that are taken out.
  static constexpr double ruin_size = 8;

  static bool lags(const Workshop& workshop, const Draft& draft) {
    return workshop.best().rank.less(most_lag).better_than(draft.rank);
  }

  /// Starts over from one of the best loads.
  void adopt(const Workshop& workshop, Random& random) {
    const std::vector<Draft>& drafts = workshop.drafts();
    const auto rivals =
        std::ranges::count_if(drafts, [&](const Draft& draft) { return !lags(workshop, draft); });
    const Draft& shared = drafts.empty() ? workshop.best() : drafts[random.below(1 + random.below(rivals))];
    if (shared.rank.better_than(findings.valid.rank) || (findings.valid.index >= 0 && random.chance(0.5)))
      findings.valid = shared;
    builder_.reset();
    aim(workshop, findings.valid, random);
  }

  void aim(const Workshop& workshop, const Draft& from, Random& random) {
    Goal goal = workshop.next_goal(from, rebuild_bite, random);
    // The frame keeps one corner of the load, so that most of the load stays inside.
    for (int k = 0; k < 3 && from.tally.pieces > 0; ++k) {
      const double size = goal.frame.size(k);
      const Box& room = workshop.instance.room;
      const bool keep_low = k == 2 || random.chance(0.5);
      goal.frame.low[k] = Interval{room.low[k], room.high[k] - size}.clamp(
          keep_low ? from.tally.low[k] : from.tally.high[k] - size);
      goal.frame.high[k] = goal.frame.low[k] + size;
    }
    if (builder_ && builder_->goal().counts == goal.counts) {
      builder_->set_frame(goal.frame);
    } else {
      builder_.emplace(workshop.instance, workshop.catalog, workshop.recipe.plain(workshop.instance),
                       std::move(goal));
    }
    bricks_ = from.bricks;
    score_ = top_score_ = -infinity;
    failures_ = 0;
  }

  /// All but the bricks nearest to a random place, or to a random line or plane through it.
  [[nodiscard]] std::vector<Brick> survivors(Random& random) const {
    std::vector<Brick> bricks = bricks_;
    if (bricks.empty()) return bricks;
    const Box& frame = builder_->goal().frame;
    Vec3 place{};
    Vec3 weight{};
    for (int k = 0; k < 3; ++k) {
      place[k] = frame.low[k] + frame.size(k) * std::clamp(random.uniform(-0.2, 1.2), 0.0, 1.0);
      weight[k] = std::exp(random.uniform(-2, 2));
    }
    const auto distance = [&](const Brick& brick) {
      double sum = 0;
      for (int k = 0; k < 3; ++k) sum += weight[k] * std::pow(brick.box.middle(k) - place[k], 2);
      return sum;
    };
    const auto ruined = std::min(
        std::ssize(bricks), 1 + static_cast<std::ptrdiff_t>(-ruin_size * std::log(1 - random.uniform())));
    std::ranges::nth_element(bricks, bricks.end() - ruined, std::greater<>(), distance);
    bricks.erase(bricks.end() - ruined, bricks.end());
    return bricks;
  }

  std::optional<Builder> builder_;
  std::vector<Brick> bricks_;
  double score_ = -infinity;
  double top_score_ = -infinity;
  int failures_ = 0;
};

class Rebuild final : public Generator {
 public:
  explicit Rebuild(std::shared_ptr<Workshop> workshop) : workshop_(std::move(workshop)) {}

  [[nodiscard]] std::string_view name() const override { return "rebuild"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    return elites.empty() ? 0 : 0.5;
  }

  std::vector<Start> propose(const Round& round) override {
    rebuilders_.resize(round.workers);
    parallel_for(round.threads, round.workers,
                 [&](int n) { rebuilders_[n].work(*workshop_, round, round.worker_stream(n)); });
    std::vector<Start> starts;
    for (Rebuilder& rebuilder : rebuilders_) workshop_->publish(rebuilder.findings, round, starts);
    return starts;
  }

 private:
  std::shared_ptr<Workshop> workshop_;
  std::vector<Rebuilder> rebuilders_;
};

}  // namespace

std::unique_ptr<Generator> make_rebuild(std::shared_ptr<Workshop> workshop) {
  return std::make_unique<Rebuild>(std::move(workshop));
}

}  // namespace trimpack::starts
