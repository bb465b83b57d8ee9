#include "hold/blocks/realize.hpp"

#include <map>
#include <unordered_map>

#include "kernels/load/rules/contour.hpp"

namespace trimpack::blocks {
namespace {

template <class Visit>
void for_each_brick(const Catalog& catalog, const PlacedBlocks& placements, const Visit& visit) {
  for (const kernels::PlacedBlock& placed : placements) {
    for (const kernels::Brick& brick : catalog.bricks_of(placed.block))
      visit(brick.moved(placed.low), catalog.tables->shapes[brick.shape]);
  }
}

/// The grid's planes across one axis that hold a face, and where each truly is.
class Planes {
 public:
  Planes(const Catalog& catalog, const std::vector<GridPiece>& pieces, const std::vector<Box>& pinned,
         int axis)
      : catalog_(catalog), axis_(axis) {
    const Grid& grid = catalog.grid;
    for (const GridPiece& piece : pieces)
      coordinates_.insert(coordinates_.end(), {piece.box.low[axis], piece.box.high[axis]});
    std::ranges::sort(coordinates_);
    coordinates_.erase(std::ranges::unique(coordinates_).begin(), coordinates_.end());
    const Box room = padded(catalog.instance, catalog.instance.room);
    limits_.assign(coordinates_.size(), {room.low[axis], room.high[axis]});
    for (const Box& box : pinned) {
      // Only faces inside the hold have anything against them.
      const auto past = std::ranges::lower_bound(coordinates_, grid.coordinate(box.high[axis], axis));
      if (past != coordinates_.end() && *past < catalog.tables->scalars.room[axis])
        limits_[past - coordinates_.begin()].intersect({box.high[axis], infinity});
      const auto before = std::ranges::upper_bound(coordinates_, grid.coordinate(box.low[axis], axis));
      if (before != coordinates_.begin() && before[-1] > 0)
        limits_[before - coordinates_.begin() - 1].intersect({-infinity, box.low[axis]});
    }
    for (const GridPiece& piece : pieces) {
      const double gap = axis < 2 ? catalog.instance.gap : 0;
      spans_.push_back({plane_at(piece.box.low[axis]), plane_at(piece.box.high[axis]),
                        catalog.instance.pose_of(piece.piece).size[axis] + gap});
    }
    std::ranges::sort(spans_, {}, &Span::from);
    settle();
  }

  [[nodiscard]] double position(int coordinate) const { return positions_[plane_at(coordinate)]; }
  /// The lowest coordinate that the pieces before it push past a side of the hold or an obstacle, or the
  /// largest int.
  [[nodiscard]] int first_overrun() const { return first_overrun_; }

 private:
  struct Span {
    int from;
    int to;
    double length;
  };

  [[nodiscard]] int plane_at(int coordinate) const {
    return static_cast<int>(std::ranges::lower_bound(coordinates_, coordinate) - coordinates_.begin());
  }

  /// Moves planes up, each as little as it has to.
  void push_up() {
    auto span = spans_.begin();
    for (int plane = 0; plane < std::ssize(positions_); ++plane) {
      positions_[plane] =
          std::max({positions_[plane], limits_[plane].low, positions_[std::max(plane - 1, 0)]});
      for (; span != spans_.end() && span->from == plane; ++span)
        positions_[span->to] = std::max(positions_[span->to], positions_[plane] + span->length);
    }
  }

  void push_down() {
    auto span = spans_.rbegin();
    for (int plane = static_cast<int>(positions_.size()) - 1; plane >= 0; --plane) {
      double& position = positions_[plane];
      position = std::min({position, limits_[plane].high,
                           plane + 1 < std::ssize(positions_) ? positions_[plane + 1] : infinity});
      for (; span != spans_.rend() && span->from == plane; ++span)
        position = std::min(position, positions_[span->to] - span->length);
    }
  }

  /// Down and then up keeps every limit that can be kept.
  void settle() {
    for (const int coordinate : coordinates_) positions_.push_back(catalog_.grid.position(coordinate, axis_));
    push_down();
    push_up();
    for (std::size_t plane = positions_.size(); plane-- > 0;) {
      if (positions_[plane] > limits_[plane].high + 2 * catalog_.instance.tolerance)
        first_overrun_ = coordinates_[plane];
    }
  }

  const Catalog& catalog_;
  int axis_;
  std::vector<int> coordinates_;
  std::vector<Interval> limits_;
  std::vector<Span> spans_;
  std::vector<double> positions_;
  int first_overrun_ = INT32_MAX;
};

/// Takes out the pieces with a face at a coordinate, and all that rest on them. They are listed from the
/// floor up.
void unload(std::vector<GridPiece>& pieces, int axis, int coordinate) {
  std::vector<kernels::Cuboid> gone;
  std::erase_if(pieces, [&](const GridPiece& piece) {
    const auto carried_it = [&](const kernels::Cuboid& box) {
      return box.high[2] == piece.box.low[2] && !box.base().meet(piece.box.base()).empty();
    };
    const bool has_face_there = piece.box.high[axis] == coordinate || piece.box.low[axis] == coordinate;
    if (!has_face_there && std::ranges::none_of(gone, carried_it)) return false;
    gone.push_back(piece.box);
    return true;
  });
}

/// Each of these sets the centres on one axis, and returns the first coordinate that overruns, if any does.
int spread_out(const Catalog& catalog, const std::vector<Box>& pinned, int axis,
               std::vector<GridPiece>& pieces) {
  const Planes planes(catalog, pieces, pinned, axis);
  for (auto& [piece, box] : pieces)
    piece.center[axis] = planes.position(box.low[axis]) + catalog.instance.pose_of(piece).size[axis] / 2;
  return planes.first_overrun();
}

/// Stacks that are level on the grid may truly differ by some cells, so each piece goes on its own supports.
int stack_up(const Catalog& catalog, std::vector<GridPiece>& pieces) {
  const Instance& instance = catalog.instance;
  struct Level {
    Interval heights{infinity, -infinity};
    std::vector<std::pair<kernels::Rect, double>> tops;
  };
  std::unordered_map<int, Level> levels;
  const auto add_top = [&](const kernels::Cuboid& box, double height) {
    Level& level = levels[box.high[2]];
    level.heights = {std::min(level.heights.low, height), std::max(level.heights.high, height)};
    level.tops.emplace_back(box.base(), height);
  };
  for (const Piece& piece : instance.fixed_layout())
    add_top(catalog.grid.cuboid(instance.box_of(piece)), instance.box_of(piece).high[2]);
  for (auto& [piece, box] : pieces) {
    const Level& level = levels[box.low[2]];
    double bottom = level.tops.empty() ? instance.room.low[2] : level.heights.low;
    for (std::size_t n = 0; n < level.tops.size() && level.heights.high - bottom > instance.tolerance; ++n) {
      if (!level.tops[n].first.meet(box.base()).empty()) bottom = std::max(bottom, level.tops[n].second);
    }
    const double height = instance.pose_of(piece).size[2];
    if (bottom + height > instance.room.high[2] + 2 * instance.tolerance) return box.high[2];
    piece.center[2] = bottom + height / 2;
    add_top(box, bottom + height);
  }
  return INT32_MAX;
}

}  // namespace

std::vector<GridPiece> pieces_of(const Catalog& catalog, const PlacedBlocks& placements) {
  std::vector<GridPiece> pieces;
  for_each_brick(catalog, placements, [&](const kernels::Brick& brick, const kernels::Shape& shape) {
    for (int n = 0; n < brick.pieces(); ++n) {
      kernels::Int3 low = brick.low;
      for (int k = 0, rest = n; k < 3; rest /= brick.count[k++])
        low[k] += rest % brick.count[k] * shape.pitch[k];
      pieces.push_back({{shape.kind, shape.pose}, kernels::Cuboid::at(low, shape.pitch)});
    }
  });
  return pieces;
}

Tally tally_of(const Catalog& catalog, const PlacedBlocks& placements) {
  const Instance& instance = catalog.instance;
  Tally tally;
  const auto add = [&](const kernels::Brick& brick, const kernels::Shape& shape) {
    const Kind& kind = instance.kinds[shape.kind];
    const kernels::Cuboid box = brick.box(shape);
    Vec3 from{};
    Vec3 to{};
    for (int k = 0; k < 3; ++k) {
      from[k] = catalog.grid.position(box.low[k], k);
      to[k] = catalog.grid.position(box.high[k] - shape.pitch[k], k) + kind.poses[shape.pose].size[k];
    }
    tally.add(instance, kind, kind.poses[shape.pose], brick.pieces(), from.data(), to.data());
  };
  for_each_brick(catalog, catalog.tables->fixed, add);
  for_each_brick(catalog, placements, add);
  return tally;
}

std::vector<int> counts_in(const Catalog& catalog, const PlacedBlocks& placements) {
  std::vector<int> counts(catalog.instance.kinds.size());
  const auto add = [&](const kernels::Brick& brick, const kernels::Shape& shape) {
    counts[shape.kind] += brick.pieces();
  };
  for_each_brick(catalog, catalog.tables->fixed, add);
  for_each_brick(catalog, placements, add);
  return counts;
}

Layout to_layout(const Catalog& catalog, const PlacedBlocks& placements) {
  const Instance& instance = catalog.instance;
  Layout layout = instance.fixed_layout();
  std::vector<Box> pinned = obstacles_of(instance);
  for (const Piece& piece : layout) pinned.push_back(padded(instance, instance.box_of(piece)));
  std::vector<GridPiece> pieces = pieces_of(catalog, placements);
  std::ranges::stable_sort(pieces, {}, [](const GridPiece& piece) { return piece.box.low[2]; });
  for (int k = 0; k < 3;) {
    const int overrun =
        k == 2 && instance.gravity() ? stack_up(catalog, pieces) : spread_out(catalog, pinned, k, pieces);
    if (overrun == INT32_MAX) {
      ++k;
    } else {
      unload(pieces, k, overrun);
    }
  }
  for (const GridPiece& piece : pieces) layout.push_back(piece.piece);
  return layout;
}

PlacedBlocks to_placements(const Catalog& catalog, const Layout& layout) {
  // A plan's coordinates are rounded by less than this part of a cell.
  constexpr double rounding = 0.01;
  const Instance& instance = catalog.instance;
  const kernels::Tables tables = catalog.tables->view();
  const double touching = geometric_tolerance(instance.problem);
  const auto corner_of = [&](const Piece& piece) {
    kernels::Int3 low{};
    for (int k = 0; k < 3; ++k)
      low[k] = catalog.grid.coordinate(instance.box_of(piece).low[k] + rounding * catalog.grid.cell(), k);
    return low;
  };
  std::vector<std::pair<Piece, kernels::Int3>> from_floor_up;
  for (const Piece& piece : layout) from_floor_up.emplace_back(piece, corner_of(piece));
  std::ranges::stable_sort(from_floor_up, {}, [](const auto& entry) { return entry.second[2]; });
  // Heights round down, so a pile ends lower on the grid than it truly does. This maps the one to the other.
  std::map<double, int> tops;
  PlacedBlocks placements;
  for (const auto& entry : from_floor_up) {
    const Piece& piece = entry.first;
    const auto is_turned_so = [&](int block) {
      return catalog.tables->shapes[catalog.bricks_of(block).front().shape].pose == piece.pose;
    };
    const auto single = std::ranges::find_if(catalog.singles_of_kind[piece.kind], is_turned_so);
    if (single == catalog.singles_of_kind[piece.kind].end()) continue;
    const Box box = instance.box_of(piece);
    kernels::PlacedBlock placed{*single, entry.second};
    const auto under = tops.lower_bound(box.low[2] - touching);
    if (under != tops.end() && under->first <= box.low[2] + touching) placed.low[2] = under->second;
    tops.emplace(box.high[2], tables.box_of(placed).high[2]);
    if (kernels::is_inside_contour(tables, tables.box_of(placed))) placements.push_back(placed);
  }
  return placements;
}

}  // namespace trimpack::blocks
