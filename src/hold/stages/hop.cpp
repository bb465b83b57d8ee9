// Basin hopping: elites with a few pieces or parts moved.
#include "hold/balance/rearrange.hpp"
#include "hold/stages/stages.hpp"
#include "paper/uniform.hpp"

namespace trimpack::stages {
namespace {

class Hop final : public HoldStage {
 public:
  explicit Hop(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "hop"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (elites.empty()) return 0;
    if (!instance_.is_load()) return share_of_blind_starts(instance_);
    const bool is_settled =
        elites[0].rank.complete() && !is_out_of_trim(instance_, Tally(instance_, *elites[0].layout));
    return is_settled ? instance_.tuning.shares.hop_in_trim : instance_.tuning.shares.hop_out_of_trim;
  }
  [[nodiscard]] double counted_cost(const Round& round) const override {
    // While the host rearranges a load, all lanes of a wide back end stand idle.
    return instance_.is_load() ? 0.02 * (round.is_wide() ? round.lanes : 1) : 1;
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    const std::vector<std::int64_t> indices = round.claim(
        instance_.is_load() ? std::min(round.lanes, instance_.tuning.balance.loads_in_a_hop) : round.batch);
    std::vector<Start> starts(indices.size());
    round.on_host(starts.size(), [&](int n) {
      Random random = round.stream_of(indices[n]);
      starts[n] = pick_elite(elites, round, random).child(indices[n]);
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

}  // namespace

std::unique_ptr<HoldStage> make_hop(const Instance& instance) { return std::make_unique<Hop>(instance); }

}  // namespace trimpack::stages
