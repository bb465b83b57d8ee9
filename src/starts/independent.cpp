// Starts that owe nothing to earlier results, which is what the statistics assume.
#include <fmt/format.h>

#include "starts/builder.hpp"
#include "starts/generator.hpp"
#include "util/parallel.hpp"

namespace trimpack::starts {
namespace {

class Given final : public Generator {
 public:
  /// Keeps the order of the items, by which ties in the subgradient are broken.
  explicit Given(const Instance& instance) : layout_(instance.problem.items.size()) {
    for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
      for (const int i : instance.kinds[kind].items) layout_[i] = piece_at_start(instance, kind, i);
    }
  }

  [[nodiscard]] std::string_view name() const override { return "given"; }
  std::vector<Start> propose(const Round& /*round*/) override { return {{layout_}}; }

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
    const auto pose = std::ranges::find(poses, listed);
    if (pose == poses.end())
      throw refuse("the strategy \"given\" needs it to be loadable as listed, without turning");
    Piece piece{kind, static_cast<int>(pose - poses.begin()), {}};
    std::ranges::copy(start, piece.center.begin());
    return piece;
  }

  Layout layout_;
};

class Uniform final : public Generator {
 public:
  explicit Uniform(const Instance& instance) : instance_(instance) {
    // The region is a fixed multiple of the cargo, since the walls are soft and the hold may be any size.
    constexpr double spread = 2;
    const Problem& problem = instance.problem;
    for (int k = 0; k < instance.dims; ++k) {
      double edges = 0;
      for (const Kind& kind : instance.kinds) edges += kind.count * kind.poses[0].size[k];
      const double side = spread * edges / instance.pieces * std::pow(instance.pieces, 1.0 / instance.dims);
      const double middle =
          balance_target(problem, k, 0).value_or(hold_min(problem, k) + hold_size(problem, k) / 2);
      const double low =
          std::max(middle - side / 2, paper_alpha(problem, k) == 0 ? hold_min(problem, k) : -infinity);
      region_[k] = {low, low + side};
    }
  }

  [[nodiscard]] std::string_view name() const override { return "uniform"; }

  std::vector<Start> propose(const Round& round) override {
    std::vector<Start> starts(round.batch);
    parallel_for(round.threads, round.batch, [&](int n) {
      Random random = round.start_stream(n);
      for (int kind = 0; kind < std::ssize(instance_.kinds); ++kind) {
        for (int copy = 0; copy < instance_.kinds[kind].count; ++copy) {
          Point& center = starts[n].layout.emplace_back(Piece{kind, 0, {}}).center;
          for (int k = 0; k < instance_.dims; ++k)
            center[k] = random.uniform(region_[k].low, region_[k].high);
        }
      }
    });
    return starts;
  }

 private:
  const Instance& instance_;
  std::array<Interval, limits::dimensions> region_;
};

class RandomConstruction final : public Generator {
 public:
  explicit RandomConstruction(const Instance& instance) : instance_(instance), catalog_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "random"; }

  std::vector<Start> propose(const Round& round) override {
    std::vector<Start> starts(round.batch);
    parallel_for(round.threads, round.batch, [&](int n) {
      if (n > 0 && (*round.stop)()) return;
      Random random = round.start_stream(n);
      Recipe recipe(instance_);
      recipe.both_ends = {false, false, false};
      recipe.looseness = 0;
      for (double& pace : recipe.pace) pace = std::exp(random.uniform(-1, 1));
      for (double& favour : recipe.favour) favour *= std::exp(random.uniform(-2, 2));
      const Builder builder(instance_, catalog_, std::move(recipe), whole_load(instance_));
      Stowage load = builder.begin();
      builder.finish(load, {1, random.bits()}, *round.stop);
      starts[n].layout = to_layout(instance_, load.bricks);
    });
    return starts;
  }

 private:
  const Instance& instance_;
  Catalog catalog_;
};

}  // namespace

std::unique_ptr<Generator> make_given(const Instance& instance) { return std::make_unique<Given>(instance); }
std::unique_ptr<Generator> make_uniform(const Instance& instance) {
  return std::make_unique<Uniform>(instance);
}
std::unique_ptr<Generator> make_random(const Instance& instance) {
  return std::make_unique<RandomConstruction>(instance);
}

}  // namespace trimpack::starts
