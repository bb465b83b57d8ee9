#include "hold/stages/built_starts.hpp"

#include "model/validate.hpp"
#include "paper/settle.hpp"
#include "paper/uniform.hpp"

namespace trimpack::stages {
namespace {

class BuiltStarts final : public HoldStage {
 public:
  BuiltStarts(const Instance& boxes, const Instance& cargo, std::unique_ptr<HoldStage> builder)
      : boxes_(boxes), builder_(std::move(builder)) {
    std::vector<int> kind_of_item(boxes.problem.items.size());
    for (int kind = 0; kind < std::ssize(boxes.kinds); ++kind) {
      for (const int item : boxes.kinds[kind].items) kind_of_item[item] = kind;
    }
    for (const Kind& kind : cargo.kinds) kind_of_box_.push_back(kind_of_item[kind.items.front()]);
  }

  [[nodiscard]] std::string_view name() const override { return builder_->name(); }
  [[nodiscard]] double prior(const Elites& elites) const override { return builder_->prior(elites); }
  [[nodiscard]] double counted_cost(const Round& round) const override {
    return builder_->counted_cost(round);
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    std::vector<Start> starts = builder_->propose(elites, round);
    for (Start& start : starts) {
      if (std::ssize(start.layout) == boxes_.pieces) {
        for (Piece& piece : start.layout) piece.kind = kind_of_box_[piece.kind];
        bring_to_target(start.layout);
      } else {
        start = {start.index, uniform_layout(boxes_, round.stream_of(start.index))};
      }
    }
    return starts;
  }

 private:
  void bring_to_target(Layout& layout) const {
    // Boxes that touch must not round to overlapping, which would turn the subgradient.
    constexpr double spread = 1 + 1e-6;
    const Problem& problem = boxes_.problem;
    const Tally tally(boxes_, layout);
    for (int k = 0; k < 3; ++k) {
      const double middle = hold_min(problem, k) + hold_size(problem, k) / 2;
      const double center = tally.center_of_gravity(k);
      const double target = balance_target(problem, k, boxes_.mass).value_or(middle);
      for (Piece& piece : layout) piece.center[k] = target + spread * (piece.center[k] - center);
    }
    clear_hard_sides(boxes_, layout);
  }

  const Instance& boxes_;
  std::unique_ptr<HoldStage> builder_;
  std::vector<int> kind_of_box_;  ///< For each kind of the cargo, the kind of the boxes that it stands for.
};

}  // namespace

std::optional<Problem> cargo_problem(const Instance& boxes) {
  if (boxes.is_load() || boxes.dims != 3 || boxes.has_balls()) return std::nullopt;
  if (boxes.extent_weight(0) * boxes.extent_weight(1) * boxes.extent_weight(2) <= 0) return std::nullopt;
  Problem problem;
  problem.support = 0;
  problem.balance.weight = 0;
  double longest = 0;
  double mean_weight = 1;
  for (const Item& box : boxes.problem.items) {
    Item& item = problem.items.emplace_back(box);
    item.rotation = Rotation::none();
    item.start.clear();
    const Vec3 size = with_gaps(boxes, to_vec3(box.size), boxes.tuning.goal.share_of_gap);
    item.size.assign(size.begin(), size.end());
    longest = std::max(longest, std::ranges::max(item.size));
  }
  for (int k = 0; k < 3; ++k) mean_weight *= std::cbrt(boxes.extent_weight(k));
  for (int k = 0; k < 3; ++k) {
    // In a much larger hold the first loads would be scattered, and take linearization long.
    constexpr double spare_length = 1.1;
    problem.hold.max.push_back(spare_length * std::cbrt(boxes.volume) * mean_weight / boxes.extent_weight(k) +
                               longest);
    problem.extent_weights.push_back(boxes.extent_weight(k));
  }
  try {
    validate(problem);
  } catch (const InputError&) {
    return std::nullopt;
  }
  return problem;
}

std::unique_ptr<HoldStage> make_built_starts(const Instance& boxes, const Instance& cargo,
                                             std::unique_ptr<HoldStage> builder) {
  return std::make_unique<BuiltStarts>(boxes, cargo, std::move(builder));
}

}  // namespace trimpack::stages
