#include "hold/walls/supply.hpp"

#include "kernels/load/rules/bearing.hpp"

namespace trimpack::walls {
namespace {

double face_of(const TurnedKind& turned) { return 1.0 * turned.left * turned.width * turned.height; }

double face_of(const Supply::Tier& tier) {
  double area = 0;
  for (const TurnedKind* turned : tier) area += face_of(*turned);
  return area;
}

/// The turn of a kind that is nearest to the design's, among those that fit its frame.
std::optional<TurnedKind> turned_kind(const blocks::Catalog& catalog, int kind, int count,
                                      const Design& design) {
  std::optional<TurnedKind> best;
  std::pair<std::int64_t, std::int64_t> best_match;
  for (const int block : catalog.singles_of_kind[kind]) {
    const kernels::Shape& shape = catalog.tables->shapes[catalog.bricks_of(block).front().shape];
    if (!blocks::fits_in(shape.pitch, design.frame.size())) continue;
    std::pair<std::int64_t, std::int64_t> match{0, kernels::Bearing::strength_of(shape)};
    for (int k = 0; k < 3; ++k) match.first += std::int64_t{design.edges[k]} * shape.pitch[design.axes[k]];
    if (best && match <= best_match) continue;
    best_match = match;
    const auto [depth, width, height] = design.axes;
    best = {&shape,
            block,
            shape.pitch[depth],
            shape.pitch[width],
            shape.pitch[height],
            count,
            catalog.instance.kinds[kind].floor_only};
  }
  return best;
}

}  // namespace

Supply::Supply(const blocks::Catalog& catalog, std::span<const blocks::Need> pieces, const Design& design)
    : tuning_(catalog.instance.tuning.walls), design_(design) {
  for (const auto& [kind, count] : pieces) {
    if (const auto turned = turned_kind(catalog, kind, count, design)) turned_kinds_.push_back(*turned);
  }
  // Ties are broken at random, but always alike, so that a band that ends among equals gets all widths.
  std::ranges::sort(turned_kinds_, std::greater<>(), [](const TurnedKind& turned) {
    return std::int64_t{turned.depth} << 32 | kernels::scramble32(static_cast<std::uint32_t>(turned.block));
  });
}

std::size_t Supply::list(std::size_t first, double area, int most_depth, Tier& tier) {
  for (; first < turned_kinds_.size() && area > 0; ++first) {
    TurnedKind& turned = turned_kinds_[first];
    if (turned.left == 0 || turned.depth > most_depth) continue;
    tier.push_back(&turned);
    area -= face_of(turned);
  }
  return first;
}

int Supply::open_wall(double area, int most_depth) {
  auto& [overdue, due, spare] = tiers_;
  spare.clear();
  for (Tier& tier : tiers_)
    std::erase_if(tier,
                  [&](const TurnedKind* turned) { return turned->left == 0 || turned->depth > most_depth; });
  if (const double left = face_of(due); left < design_.due_share * area) {
    overdue.insert(overdue.end(), due.begin(), due.end());
    due.clear();
    next_ = list(next_, (design_.walls_in_a_band - 1 + design_.due_share) * area - left, most_depth, due);
  }
  list(next_, tuning_.walls_to_spare * area, most_depth, spare);

  int depth = 0;
  double heights = 0;
  narrowest_ = kernels::most_cells;
  for (Tier& tier : tiers_) {
    std::ranges::sort(tier, std::greater<>(), [](const TurnedKind* turned) {
      return std::tuple(turned->width, turned->depth, turned);
    });
    for (const TurnedKind* turned : tier) {
      depth = std::max(depth, turned->depth);
      narrowest_ = std::min(narrowest_, turned->width);
      heights += turned->height;
    }
  }
  if (depth > 0)
    mean_height_ =
        static_cast<int>(heights / static_cast<double>(overdue.size() + due.size() + spare.size()));
  return depth;
}

void Supply::sweep() {
  for (Tier& tier : tiers_) std::erase_if(tier, [](const TurnedKind* turned) { return turned->left == 0; });
}

}  // namespace trimpack::walls
