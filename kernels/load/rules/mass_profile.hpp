// Limits on the mass along the hold: zones, and the running load.
#pragma once

#include "kernels/load/memory.hpp"
#include "kernels/load/rule.hpp"
#include "model/units.hpp"

namespace trimpack::kernels {

/// The limit on the running load, in the units of Shape::running_load.
inline constexpr int whole_running_load = 1 << 29;

class MassProfile : public Rule {
 public:
  static bool is_in_force(const Instance& instance) {
    return instance.problem.hold.max_running_load || !instance.problem.hold.zones.empty();
  }

  static void restrict(const Instance& instance, Freedoms& freedoms) {
    const Hold& hold = instance.problem.hold;
    freedoms.move_part[0] = freedoms.mirror_wall[0] = freedoms.lay_walls_flat = false;
    freedoms.shift_mass_along = freedoms.swap_pieces = freedoms.trust_shuffle = false;
    // Zones stay where they are, while a wall takes its running load with it.
    if (!hold.zones.empty()) freedoms.move_whole[0] = freedoms.reorder_walls[0] = false;
    // All the cargo of a cross-section adds up to its running load.
    if (hold.max_running_load) freedoms.cut[1] = freedoms.cut[2] = false;
  }

  static void describe_problem(const Instance& instance, Tables& tables) {
    tables.limits_running_load = instance.problem.hold.max_running_load.has_value();
  }

  static void describe_shapes(const Instance& instance, const MassScale& /*scale*/, std::span<Shape> shapes) {
    const auto limit = instance.problem.hold.max_running_load;
    const double metre = si_factor(instance.problem.units.length);
    for (Shape& shape : shapes) {
      const Kind& kind = instance.kinds[shape.kind];
      if (!limit || kind.mass == 0) continue;
      const double share = kind.mass / (*limit * kind.poses[shape.pose].size[0] * metre);
      shape.running_load = static_cast<int>(std::lround(std::min(share, 1.0) * whole_running_load));
    }
  }

  TRIMPACK_HD MassProfile(Arenas& arenas, const Tables& tables)
      : zone_mass_(arenas.saved.array<int>(tables.zones.size)),
        span_count_(arenas.saved.array<int>(1)),
        load_at_start_(arenas.saved.array<int>(tables.limits_running_load ? arenas.capacity.stacks : 0)),
        table_(arenas.scratch.table<int, columns>(arenas.capacity.stacks, tables.limits_running_load)) {}

  template <class Team>
  TRIMPACK_HD void clear(const Team& team, const Tables& tables) const {
    team.each(tables.zones.size, [&](int zone) { zone_mass_[zone] = 0; });
    team.solo([&] { span_count_[0] = 0; });
  }

  [[nodiscard]] TRIMPACK_HD bool has_room(const Tables& tables, const PlacedBlock& move) const {
    return !tables.limits_running_load || spans() + tables.bricks_of(move.block).size <= table_.rows;
  }

  template <class Team>
  [[nodiscard]] TRIMPACK_HD bool admits(const Team& team, const Tables& tables, const Index& index,
                                        const PlacedBlock& move) const {
    for (int zone = 0; zone < tables.zones.size; ++zone) {
      if (mass_in(tables, tables.zones[zone], move) > index.zone_payload[zone] - zone_mass_[zone])
        return false;
    }
    if (!tables.limits_running_load) return true;
    // The running load peaks where some span begins.
    TRIMPACK_SHORT_LOOP
    for (const Brick& brick : tables.bricks_of(move.block)) {
      const int x = move.low[0] + brick.low[0];
      if (added_at(tables, move, x) > most_load - load_at(team, x)) return false;
    }
    const auto overloaded = [&](const auto& at) {
      return added_at(tables, move, at(table_[from])) > most_load - at(load_at_start_);
    };
    return team.for_matches(spans(), overloaded, [](int) { return false; });
  }

  template <class Team>
  TRIMPACK_HD void add(const Team& team, const Tables& tables, const PlacedBlock& move) const {
    team.each(tables.zones.size,
              [&](int zone) { zone_mass_[zone] += mass_in(tables, tables.zones[zone], move); });
    if (!tables.limits_running_load) return;
    TRIMPACK_SHORT_LOOP
    for (const Brick& brick : tables.bricks_of(move.block)) {
      const Span span = span_of(tables, brick.moved(move.low));
      const int load = load_at(team, span.from);
      team.solo([&] {
        const int row = span_count_[0]++;
        table_[from][row] = span.from;
        table_[to][row] = span.to;
        table_[running_load][row] = span.load;
        load_at_start_[row] = load;
      });
      team.each_lane(spans(), [&](const auto& at) {
        at.store(load_at_start_, lesser(at(load_at_start_), most_load) + span.load_at(at(table_[from])));
      });
    }
  }

  /// A block that is too heavy for one place may go further along: past a zone, or past other cargo. Returns
  /// the next such place from `x` on, where lengths count backwards if `direction` is −1.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD int next_station(const Team& team, const Tables& tables, int x,
                                             int direction) const {
    const auto ends = table_[direction > 0 ? to : from];
    int next = team.least(spans(), [&](const auto& at) {
      const auto end = direction * at(ends);
      return end >= x ? end : most_cells;
    });
    TRIMPACK_SHORT_LOOP
    for (const MassZone& zone : tables.zones) {
      const int end = direction > 0 ? zone.to : -zone.from;
      if (end >= x) next = lesser(next, end);
    }
    return next;
  }

  /// Each piece's mass is spread over its own length. Parts of a mass round up.
  TRIMPACK_HD static int mass_in(const Tables& tables, const MassZone& zone, const PlacedBlock& move) {
    int mass = 0;
    TRIMPACK_SHORT_LOOP
    for (const Brick& brick : tables.bricks_of(move.block)) {
      const Shape& shape = tables.shapes[brick.shape];
      const int length = shape.pitch[0] - tables.gap;
      const auto covered_up_to = [&](int x) {
        const int into = clamped(x - move.low[0] - brick.low[0], 0, brick.count[0] * shape.pitch[0]);
        return into / shape.pitch[0] * length + lesser(into % shape.pitch[0], length);
      };
      const int inside = covered_up_to(zone.to) - covered_up_to(zone.from);
      const int slice = shape.mass * brick.count[1] * brick.count[2];
      mass += inside / length * slice;
      if (inside % length != 0)
        mass += 1 + convert<int>(real(inside % length) / real(length) * real(slice) * (1 + 0x1p-20F));
    }
    return mass;
  }

 private:
  enum Column : std::uint8_t { from, to, running_load, columns };
  /// Each piece's running load is rounded. This is a third of what the verifier forgives.
  static constexpr int most_load = whole_running_load + 16;

  /// The stretch of one brick.
  struct Span {
    int from;
    int to;
    int load;

    template <class Ints>
    [[nodiscard]] TRIMPACK_HD Ints load_at(Ints x) const {
      return (x >= from) & (x < to) ? load : Ints{};
    }
  };

  [[nodiscard]] TRIMPACK_HD int spans() const { return span_count_[0]; }

  TRIMPACK_HD static Span span_of(const Tables& tables, const Brick& brick) {
    const Shape& shape = tables.shapes[brick.shape];
    const int abreast = brick.count[1] * brick.count[2];
    // A piece ends at no plane of the grid if it has a clearance, so its true end may be some cells further
    // on.
    constexpr int most_drift = 4096;
    return {brick.low[0], brick.box(shape).high[0] - greater(tables.gap - most_drift, 0),
            shape.running_load > most_load / abreast ? most_load + 1 : abreast * shape.running_load};
  }

  template <class Ints>
  TRIMPACK_HD static Ints added_at(const Tables& tables, const PlacedBlock& move, Ints x) {
    Ints load{};
    TRIMPACK_SHORT_LOOP
    for (const Brick& brick : tables.bricks_of(move.block))
      load = lesser(load + span_of(tables, brick.moved(move.low)).load_at(x), most_load + 1);
    return load;
  }

  template <class Team>
  [[nodiscard]] TRIMPACK_HD int load_at(const Team& team, int x) const {
    return team.sum(spans(), [&](const auto& at) {
      return (at(table_[from]) <= x) & (at(table_[to]) > x) ? at(table_[running_load]) : 0;
    });
  }

  Array<int> zone_mass_;
  Array<int> span_count_;
  Array<int> load_at_start_;  ///< The running load where each span begins.
  Table<int, columns> table_;
};

}  // namespace trimpack::kernels
