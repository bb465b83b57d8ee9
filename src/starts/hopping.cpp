// Starts that are made from the best layouts so far.
#include "starts/generator.hpp"
#include "starts/rearrange.hpp"
#include "util/parallel.hpp"

namespace trimpack::starts {
namespace {

Start child_of(const Elite& elite) { return {elite.layout, elite.index, elite.family}; }

class Hop final : public Generator {
 public:
  explicit Hop(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "hop"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    if (elites.empty()) return 0;
    return instance_.is_load() ? 0.03 : 1;
  }
  [[nodiscard]] double counted_cost() const override { return instance_.is_load() ? 0.03 : 1; }

  std::vector<Start> propose(const Round& round) override {
    std::vector<Start> starts(instance_.is_load() ? round.workers : round.batch);
    parallel_for(round.threads, static_cast<int>(starts.size()), [&](int n) {
      Random random = round.start_stream(n);
      starts[n] = child_of(round.pick_elite(random));
      for (int moves = 1 + random.below(3); moves > 0; --moves) {
        instance_.is_load() ? rearrange(instance_, starts[n].layout, random)
                            : displace(starts[n].layout, random);
      }
      if (instance_.is_load()) retrim(instance_, starts[n].layout, random);
    });
    return starts;
  }

 private:
  /// Swaps two boxes, or puts one against a face of another. The first step undoes any overlap.
  void displace(Layout& layout, Random& random) const {
    Piece& one = layout[random.below(layout.size())];
    Piece& other = layout[random.below(layout.size())];
    if (random.chance(0.5)) return std::swap(one.center, other.center);
    const int axis = random.below(instance_.dims);
    for (int k = 0; k < instance_.dims; ++k) {
      const double reach = (instance_.pose_of(one).size[k] + instance_.pose_of(other).size[k]) / 2;
      const double side = random.uniform(-0.5, 0.5);
      one.center[k] = other.center[k] + reach * (k == axis ? std::copysign(1.01, side) : side);
    }
  }

  const Instance& instance_;
};

class SqueezeElites final : public Generator {
 public:
  explicit SqueezeElites(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "squeeze"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    // The weights of the pairs take memory and time that grow with the square of the count.
    constexpr std::size_t most_pieces = 1000;
    if (elites.empty() || elites[0].layout.size() < 2 || elites[0].layout.size() > most_pieces) return 0;
    if (instance_.dims != 3 || instance_.gravity() || instance_.has_obstacles) return 0;
    // The strongest stage up to some tens of pieces; construction catches up at hundreds.
    const double claim = elites[0].layout.size() <= 150 ? 8 : 3;
    return is_compacting(elites) ? claim : 0.01;
  }

  std::vector<Start> propose(const Round& round) override {
    std::vector<Start> starts;
    for (int n = 0; n < round.lanes; ++n) {
      Random random = round.start_stream(n);
      starts.push_back(child_of(round.pick_elite(random)));
      starts.back().squeeze = round.effort;
    }
    return starts;
  }

 private:
  const Instance& instance_;
};

}  // namespace

const Elite& Round::pick_elite(Random& random) const {
  // Elites further behind the best than this are not worth the time.
  constexpr double fringe_share = 0.02;
  const Rank fringe = elites[0].rank.less(fringe_share);
  int rivals = 1;
  while (rivals < std::ssize(elites) && elites[rivals].rank.better_than(fringe)) ++rivals;
  return elites[static_cast<int>(rivals * (1 - std::clamp(progress, 0.0, 1.0)) * random.uniform())];
}

std::unique_ptr<Generator> make_hop(const Instance& instance) { return std::make_unique<Hop>(instance); }
std::unique_ptr<Generator> make_squeeze(const Instance& instance) {
  return std::make_unique<SqueezeElites>(instance);
}

}  // namespace trimpack::starts
