// Beam search over greedy roll-outs (BSG). A partial load is judged by the load that
// greedy construction makes of it. Each pass is wider than the last, and a pass may span many rounds.
#include "starts/workshop.hpp"
#include "util/parallel.hpp"

namespace trimpack::starts {
namespace {

class Beam final : public Generator {
 public:
  explicit Beam(std::shared_ptr<Workshop> workshop) : workshop_(std::move(workshop)) {}

  [[nodiscard]] std::string_view name() const override { return "beam"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    // Nothing else comes near it in filling a hold.
    return is_compacting(elites) ? 1 : 6;
  }

  std::vector<Start> propose(const Round& round) override {
    Random random = round.worker_stream(0);
    Allowance allowance(round);
    if (builder_ && workshop_->is_outdone(builder_->goal())) beam_.clear();
    do {
      if (beam_.empty()) begin_pass(random);
      allowance.spend(advance(round) / round.workers);
    } while (allowance.remains());
    std::vector<Start> starts;
    workshop_->publish(findings_, round, starts);
    return starts;
  }

 private:
  /// Each pass at filling the hold takes twice as long as the last. In compacting, more frames pay better.
  static constexpr double compact_widening = 1.1;
  static constexpr double widening = 1.4142;
  static constexpr double widest = 256;

  struct Child {
    std::size_t parent;
    Move move;
    Appraisal appraisal;
    std::uint64_t outcome = 0;  ///< Children whose roll-outs place the same pieces are likely the same.
    std::int64_t work = 0;
  };

  void begin_pass(Random& random) {
    const Instance& instance = workshop_->instance;
    const Draft& shared = workshop_->best();
    const Draft& best = shared.rank.better_than(findings_.valid.rank) ? shared : findings_.valid;
    Recipe recipe =
        best.rank.complete() && random.chance(0.5) ? workshop_->recipe : workshop_->recipe.plain(instance);
    if (width_ >= widest) {
      width_ = 1;
      ++cycles_;
    }
    for (int n = std::min(cycles_, 4); n > 0; --n) recipe.mutate(random);
    builder_.emplace(instance, workshop_->catalog, std::move(recipe),
                     workshop_->next_goal(best, bite_.share(), random));
    width_ *= best.rank.complete() ? compact_widening : widening;
    beam_ = {builder_->begin()};
    at_root_ = true;
  }

  /// One level deeper. Returns the work done.
  std::int64_t advance(const Round& round) {
    const auto width = static_cast<std::size_t>(std::ceil(width_));
    std::vector<Child> children;
    std::vector<Move> moves;
    for (std::size_t parent = 0; parent < beam_.size(); ++parent) {
      builder_->find_moves(beam_[parent], at_root_ ? width * width : width, {}, moves);
      for (const Move& move : moves) children.push_back({parent, move, {}});
    }
    at_root_ = false;
    parallel_for(children.size() > 2 ? round.threads : 1, static_cast<int>(children.size()), [&](int n) {
      if ((*round.stop)()) return;
      thread_local Stowage load;
      Child& child = children[n];
      roll_out(child, load, *round.stop);
      child.appraisal = appraise(*builder_, load);
      child.work = load.work;
      for (const int left : load.left) child.outcome = 1'000'003 * child.outcome + left;
    });
    std::ranges::stable_sort(children, std::greater<>(),
                             [](const Child& child) { return child.appraisal.score; });

    std::int64_t work = 10'000;
    for (const Child& child : children) work += child.work;
    if (report(children, *round.stop)) {
      children.clear();
      bite_.succeeded();
    } else if (children.empty()) {
      bite_.failed();
    }
    std::vector<Stowage> next;
    for (std::size_t n = 0; n < children.size() && next.size() < width; ++n) {
      const Child& child = children[n];
      if (n > 0 && child.outcome == children[n - 1].outcome &&
          child.appraisal.score == children[n - 1].appraisal.score)
        continue;
      builder_->apply(next.emplace_back(beam_[child.parent]), child.move);
    }
    beam_ = std::move(next);
    return work;
  }

  void roll_out(const Child& child, Stowage& load, const Stop& stop) const {
    load = beam_[child.parent];
    load.work = 0;
    builder_->apply(load, child.move);
    builder_->finish(load, {}, stop);
  }

  /// Offers the best roll-outs, made again since keeping all would cost more. Returns whether the goal is
  /// met.
  bool report(const std::vector<Child>& children, const Stop& stop) {
    const Child* valid = nullptr;
    const Child* near_miss = nullptr;
    for (const Child& child : children) {
      const Child*& best = child.appraisal.excess == 0 ? valid : near_miss;
      if (best == nullptr || child.appraisal.rank.better_than(best->appraisal.rank)) best = &child;
    }
    bool met = false;
    for (const Child* child : {valid, near_miss}) {
      if (child == nullptr || !child->appraisal.rank.better_than(findings_.valid.rank)) continue;
      Stowage load;
      roll_out(*child, load, stop);
      met = (findings_.offer(load, appraise(*builder_, load)) && child->appraisal.reached) || met;
    }
    if (met) width_ = std::max(1.0, width_ / compact_widening);
    return met;
  }

  std::shared_ptr<Workshop> workshop_;
  std::optional<Builder> builder_;
  std::vector<Stowage> beam_;
  Findings findings_;
  Bite bite_;
  double width_ = 1;
  int cycles_ = 0;
  bool at_root_ = false;
};

}  // namespace

std::unique_ptr<Generator> make_beam(std::shared_ptr<Workshop> workshop) {
  return std::make_unique<Beam>(std::move(workshop));
}

}  // namespace trimpack::starts
