#include "hold/stow/along.hpp"

#include <cmath>

#include "hold/balance/piles.hpp"
#include "hold/balance/rearrange.hpp"
#include "hold/slide/prepare.hpp"
#include "search/planning.hpp"
#include "verify/verify.hpp"

namespace trimpack::stow {
namespace {

/// How far each pile goes along the hold.
using Moves = std::vector<double>;

/// A move that breaks a limit is cut to these shares, one after another.
constexpr std::array shares{1.0, 0.9, 0.75, 0.6, 0.45, 0.3, 0.15, 0.0};

class Mover {
 public:
  Mover(const Instance& instance, const Layout& layout)
      : instance_(instance), layout_(layout), piles_(balance::piles_of(instance, layout)) {
    const std::vector<Interval> own = slide::travels_of(instance, layout, 0);
    std::vector<Box> boxes;
    for (const balance::Pile& pile : piles_) {
      Interval& travel = travels_.emplace_back();
      for (const int i : pile.pieces) travel.intersect(own[i]);
      Box& box = boxes.emplace_back(pile.outline);
      for (int k = 0; k < 2; ++k) box.high[k] -= instance.gap;
    }
    rows_ = slide::rows_in_line(instance, boxes, 0);
  }

  /// Returns the moves by which each pile goes the same way, unless something stops it.
  [[nodiscard]] Moves all_by(double way) const { return possible(Moves(piles_.size(), way)); }

  /// Returns the moves that stretch the load over the whole hold. With a `bend` above 1, the piles in between
  /// stay nearer to its lower end.
  [[nodiscard]] Moves stretching(double bend) const {
    const Tally tally(instance_, layout_);
    const auto play_of = [&](const balance::Pile& pile) {
      return tally.extent(0) - (pile.outline.size(0) - instance_.gap);
    };
    const auto spans_all = [&](const balance::Pile& pile) {
      return play_of(pile) <= 5 * instance_.tolerance;
    };
    const bool is_one_row = piles_.size() > 1 && std::ranges::all_of(piles_, spans_all);
    Moves moves;
    for (const balance::Pile& pile : piles_) {
      const double place = is_one_row
                               ? static_cast<double>(moves.size()) / static_cast<double>(piles_.size() - 1)
                           : spans_all(pile) ? 0.5
                                             : (pile.outline.low[0] - tally.low[0]) / play_of(pile);
      moves.push_back(instance_.room.low[0] - tally.low[0] +
                      std::pow(std::clamp(place, 0.0, 1.0), bend) *
                          (instance_.room.size(0) - tally.extent(0)));
    }
    return possible(std::move(moves));
  }

  /// Adds the least move of the whole load that takes it back into its balance window.
  [[nodiscard]] Moves into_window(Moves moves) const {
    const Tally tally(instance_, moved(moves, 1));
    const double center = tally.center_of_gravity(0);
    const double way = balance_window(instance_, tally, 0).clamp(center) - center;
    for (double& move : moves) move += way;
    return possible(std::move(moves));
  }

  /// Returns the plan after a share of some moves, if it is loadable.
  [[nodiscard]] std::optional<Plan> plan_after(const Moves& moves, double share) const {
    const Layout layout = moved(moves, share);
    if (window_excess(instance_, Tally(instance_, layout)) > 0) return std::nullopt;
    Plan plan = to_plan(instance_, layout);
    return verifier_.check(plan, Standard::loadable).valid() ? std::optional(std::move(plan)) : std::nullopt;
  }

 private:
  [[nodiscard]] Moves possible(Moves moves) const {
    for (std::size_t n = 0; n < moves.size(); ++n) moves[n] = travels_[n].clamp(moves[n]);
    slide::keep_rows(instance_, rows_, travels_, moves);
    return moves;
  }

  [[nodiscard]] Layout moved(const Moves& moves, double share) const {
    Layout layout = layout_;
    for (std::size_t n = 0; n < piles_.size(); ++n) {
      for (const int i : piles_[n].pieces) layout[i].center[0] += share * moves[n];
    }
    return layout;
  }

  const Instance& instance_;
  const Layout& layout_;
  Verifier verifier_{instance_.problem};
  std::vector<balance::Pile> piles_;
  std::vector<Interval> travels_;
  std::vector<slide::Row> rows_;
};

/// Returns −1 if the front of the hold is its lower end, and 1 if it is the upper.
double forwards(const Instance& instance) { return enters_at_min_x(instance.problem) ? 1 : -1; }

double gap_at_the_front(const Instance& instance, const Layout& layout) {
  const Tally tally(instance, layout);
  return forwards(instance) < 0 ? tally.low[0] - instance.room.low[0] : instance.room.high[0] - tally.high[0];
}

/// Keeps the loadable plan that comes nearest to the front, and the earliest of equal ones.
class Foremost {
 public:
  explicit Foremost(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] bool is_at_the_front() const { return gap <= 10 * instance_.tolerance; }

  void push(const Layout& layout) {
    const Mover mover(instance_, layout);
    offer(mover.plan_after(mover.into_window(mover.all_by(forwards(instance_) * instance_.room.size(0))), 1));
    // Closing the gaps between piles may break a limit that moving the load as a whole does not.
    const Moves whole =
        mover.into_window(mover.all_by(forwards(instance_) * gap_at_the_front(instance_, layout)));
    for (const double share : shares) {
      if (is_at_the_front() || offer(mover.plan_after(whole, share))) break;
    }
  }

  std::optional<Plan> plan;
  double gap = infinity;

 private:
  /// Returns whether there was a plan.
  bool offer(std::optional<Plan> other) {
    if (!other) return false;
    if (const double own = gap_at_the_front(instance_, to_layout(instance_, *other));
        own < gap - 10 * instance_.tolerance)
      std::tie(plan, gap) = std::pair(std::move(other), own);
    return true;
  }

  const Instance& instance_;
};

}  // namespace

Plan at_the_front(const Instance& instance, const Layout& layout) {
  Foremost foremost(instance);
  foremost.push(layout);
  // A load that its limits hold back comes further with its heavy end behind.
  if (!foremost.is_at_the_front())
    foremost.push(stages::rebalanced(instance, layout, {forwards(instance) * foremost.gap, 0, 0}));
  return foremost.plan ? std::move(*foremost.plan) : to_plan(instance, layout);
}

Plan spread_out(const Instance& instance, const Layout& layout) {
  const Mover mover(instance, layout);
  std::vector<Moves> choices;
  for (const double bend : {1.0, 1.2, 0.83, 1.5, 0.67, 2.0, 0.5, 3.0, 0.33, 6.0, 0.17})
    choices.push_back(mover.stretching(bend));
  for (const double share : shares) {
    for (const Moves& moves : choices) {
      if (auto plan = mover.plan_after(moves, share)) return std::move(*plan);
    }
  }
  return to_plan(instance, layout);
}

}  // namespace trimpack::stow
