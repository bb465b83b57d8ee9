#include "hold/stages/frames.hpp"

#include "hold/balance/push.hpp"
#include "proof/hold_bounds.hpp"

namespace trimpack::stages {
namespace {

/// What the frame's extents cost more than the load's.
double surplus(const Instance& instance, const Box& frame, const Tally& load) {
  double sum = 0;
  for (int k = 0; k < 3; ++k)
    sum += marginal_extent_cost(instance, load, k) * (frame.size(k) - load.extent(k));
  return sum;
}

Vec3 tighter_size(const blocks::Catalog& catalog, const Tally& load, const Point& least, double step,
                  Proportions proportions, Random& random) {
  const Instance& instance = catalog.instance;
  Point weight{};
  Point most{};
  for (int k = 0; k < 3; ++k) {
    weight[k] = marginal_extent_cost(instance, load, k);
    most[k] = instance.room.size(k);
  }
  const auto cost = [&](const Point& size) {
    return weight[0] * size[0] + weight[1] * size[1] + weight[2] * size[2];
  };
  Point size{load.extent(0), load.extent(1), load.extent(2)};
  const double densest = cost(ideal_extents(3, load.volume, weight, least, most));
  // Most cargo packs to well over half its bounding box, so a sparser load is worth a leap,
  // and the more so while frames are being met.
  const double leap = random.chance(std::min(0.9, 0.2 + 5 * step))
                          ? densest / std::cbrt(random.uniform(0.55, 0.75))
                          : infinity;
  const double allowed = std::min(leap, cost(size) - step * (cost(size) - densest));

  // A shape near the present one or the ideal one, scaled until it costs what is allowed.
  const Point ideal =
      ideal_extents(3, std::min(size[0] * size[1] * size[2], 1.5 * load.volume), weight, least, most);
  const bool is_ideal = proportions == Proportions::ideal;
  const double towards_ideal = is_ideal                                       ? 1
                               : allowed == leap || random.chance(0.5 + step) ? random.uniform(0.5, 1)
                                                                              : 0;
  const double wobble = (is_ideal ? 0.2 : 0.5) * std::pow(random.uniform(), 2) / std::cbrt(load.pieces);
  Point shape{};
  for (int k = 0; k < 3; ++k) {
    shape[k] = (size[k] + towards_ideal * (ideal[k] - size[k])) * std::exp(wobble * random.uniform(-1, 1));
  }
  Interval scale{0, 4};
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (scale.low + scale.high) / 2;
    for (int k = 0; k < 3; ++k)
      size[k] = weight[k] > 0 ? Interval{least[k], most[k]}.clamp(middle * shape[k]) : most[k];
    (cost(size) > allowed ? scale.high : scale.low) = middle;
  }
  // What would be wasted is handed on to the next axis.
  double saved = 0;
  for (int n = 0, k = random.below(3); n < 3; ++n, k = (k + 1) % 3) {
    if (weight[k] == 0) continue;
    const double wanted = std::min(size[k] + saved / weight[k], most[k]);
    const double reached = std::max(least[k], useful_length(catalog, k, wanted));
    saved += weight[k] * (size[k] - reached);
    size[k] = reached;
  }
  return to_vec3(size);
}

}  // namespace

Vec3 ideal_size(const Instance& instance, double mass, double volume, const Point& least) {
  // What height costs depends on the height. Each pass leaves at most two thirds of the last one's error.
  constexpr int passes = 16;
  Point weight{instance.extent_weight(0), instance.extent_weight(1), instance.extent_weight(2)};
  const Vec3 room = instance.room.size();
  Tally block;
  block.pieces = 1;
  block.mass = mass;
  block.volume = volume;
  block.low = {};
  for (int pass = 0; pass < passes; ++pass) {
    block.high = ideal_extents(3, volume, weight, least, {room[0], room[1], room[2]});
    block.moment[2] = mass * block.high[2] / 2;
    block.volume_moment[2] = volume * block.high[2] / 2;
    weight[2] = marginal_extent_cost(instance, block, 2);
  }
  return to_vec3(block.high);
}

double useful_length(const blocks::Catalog& catalog, int axis, double length) {
  const double pad = axis < 2 ? catalog.instance.gap : 0;
  return catalog.instance.quantum > 0 ? catalog.longest_row(axis, length + pad) - pad : length;
}

Box place_frame(const blocks::Catalog& catalog, Vec3 low, const Vec3& size) {
  const Box& room = catalog.instance.room;
  const kernels::Tables tables = catalog.tables->view();
  for (int k = 0; k < 3; ++k) {
    Interval around_fixed;
    for (const kernels::PlacedBlock& piece : tables.fixed) {
      const kernels::Cuboid box = tables.box_of(piece);
      const double pad = k < 2 ? catalog.instance.gap : 0;
      around_fixed.intersect(
          {catalog.grid.position(box.high[k], k) - pad - size[k], catalog.grid.position(box.low[k], k)});
    }
    low[k] = k == 2 ? room.low[k]
                    : Interval{room.low[k], room.high[k] - size[k]}.clamp(around_fixed.clamp(low[k]));
  }
  return Box::at(low, size);
}

Box tighter_frame(const blocks::Catalog& catalog, const Tally& load, const Point& least, double step,
                  Proportions proportions, Random& random) {
  const Instance& instance = catalog.instance;
  const Vec3 size = tighter_size(catalog, load, least, step, proportions, random);
  Vec3 low{};
  for (int k = 0; k < 2; ++k) {
    low[k] = balance_aim(instance, load, k).value_or(instance.room.middle(k)) - size[k] / 2;
    if (instance.freedoms.move_part[k]) continue;
    const std::array choices{low[k], load.low[k], load.high[k] - size[k],
                             low[k] + random.uniform(-0.5, 0.5) * random.uniform() * instance.room.size(k)};
    low[k] = choices[random.below(choices.size())];
  }
  return place_frame(catalog, low, size);
}

Box roomier_frame(const blocks::Catalog& catalog, const Tally& load) {
  Vec3 low{};
  Vec3 size{};
  for (int k = 0; k < 3; ++k) {
    size[k] =
        std::min((1 + catalog.instance.tuning.frames.growth) * load.extent(k), catalog.instance.room.size(k));
    low[k] = balance_aim(catalog.instance, load, k).value_or(catalog.instance.room.middle(k)) - size[k] / 2;
  }
  return place_frame(catalog, low, size);
}

Box around_corner(const Instance& instance, const Box& frame, const Tally& load, Random& random) {
  Vec3 low{};
  for (int k = 0; k < 3; ++k) {
    const Interval in_hold{instance.room.low[k], instance.room.high[k] - frame.size(k)};
    low[k] = in_hold.clamp(k == 2 || random.chance(0.5) ? load.low[k] : load.high[k] - frame.size(k));
  }
  return Box::at(low, frame.size());
}

std::vector<Box> frames_with_one_side_in(const blocks::Catalog& catalog, const Box& frame, const Tally& load,
                                         const Point& least) {
  const Instance& instance = catalog.instance;
  std::vector<Box> frames;
  for (int k = 0; k < 3; ++k) {
    const double weight = marginal_extent_cost(instance, load, k);
    const double excess = std::max(surplus(instance, frame, load), 0.0);
    if (weight * instance.tuning.frames.largest_move * frame.size(k) <= excess) continue;
    const double move = frame.size(k) - useful_length(catalog, k,
                                                      frame.size(k) - excess / weight -
                                                          instance.tuning.frames.least_move * instance.unit);
    if (frame.size(k) - move < least[k]) continue;
    frames.emplace_back(frame).high[k] -= move;
    if (k < 2) frames.emplace_back(frame).low[k] += move;
  }
  return frames;
}

double highest_ceiling(const blocks::Catalog& catalog, const Box& frame, const Tally& load) {
  const Instance& instance = catalog.instance;
  const double weight = marginal_extent_cost(instance, load, 2);
  const double even = weight > 0 ? frame.size(2) - surplus(instance, frame, load) / weight : infinity;
  return std::min(even - instance.tuning.frames.least_move * instance.unit,
                  instance.room.high[2] - frame.low[2]);
}

bool is_looser(const Instance& instance, const Box& frame, const Tally& load) {
  return surplus(instance, frame, load) > 0;
}

}  // namespace trimpack::stages
