// A problem as the search sees it: defaults filled in, identical items merged, and turns spelled out.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "model/defaults.hpp"
#include "model/freedoms.hpp"
#include "model/limits.hpp"

namespace trimpack {

struct Tuning;
/// The parameters that the search runs with, unless a benchmark varies them. search/tuning.hpp defines them.
const Tuning& default_tuning();

using Point = std::array<double, limits::dimensions>;

/// One way to turn a piece.
struct Pose {
  Point size{};
  Vec3 cg_offset{};
  double top_load = infinity;
  std::optional<int> axis;  ///< Only a cylinder has an axis.

  [[nodiscard]] bool is_round() const { return axis == 2; }
  [[nodiscard]] double base() const { return size[0] * size[1] * (is_round() ? disc_share : 1); }
  /// Returns whether a piece in the other pose could be turned into this one where it stands.
  [[nodiscard]] bool can_replace(const Pose& other) const {
    return size == other.size && axis == other.axis && top_load >= other.top_load;
  }
  auto operator<=>(const Pose&) const = default;
};

/// Pieces that can take each other's place.
struct Kind {
  std::vector<Pose> poses;  ///< The poses in which a piece fits the hold.
  ItemShape shape = ItemShape::box;
  double mass = 0;
  double value = 0;
  std::vector<double> traits;  ///< The figures by which the rules tell kinds apart.
  bool stackable = true;
  bool floor_only = false;
  Vector fixed;
  int stop = 0;  ///< The stop, counted from the last, whose pieces go in first.
  std::optional<double> penalty;
  std::vector<std::string> codes;  ///< The handling codes, sorted.
  int label = 0;  ///< It tells apart pieces that are alike in one hold, and not in a shipment.
  double volume = 0;
  int count = 0;
  std::vector<int> items;   ///< Indices into the problem's items.
  std::string never_loads;  ///< Why no piece can be loaded, even alone. Empty for most kinds.

  /// Returns whether its pieces may be put wherever there is room for them.
  [[nodiscard]] bool is_loose() const { return fixed.empty() && !floor_only; }
  [[nodiscard]] bool may_stand_round() const { return std::ranges::any_of(poses, &Pose::is_round); }
  [[nodiscard]] int loadable() const { return never_loads.empty() ? count : 0; }
};

struct Piece {
  int kind = 0;
  int pose = 0;
  Point center{};

  bool operator==(const Piece&) const = default;
};

using Layout = std::vector<Piece>;

struct Instance {
  /// The problem must be valid. It and the tuning must outlive this. If there are labels, each item has one,
  /// and items with different labels are never of one kind.
  explicit Instance(const Problem& problem, const Tuning& tuning = default_tuning(),
                    std::span<const int> labels = {});

  [[nodiscard]] bool is_load() const { return problem.model == Model::load; }
  [[nodiscard]] bool gravity() const { return support > 0; }
  /// Whether no piece may go under or behind one that is already in.
  [[nodiscard]] bool needs_order() const { return gravity() || problem.hold.door; }
  [[nodiscard]] bool has_stops() const { return stops > 1; }
  /// Returns whether a test holds for any kind that can be loaded.
  template <class Test>
  [[nodiscard]] bool loads_any(const Test& test) const {
    return std::ranges::any_of(kinds, [&](const Kind& kind) { return kind.loadable() > 0 && test(kind); });
  }
  [[nodiscard]] bool has_fixed_cargo() const {
    return loads_any([](const Kind& kind) { return !kind.fixed.empty(); });
  }
  /// Returns whether any piece can stand on a round base.
  [[nodiscard]] bool has_discs() const { return loads_any(std::mem_fn(&Kind::may_stand_round)); }
  [[nodiscard]] bool has_balls() const {
    return loads_any([](const Kind& kind) { return kind.shape == ItemShape::ball; });
  }
  [[nodiscard]] bool is_over_payload() const { return mass > payload; }
  /// Returns one of the items of a kind. They all have the same traits.
  [[nodiscard]] const Item& item_of(const Kind& kind) const { return problem.items[kind.items.front()]; }
  [[nodiscard]] const Pose& pose_of(const Piece& piece) const { return kinds[piece.kind].poses[piece.pose]; }
  [[nodiscard]] bool is_fixed(const Piece& piece) const { return !kinds[piece.kind].fixed.empty(); }
  [[nodiscard]] Box box_of(const Piece& piece) const;
  [[nodiscard]] std::vector<Box> boxes_of(const Layout& layout) const;
  /// The cargo that is already loaded.
  [[nodiscard]] Layout fixed_layout() const;
  [[nodiscard]] std::vector<int> counts_in(const Layout& layout) const;
  /// What one more unit of extent adds to the objective, at the least.
  [[nodiscard]] double extent_weight(int axis) const;

  const Problem& problem;
  const Tuning& tuning;
  int dims;
  double tolerance;  ///< A tenth of the verifier's, which leaves room for rounding.
  double support = 0;
  double gap = 0;  ///< The clearance between pieces.
  double payload = infinity;
  double stated_payload = infinity;  ///< The payload, were it not for what the axles can bear.
  Box room;                          ///< The hold, less the clearance to its sides.
  /// The planes of the contour, with unit normals, and moved in by that clearance.
  std::vector<Cut> cuts;
  std::vector<Box> keep_out;

  std::vector<Kind> kinds;  ///< The order of the kinds does not depend on the order of the items.
  /// How many pieces can be loaded. The next three figures are sums over those pieces.
  int pieces = 0;
  double value = 0;
  double mass = 0;
  double volume = 0;
  double unit = 1;     ///< The mean edge of a piece: lengths are divided by this inside the kernels.
  double quantum = 0;  ///< The largest decimal length that divides every edge, or 0.

  int stops = 1;  ///< How many different stops the cargo has.
  /// The numbers that the problem gives its stops, in the order of Kind::stop.
  std::vector<std::int64_t> stop_numbers;
  Freedoms freedoms;
};

}  // namespace trimpack
