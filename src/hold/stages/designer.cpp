#include "hold/stages/designer.hpp"

#include "hold/balance/push.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/sweep.hpp"
#include "hold/walls/draft.hpp"
#include "hold/walls/trim.hpp"
#include "proof/hold_bounds.hpp"

namespace trimpack::stages {

Designer::Designer(const blocks::Catalog& catalog, const blocks::Preferences& preferences)
    : catalog_(catalog),
      instance_(catalog.instance),
      preferences_(preferences),
      choice_(preferences.choose(instance_, blocks::all_pieces(instance_))),
      best_first_(blocks::best_first(preferences.yields(instance_))),
      least_(least_extents(instance_, cargo_of(infinity))) {}

std::vector<int> Designer::cargo_of(double volume) const {
  return blocks::first_pieces(instance_, best_first_, volume);
}

double Designer::cargo_volume(Random& random) const {
  if (best_.load.tally.pieces == 0) return tried_ % 2 == 0 ? choice_.volume * (1 + 1e-9) : infinity;
  if (best_.load.rank.complete() || random.chance(0.2)) return infinity;
  return random.chance(0.6) ? best_.volume : best_.load.tally.volume * random.uniform(1, 1.06);
}

kernels::Cuboid Designer::frame_for(const Vec3& size, int along, const Tally& like) const {
  Vec3 fitted{};
  Vec3 low{};
  for (int k = 0; k < 3; ++k) {
    fitted[k] = Interval{least_[k], instance_.room.size(k)}.clamp(size[k]);
    if (k != along) fitted[k] = std::max(least_[k], useful_length(catalog_, k, fitted[k]));
    // The last draft tells how far from its lower end the centre of gravity will be.
    const double inset = like.pieces > 0 ? (like.center_of_gravity(k) - like.low[k]) / like.extent(k) : 0.5;
    low[k] = balance_aim(instance_, like, k).value_or(instance_.room.middle(k)) - inset * fitted[k];
    if (instance_.freedoms.move_part[k]) low[k] = instance_.room.low[k];
  }
  kernels::Cuboid frame = catalog_.grid.frame(place_frame(catalog_, low, fitted));
  frame.high[along] = catalog_.tables->scalars.room[along];
  return frame;
}

walls::Design Designer::first_design(Random& random) const {
  Tally like;
  like.mass = choice_.mass;
  walls::Design design;
  // Walls that lie flat are thinner, and so there are more of them, and each is more alike.
  if (instance_.freedoms.lay_walls_flat && tried_ % 2 == 0) design = {.axes = {2, 1, 0}, .edges = {0, 1, 2}};
  const double volume =
      choice_.volume / instance_.tuning.walls.usual_fill * random.uniform(0.97, 1.03 + 0.05 * tried_);
  const Vec3 size = tried_ == 1 ? instance_.room.size() : ideal_size(instance_, choice_.mass, volume, least_);
  design.frame = frame_for(size, design.axes[0], like);
  return design;
}

walls::Design Designer::varied_design(Random& random) const {
  walls::Design design = best_.design;
  const Tally& load = best_.load.tally;
  const auto swap_two = [&](kernels::Int3& values) {
    const int first = random.below(3);
    std::swap(values[first], values[(first + 1) % 3]);
  };
  Vec3 size{};
  for (int k = 0; k < 3; ++k) size[k] = load.extent(k);
  switch (random.below(12)) {
    case 0: swap_two(design.edges); break;
    case 1:
      if (instance_.freedoms.lay_walls_flat) swap_two(design.axes);
      break;
    case 2:
      design.walls_in_a_band = std::max(
          1, static_cast<int>(std::lround(design.walls_in_a_band * std::exp(random.uniform(-1, 1)))));
      break;
    case 3: design.due_share = random.uniform(0.6, 1); break;
    case 4:
      if (!best_.load.rank.complete()) size[random.below(3)] = infinity;
      break;
    default:;
  }
  // Large steps find the shape, and small ones a last wall that is full.
  const double step = std::exp(random.uniform(std::log(0.003), std::log(0.3)));
  for (int k = 0; k < 3; ++k) size[k] *= std::exp(step * random.uniform(-1, 1));
  design.frame = frame_for(size, design.axes[0], load);
  return design;
}

bool Designer::try_designs(int count, Round& round, Random& random) {
  std::vector<Draft> drafts;
  for (int n = 0; n < count; ++n, ++tried_)
    drafts.push_back(
        {best_.load.tally.pieces == 0 ? first_design(random) : varied_design(random), cargo_volume(random)});
  round.on_host(drafts.size(), [&](int n) {
    PlacedBlocks load = walls::draft(catalog_, cargo_of(drafts[n].volume), drafts[n].design);
    walls::trim(catalog_, load);
    drafts[n].load = judge(catalog_, std::move(load));
  });
  round.work += std::int64_t{round.tuning.host_work.drafted_piece} * count * instance_.pieces;
  bool improved = false;
  for (Draft& draft : drafts) {
    const auto merit = [](const BuiltLoad& load) {
      return Rank(load.rank.worth - 2 * load.excess, load.rank.cost);
    };
    if (best_.load.placements && !merit(draft.load).better_than(merit(best_.load))) continue;
    best_ = std::move(draft);
    improved = true;
  }
  return improved;
}

BuiltLoad Designer::build(Round& round, Random& random) const {
  const std::vector<int> all = blocks::all_pieces(instance_);
  const blocks::Indexer indexer(catalog_, preferences_, all);
  PlacedBlocks load = *best_.load.placements;
  load =
      swept(catalog_, load, {blocks::bounds_of(catalog_.tables->view(), load), all, indexer}, round, random);
  for (int n = 0; n < instance_.tuning.walls.most_sweeps && !choice_.is_over_payload && !round.stop() &&
                  blocks::tally_of(catalog_, load).pieces < instance_.pieces;
       ++n)
    load = swept(catalog_, load, {room_to_grow(catalog_, load), all, indexer, true}, round, random);
  walls::trim(catalog_, load);
  BuiltLoad built = judge(catalog_, std::move(load));
  built.is_of_walls = true;
  return built;
}

}  // namespace trimpack::stages
