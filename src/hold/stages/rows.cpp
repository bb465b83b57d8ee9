// Builds nests of discs on the host, in frames of many shapes. Any other cargo goes in first.
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/patchwork.hpp"
#include "hold/stages/stages.hpp"
#include "proof/hold_bounds.hpp"

namespace trimpack::stages {
namespace {

class Rows final : public HoldStage {
 public:
  Rows(BuildContext& blocks, NestContext& nests) : blocks_(blocks), nests_(nests) {}

  [[nodiscard]] std::string_view name() const override { return "rows"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (!nests_.has_only_discs() && elites.empty()) return 0;
    return instance_.tuning.rows.share * nests_.share_of_discs();
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    do {
      try_some(elites, round);
    } while (round.has_time());
    return nests_.publish(round);
  }

 private:
  /// Returns the hold while cargo is left over, and else a frame like that of the best nest.
  [[nodiscard]] Vec3 next_frame(Random& random) const {
    const JudgedNest& best = nests_.best();
    const Vec3 room = instance_.room.size();
    const bool is_complete = best.tally.pieces == instance_.pieces;
    if (tried_ == 1) return nests_.ideal_frame(instance_.tuning.rows.usual_cover);
    // A load that is limited by its mass has room to spare, too.
    if (!is_complete && (tried_ == 0 || !best.nest.left_over.empty() || random.chance(0.5))) return room;
    Vec3 frame = random.chance(0.2) ? nests_.ideal_frame(random.uniform(0.6, 0.9))
                                    : Vec3{room[0], best.tally.extent(1), best.tally.extent(2)};
    // Towers end a little under the ceiling, so most changes of height are no change.
    const double taller =
        random.chance(0.4) ? std::pow(2, random.uniform(-1, 1) * random.uniform()) : 1 + 1e-9;
    frame[1] *= std::exp(random.uniform(-0.5, 0.5) * std::pow(random.uniform(), 2)) / std::sqrt(taller);
    frame[2] *= taller;
    for (const int k : {1, 2}) frame[k] = Interval{least_[k], room[k]}.clamp(frame[k]);
    return frame;
  }

  /// Builds the other cargo into the far end of each frame, with room left for the discs.
  std::vector<Patch> build_others(std::span<const discs::Recipe> recipes, Round& round) {
    const blocks::Catalog& catalog = blocks_.catalog;
    if (!others_) {
      std::vector<int> counts = blocks::all_pieces(instance_);
      for (int kind = 0; kind < std::ssize(counts); ++kind)
        counts[kind] *= nests_.stacker.takes(kind) ? 0 : 1;
      others_ = blocks::make_index(catalog, blocks_.preferences, counts);
    }
    std::vector<Patch> patches;
    for (const discs::Recipe& recipe : recipes) {
      Vec3 size = recipe.frame;
      const discs::Nest alone = nests_.build(nullptr, recipe, round.random).nest;
      const double for_discs =
          discs::length_of(instance_, alone) * round.random.uniform(alone.left_over.empty() ? 0.9 : 0, 1);
      const double needed = nests_.volume_of_others() / (size[1] * size[2] * round.random.uniform(0.6, 1));
      size[0] = std::min(size[0] - for_discs, std::max(needed, least_[0]));
      patches.push_back({Goal(others_, catalog.grid.frame(discs::far_corner(instance_, size))),
                         usual_weights(instance_, true)});
    }
    const double work_each = round.effort * round.speed / 4 / static_cast<double>(patches.size());
    rebuild_each(patches, 0, round, round.random);
    search_each(patches, work_each, round, round.random);
    return patches;
  }

  void try_some(const Elites& elites, Round& round) {
    std::vector<discs::Recipe> recipes;
    for (int n = 0; n < std::max(round.timed ? round.threads : 0, 2); ++n, ++tried_) {
      const Vec3 frame = next_frame(round.random);
      recipes.push_back(tried_ < 2 ? discs::Recipe{frame} : NestContext::varied_recipe(frame, round.random));
    }
    std::vector<Patch> others;
    std::shared_ptr<const Layout> base;
    if (!nests_.has_only_discs()) {
      // The other cargo may also stay as a good load has it, which keeps the order of its stops.
      if (blocks_.whole_share() > 0.5 && (is_compacting(elites) || round.random.chance(0.7))) {
        others = build_others(recipes, round);
      } else {
        base = std::make_shared<Layout>(
            discs::without_towers(instance_, *pick_elite(elites, round, round.random).layout));
      }
    }
    const std::uint64_t seed = round.random.bits();
    std::vector<JudgedNest> built(recipes.size());
    round.on_host(built.size(), [&](int n) {
      Random random(seed, n);
      const auto own_base =
          others.empty() ? base
                         : std::make_shared<Layout>(blocks::to_layout(blocks_.catalog, others[n].blocks));
      built[n] = nests_.build(own_base, recipes[n], random);
    });
    for (JudgedNest& nest : built) {
      round.work += instance_.tuning.rows.work_for_a_tower * (std::ssize(nest.nest.towers) + 1) +
                    std::int64_t{instance_.tuning.host_work.drafted_piece} * instance_.pieces;
      nests_.offer(std::move(nest));
    }
  }

  BuildContext& blocks_;
  NestContext& nests_;
  const Instance& instance_ = nests_.instance;
  Point least_ = least_extents(instance_, blocks::all_pieces(instance_));
  std::shared_ptr<const OwnedIndex> others_;  ///< The index of the cargo that is not discs.
  std::int64_t tried_ = 0;
};

}  // namespace

std::unique_ptr<HoldStage> make_rows(BuildContext& blocks, NestContext& nests) {
  return std::make_unique<Rows>(blocks, nests);
}

}  // namespace trimpack::stages
