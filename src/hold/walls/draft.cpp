#include "hold/walls/draft.hpp"

#include <map>

#include "hold/walls/slice.hpp"
#include "hold/walls/supply.hpp"
#include "kernels/load/rules/mass_profile.hpp"

namespace trimpack::walls {
namespace {

class Drafter {
 public:
  Drafter(const blocks::Catalog& catalog, const Design& design)
      : catalog_(catalog),
        tables_(catalog.tables->view()),
        design_(design),
        obstacles_(blocks::taken_boxes(tables_)),
        allowance_(catalog.grid.allowance()),
        from_(design.frame.low[design.axes[0]]) {
    for (const kernels::PlacedBlock& fixed : tables_.fixed) blocks::deduct(tables_, fixed, allowance_);
  }

  PlacedBlocks take_load() { return std::move(load_); }

  /// Adds walls of some pieces after the walls so far.
  void add_walls(std::span<const blocks::Need> pieces) {
    supply_.emplace(catalog_, pieces, design_);
    const auto [along, across, up] = design_.axes;
    const kernels::Cuboid& frame = design_.frame;
    const double whole_face =
        catalog_.instance.tuning.walls.usual_cover * frame.size(across) * frame.size(up);
    double face = whole_face;
    std::int64_t skip = 0;
    // The last wall so far may have room beside its towers.
    for (Wall begun = last_; from_ < frame.high[along] || begun.depth > 0; begun = {}) {
      const int from = static_cast<int>(from_) - begun.depth;
      const int side = std::max(begun.side, frame.low[across]);
      const double open_share = (frame.high[across] - side + 1.0) / (frame.size(across) + 1.0);
      const int depth = supply_->open_wall(open_share * face, frame.high[along] - from);
      if (depth == 0) break;
      const Wall wall = build_wall(from, side, depth);
      if (begun.depth > 0) {
        last_ = {std::max(wall.depth, begun.depth), 0, wall.side};
        from_ = from + last_.depth;
        continue;
      }
      // Where nothing can stand, the steps grow by half, so that a long stretch takes few.
      skip = wall.depth > 0 ? 0 : std::max<std::int64_t>(skip + skip / 2, depth / 4 + 1);
      from_ += wall.depth + skip;
      last_ = wall;
      // The last wall tells best what contours and top loads leave of the face.
      if (wall.depth > 0) face = std::max(wall.face, face / 2);
    }
  }

 private:
  struct Wall {
    int depth = 0;
    double face = 0;  ///< The area that its pieces cover.
    int side = 0;     ///< Where its last tower ends.
  };
  struct Choice {
    TurnedKind* turned = nullptr;
    std::size_t storey = 0;
  };

  Wall build_wall(int from, int side, int depth) {
    const auto [along, across, up] = design_.axes;
    const Slice slice(tables_, obstacles_, design_, from, depth);
    set_mass_limits(from, depth);
    Wall wall{.side = side};
    PlacedBlocks partner;  // The last tower, if it narrows upwards.
    while (const auto seed = choose_seed(slice, wall.side)) {
      auto [turned, plot] = *seed;
      Tower tower(catalog_, plot.size(up));
      take({turned, 0}, tower);
      raise(tower, turned->width);
      supply_->sweep();
      PlacedBlocks pieces;
      if (!partner.empty() && tower.taper(false)) {
        pieces = stacked(tower, plot, true);
        plot.high[across] -= nest(pieces, partner, slice);
        partner.clear();
      } else {
        const bool narrows = tower.taper(true);
        pieces = stacked(tower, plot, false);
        partner = narrows ? pieces : PlacedBlocks();
      }
      for (const kernels::PlacedBlock& piece : pieces) {
        blocks::deduct(tables_, load_.emplace_back(piece), allowance_);
        const kernels::Int3& size = tables_.blocks[piece.block].size;
        wall.depth = std::max(wall.depth, size[along]);
        wall.face += 1.0 * size[across] * size[up];
      }
      wall.side = std::max(wall.side, plot.high[across]);
    }
    return wall;
  }

  [[nodiscard]] PlacedBlocks stacked(const Tower& tower, const kernels::Cuboid& plot,
                                     bool at_far_side) const {
    const auto [along, across, up] = design_.axes;
    PlacedBlocks pieces;
    kernels::Int3 low = plot.low;
    for (const TurnedKind* storey : tower.storeys()) {
      if (at_far_side) low[across] = plot.high[across] - storey->width;
      pieces.push_back({storey->block, low});
      low[up] += storey->height;
    }
    return pieces;
  }

  /// Pushes a tower that widens upwards against one that narrows, which wins back most of what either loses
  /// by it. Returns how far it went.
  int nest(PlacedBlocks& pieces, const PlacedBlocks& partner, const Slice& slice) const {
    const auto [along, across, up] = design_.axes;
    int play = kernels::most_cells;
    auto beside = partner.begin();
    for (const kernels::PlacedBlock& piece : pieces) {
      play = std::min(play, piece.low[across] - partner.front().low[across]);
      while (beside != partner.end() && tables_.box_of(*beside).high[up] <= piece.low[up]) ++beside;
      for (auto other = beside; other != partner.end() && other->low[up] < tables_.box_of(piece).high[up];
           ++other)
        play = std::min(play, piece.low[across] - tables_.box_of(*other).high[across]);
    }
    PlacedBlocks pushed = pieces;
    for (kernels::PlacedBlock& piece : pushed) piece.low[across] -= play;
    if (!std::ranges::all_of(pushed,
                             [&](const auto& piece) { return slice.is_clear(tables_.box_of(piece)); }))
      return 0;
    pieces = std::move(pushed);
    return play;
  }

  void set_mass_limits(int from, int depth) {
    running_load_left_ = kernels::whole_running_load;
    mass_left_ = allowance_.payload;
    for (int n = 0; n < tables_.zones.size; ++n) {
      const kernels::MassZone& zone = tables_.zones[n];
      const int inside = std::min(zone.to, from + depth) - std::max(zone.from, from);
      if (inside <= 0) continue;
      // What is left is spread over the rest of the zone, so that its far end is not left empty.
      const double rest = zone.to - std::max(zone.from, from);
      mass_left_ = static_cast<int>(std::min<double>(mass_left_, allowance_.zones[n] * (depth / rest)));
    }
  }

  [[nodiscard]] bool is_light_enough(const TurnedKind& turned) const {
    return turned.shape->mass <= mass_left_ && turned.shape->running_load <= running_load_left_;
  }

  static std::span<TurnedKind* const> no_wider_than(const Supply::Tier& tier, int width) {
    return {std::ranges::lower_bound(tier, width, std::greater<>(), &TurnedKind::width), tier.end()};
  }

  /// The piece that sets the width of the next tower: the widest, unless it leaves a gap that none could
  /// fill.
  [[nodiscard]] std::optional<std::pair<TurnedKind*, kernels::Cuboid>> choose_seed(const Slice& slice,
                                                                                   int from) const {
    const int room = design_.frame.high[design_.axes[1]] - from;
    const int narrowest = supply_->narrowest();
    for (const bool may_leave_gap : {false, true}) {
      for (const Supply::Tier& tier : supply_->tiers()) {
        int refusals = 0;
        for (TurnedKind* const turned : no_wider_than(tier, room)) {
          const int gap = room - turned->width;
          if (!may_leave_gap && gap > narrowest / 8 && gap < narrowest) continue;
          const auto plot = is_light_enough(*turned) && Tower(catalog_, turned->height).storey_for(*turned)
                                ? slice.plot_for(*turned, from)
                                : std::nullopt;
          if (plot) return std::pair(turned, *plot);
          if (++refusals == catalog_.instance.tuning.walls.most_refusals) break;
        }
      }
    }
    return std::nullopt;
  }

  void take(const Choice& choice, Tower& tower) {
    tower.insert(*choice.turned, choice.storey);
    --choice.turned->left;
    mass_left_ -= choice.turned->shape->mass;
    running_load_left_ -= choice.turned->shape->running_load;
  }

  /// Pieces that are much narrower than the tower are left for narrower ones, and the kernel puts several
  /// side by side on top.
  void raise(Tower& tower, int width) {
    for (const double least_share : {0.8, 0.55}) {
      for (const Supply::Tier& tier : supply_->tiers()) {
        std::span<TurnedKind* const> turned_kinds = no_wider_than(tier, width);
        turned_kinds = turned_kinds.first(turned_kinds.size() -
                                          no_wider_than(tier, static_cast<int>(least_share * width)).size());
        while (const auto choice = choose_storey(tower, turned_kinds)) take(*choice, tower);
      }
    }
  }

  /// The first that can go in, and near the top the one that best fills the height, alone or with another.
  /// Drops the kinds before it.
  [[nodiscard]] std::optional<Choice> choose_storey(const Tower& tower,
                                                    std::span<TurnedKind* const>& turned_kinds) const {
    constexpr std::size_t most_choices = 12;
    std::array<Choice, most_choices> choices;
    std::size_t count = 0;
    int refusals = 0;
    for (TurnedKind* const turned : std::span(turned_kinds)) {
      const auto storey =
          turned->left > 0 && is_light_enough(*turned) ? tower.storey_for(*turned) : std::nullopt;
      if (!storey) {
        if (count == 0) turned_kinds = turned_kinds.subspan(1);
        if (turned->left > 0 && ++refusals == catalog_.instance.tuning.walls.most_refusals) break;
        continue;
      }
      choices[count++] = {turned, *storey};
      const int mean = supply_->mean_height();
      if (tower.headroom() - choices[0].turned->height > mean + mean / 4) return choices[0];
      if (count == most_choices) break;
    }
    const auto found = std::span(choices).first(count);
    if (found.empty()) return std::nullopt;
    const auto gap_after = [&](const Choice& one) {
      const int room = tower.headroom() - one.turned->height;
      int gap = room;
      for (const Choice& other : found) {
        if (other.turned->height <= room && (other.turned != one.turned || one.turned->left > 1))
          gap = std::min(gap, room - other.turned->height);
      }
      return gap;
    };
    return std::ranges::min(found, {}, gap_after);
  }

  const blocks::Catalog& catalog_;
  kernels::Tables tables_;
  const Design& design_;
  std::optional<Supply> supply_;
  std::vector<kernels::Cuboid> obstacles_;
  blocks::Allowance allowance_;  ///< The mass that may still be loaded.
  std::int64_t from_;            ///< Where the next wall begins.
  Wall last_;
  // These are the limits for the present wall.
  int mass_left_ = 0;
  int running_load_left_ = 0;
  PlacedBlocks load_;
};

}  // namespace

PlacedBlocks draft(const blocks::Catalog& catalog, const std::vector<int>& counts, const Design& design) {
  // Stops have to follow each other. Stacking classes could share a wall, but never a tower.
  const Instance& instance = catalog.instance;
  std::map<std::pair<int, std::string_view>, std::vector<blocks::Need>> lots;
  for (int number = 0; number < std::ssize(counts); ++number) {
    const Kind& kind = instance.kinds[number];
    const int stop = catalog.tables->scalars.door_at_min_x ? -kind.stop : kind.stop;
    if (counts[number] > 0)
      lots[{stop, instance.item_of(kind).stack_class}].push_back({number, counts[number]});
  }
  Drafter drafter(catalog, design);
  for (const auto& [key, pieces] : lots) drafter.add_walls(pieces);
  return drafter.take_load();
}

}  // namespace trimpack::walls
