// Starts that take no construction, and owe nothing to earlier results.
#include <fmt/format.h>

#include "strategies/strategies.hpp"

namespace trimpack::strategies {
namespace {

class Given final : public Strategy {
 public:
  /// Keeps the order of the items, by which ties in the subgradient are broken.
  explicit Given(const Instance& instance) : layout_(instance.problem.items.size()) {
    for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
      for (const int i : instance.kinds[kind].items) layout_[i] = piece_at_start(instance, kind, i);
    }
  }

  [[nodiscard]] std::string_view name() const override { return "given"; }
  std::vector<Start> propose(Round& round) override {
    std::vector<Start> starts;
    for (const std::int64_t index : round.claim(1)) starts.push_back({index, layout_});
    return starts;
  }

 private:
  static Piece piece_at_start(const Instance& instance, int kind, int index) {
    const Item& item = instance.problem.items[index];
    const auto refuse = [&](const char* cause) {
      return InputError(fmt::format("items[{}]: {}", index, cause));
    };
    const Vector& start = item.fixed.empty() ? item.start : item.fixed;
    if (start.empty()) throw refuse("the strategy \"given\" needs a \"start\" for every item");
    if (item.count != 1) throw refuse("the strategy \"given\" needs a count of 1");
    Pose listed;
    std::ranges::copy(item.size, listed.size.begin());
    std::ranges::copy(item.cg_offset, listed.cg_offset.begin());
    const std::vector<Pose>& poses = instance.kinds[kind].poses;
    const auto pose = std::ranges::find_if(poses, [&](const Pose& other) {
      return other.size == listed.size && other.cg_offset == listed.cg_offset;
    });
    if (pose == poses.end())
      throw refuse("the strategy \"given\" needs it to be loadable as listed, without turning");
    Piece piece{kind, static_cast<int>(pose - poses.begin()), {}};
    std::ranges::copy(start, piece.center.begin());
    return piece;
  }

  Layout layout_;
};

class Uniform final : public Strategy {
 public:
  explicit Uniform(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "uniform"; }

  std::vector<Start> propose(Round& round) override {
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

/// About the volume of the cargo, since the walls are soft and the hold may be any size. Starts as dense as
/// this end in better optima than wider ones.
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

std::unique_ptr<Strategy> make_given(const Instance& instance) { return std::make_unique<Given>(instance); }
std::unique_ptr<Strategy> make_uniform(const Instance& instance) {
  return std::make_unique<Uniform>(instance);
}

}  // namespace trimpack::strategies
