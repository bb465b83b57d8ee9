// The independent starts of the paper's models.
#include "paper/uniform.hpp"

namespace trimpack::stages {
namespace {

class Uniform final : public HoldStage {
 public:
  explicit Uniform(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "uniform"; }
  [[nodiscard]] double prior(const Elites& /*elites*/) const override {
    return share_of_blind_starts(instance_);
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    const std::vector<std::int64_t> indices = round.claim(round.batch);
    std::vector<Start> starts(indices.size());
    round.on_host(starts.size(), [&](int n) {
      starts[n] = {indices[n], uniform_layout(instance_, round.stream_of(indices[n]))};
    });
    return starts;
  }

 private:
  const Instance& instance_;
};

/// The region has about the volume of the cargo, since the sides of the hold are soft and it may be any size.
/// Starts as dense as this end in better optima than wider ones.
Interval start_region(const Instance& instance, int axis) {
  const Problem& problem = instance.problem;
  double edges = 0;
  for (const Kind& kind : instance.kinds) edges += kind.count * kind.poses[0].size[axis];
  const double side = edges / instance.pieces * std::pow(instance.pieces, 1.0 / instance.dims);
  const double middle =
      balance_target(problem, axis, 0).value_or(hold_min(problem, axis) + hold_size(problem, axis) / 2);
  const double low =
      std::max(middle - side / 2, paper_alpha(problem, axis) == 0 ? hold_min(problem, axis) : -infinity);
  return {low, low + side};
}

}  // namespace

Layout uniform_layout(const Instance& instance, Random random) {
  std::array<Interval, limits::dimensions> region;
  for (int k = 0; k < instance.dims; ++k) region[k] = start_region(instance, k);
  Layout layout;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
    for (int copy = 0; copy < instance.kinds[kind].count; ++copy) {
      Point& center = layout.emplace_back(Piece{kind, 0, {}}).center;
      for (int k = 0; k < instance.dims; ++k) center[k] = random.uniform(region[k].low, region[k].high);
    }
  }
  return layout;
}

double share_of_blind_starts(const Instance& instance) {
  return std::min(std::pow(instance.tuning.shares.even_boxes_for_built_starts / instance.pieces, 2), 1.0);
}

std::unique_ptr<HoldStage> make_uniform(const Instance& instance) {
  return std::make_unique<Uniform>(instance);
}

}  // namespace trimpack::stages
