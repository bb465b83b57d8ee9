// What to pack, and where. The fields mirror the JSON format in docs/formats.md.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace trimpack {

/// A mistake in the input. The message names the file, the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One number per axis: x along the hold, y across, z up. Empty means "not given".
using Vector = std::vector<double>;
/// One number per axis, where single axes may be left free.
using PartialVector = std::vector<std::optional<double>>;

/// `load` makes plans that can be loaded. The others are the paper's models (7) and (8).
enum class Model : std::uint8_t { load, symmetric, asymmetric };

enum class LengthUnit : std::uint8_t { m, cm, mm, in, ft };
enum class MassUnit : std::uint8_t { kg, t, lb };

struct Units {
  LengthUnit length = LengthUnit::m;
  MassUnit mass = MassUnit::kg;
};

/// The edges that may stand vertical. With none set, a piece is not turned at all.
struct Rotation {
  bool length_up = false;
  bool width_up = false;
  bool height_up = false;

  static constexpr Rotation none() { return {}; }
  static constexpr Rotation upright() { return {false, false, true}; }
  static constexpr Rotation any() { return {true, true, true}; }
  bool operator==(const Rotation&) const = default;
};

/// A cylinder has the size [diameter, diameter, height], and is for the `load` model. A ball has the same
/// size on every axis, and is for the paper's models.
enum class ItemShape : std::uint8_t { box, cylinder, ball };

/// An item is `count` identical pieces.
struct Item {
  std::string id;
  Vector size;
  std::optional<double> mass;  ///< The mass of one piece. With no masses at all, density is uniform.
  int count = 1;
  std::optional<Rotation> rotation;  ///< Upright in `load`, none in the paper's models.
  bool stackable = true;             ///< Whether anything may rest on it.
  std::optional<double> max_top_load;
  bool floor_only = false;
  Vector fixed;                 ///< The centre of a piece that is already loaded.
  Vector start;                 ///< The centre that Strategy::given starts from.
  Vector cg_offset;             ///< From its middle to its own centre of gravity, before it is turned.
  std::optional<double> value;  ///< What loading one piece is worth. Its volume by default.
  /// Three limits in place of `max_top_load`: with the piece's length, its width or its height vertical.
  Vector max_top_load_by_edge;
  /// Where it is unloaded, from 1. Nothing for a later stop lies above it, or between it and the door.
  /// Without one, it stays in until all others are out, or on a flight until the last stop.
  std::optional<int> stop;
  /// With several holds, the cost of leaving one piece behind. Without one, it is loaded if at all possible.
  std::optional<double> penalty;
  std::string group;               ///< The order or consignment of the item, which is kept in few holds.
  std::vector<std::string> codes;  ///< Its handling codes: see Problem::segregation.
  std::optional<int> max_layers;   ///< The most pieces in any chain that goes up from it, itself included.
  bool fragile = false;            ///< Only fragile pieces may rest on it.
  std::string stack_class;  ///< Pieces rest on each other only if they have the same class, or both none.
  std::optional<int> max_per_hold;  ///< The most pieces of this item in one hold of a shipment.
  std::vector<std::string> holds;   ///< The ids of the types of hold that it may go in. All by default.
  ItemShape shape = ItemShape::box;
  /// With `fixed`: the piece has its place, but is not in yet. So other cargo may go in behind it first.
  bool pinned = false;
};

struct Region {
  Vector min;
  Vector max;
};

/// Cargo stays where normal·p ≤ offset.
struct Cut {
  Vector normal;
  double offset = 0;
};

/// A stretch of the hold along x with a mass limit of its own.
struct Zone {
  double from = 0;
  double to = 0;
  double max_mass = 0;
};

/// An opening in one end of the hold.
struct Door {
  std::optional<double> width;
  std::optional<double> height;
  bool at_min_x = false;
};

/// An axle of a vehicle. A tandem or a tri-axle group counts as one.
struct Axle {
  std::string id;
  double at = 0;     ///< Its x, which may lie outside the hold.
  double empty = 0;  ///< What it bears with no cargo.
  double max_mass = 0;
  double min_share = 0;  ///< Its least share of the gross mass.
};

struct Hold {
  Vector min;  ///< The lower corner is the origin if this is empty.
  Vector max;
  std::optional<double> max_mass;
  std::vector<Region> keep_out;
  std::vector<Cut> cuts;
  std::optional<double> max_floor_load;    ///< Mass per square metre under any piece on the floor.
  std::optional<double> max_running_load;  ///< Mass per metre along x.
  std::vector<Zone> zones;
  std::optional<Door> door;
  /// The axles, from front to rear: three with a kingpin, and two without. Their limits hold at the start,
  /// and after each stop that leaves cargo aboard.
  std::vector<Axle> axles;
  std::optional<double> kingpin;  ///< The x at which a semi-trailer rests on its tractor.
};

struct Clearance {
  double walls = 0;   ///< The gap to the sides, ends, ceiling and contour of the hold.
  double pieces = 0;  ///< The gap between pieces that stand side by side.
};

struct Balance {
  PartialVector target;  ///< The floor's middle in `load`, the hold's middle otherwise.
  double weight = 1;
  PartialVector tolerance;  ///< A hard limit on the offset from the target.
};

struct PointMass {
  double mass = 0;
  double arm = 0;
};

/// The centre-of-gravity limits at one gross mass. Limits in between are interpolated.
struct EnvelopePoint {
  double mass = 0;
  double forward = 0;
  double aft = 0;
};

/// The mean aerodynamic chord.
struct Chord {
  double leading_edge = 0;
  double length = 0;
};

/// A place in an aircraft for one unit load device (ULD).
struct Position {
  std::string id;
  double arm = 0;
  std::vector<std::string> takes;  ///< The ids of types of hold.
  std::optional<double> max_mass;  ///< The most that a ULD here may weigh, with its tare.
  /// The positions that have to be clear for a ULD to go in or out, along with those that block them.
  std::vector<std::string> blocked_by;
  double side_arm = 0;  ///< The distance from the centre line, which is negative to the left.
};

/// A limit on the mass of the ULDs on some positions together, with their tare.
struct MassLimit {
  std::vector<std::string> positions;  ///< An empty list stands for all positions.
  double max_mass = 0;
};

/// Stop n ends leg n.
struct Leg {
  PointMass fuel;
  /// The cost of each unit of length between the fuelled aircraft's arm and its best arm.
  double trim_cost = 0;
};

struct Aircraft {
  PointMass empty;
  PointMass fuel;
  double hold_arm = 0;  ///< The arm of the hold's x = 0. Arms grow with x.
  std::vector<EnvelopePoint> envelope;
  std::optional<Chord> mac;  ///< If given, the envelope's limits are in % MAC and not arms.
  /// With any, the shipment is a flight: each hold is a ULD for one stop, and flies on one of these.
  std::vector<Position> positions;
  std::vector<std::pair<std::string, std::string>> overlaps;  ///< Positions that cannot both be used.
  std::vector<MassLimit> limits;
  std::vector<Leg> legs;  ///< By default a flight has one leg, with `fuel`.
  std::optional<double> best_arm;
  /// The cost, at each stop, of each ULD that flies on but changes position, or blocks one that is emptied or
  /// filled.
  double move_cost = 0;
  /// The most that the masses of the ULDs times their side arms may add up to, either way, on any leg.
  std::optional<double> max_side_moment;
};

/// The constants of models (7) and (8).
struct PaperSettings {
  double epsilon = 0.01;
  Vector alpha;  ///< Ones by default. Zero makes the lower wall of that axis hard.
  Vector c1;     ///< The weights C1 are equal to alpha by default.
  Vector c2;     ///< The weights C2 are ones by default.
  double xi0 = 0.5;
  double step_tolerance = 0.009;
};

/// A container, pallet or vehicle that a shipment may use.
struct HoldType {
  std::string id;
  Hold hold;
  std::optional<int> count;  ///< How many there are. No limit by default.
  double cost = 1;           ///< The cost of using one such hold.
  double tare = 0;  ///< The mass of the hold itself. `hold.max_mass` is the limit of its cargo alone.
  // Where these two are given, they take the place of the problem's.
  std::optional<Balance> balance;
  std::optional<Aircraft> aircraft;
};

/// How firmly the groups of a shipment are kept.
enum class Groups : std::uint8_t {
  few,       ///< A group is in as few holds as the least cost allows.
  whole,     ///< It is also loaded completely, or not at all.
  together,  ///< It is loaded completely into one hold, or not at all.
};

struct Problem {
  Model model = Model::load;
  Units units;
  Hold hold;
  std::vector<Item> items;
  std::optional<double> support;  ///< Least share of a base that rests on something: 0.75 by default.
  Balance balance;
  Vector extent_weights;  ///< The weight of each extent in the objective is one by default.
  Clearance clearance;
  std::optional<Aircraft> aircraft;
  PaperSettings paper;
  std::vector<HoldType> holds;  ///< The types of hold for a shipment, in place of `hold`.
  /// Pairs of codes. A piece with the one never shares a hold with a piece that has the other.
  std::vector<std::pair<std::string, std::string>> segregation;
  Groups groups = Groups::few;
  bool even_mass = false;  ///< After cost and splits, the heaviest hold is made as light as can be.
};

}  // namespace trimpack
