#include "model/instance.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "model/axles.hpp"
#include "model/names.hpp"
#include "model/rules.hpp"
#include "model/units.hpp"

namespace trimpack {
namespace {

/// Items worth nothing are still worth loading, after everything else.
constexpr double least_value_share = 1e-7;

std::vector<Pose> poses_of(const Problem& problem, const Item& item) {
  Pose listed;
  std::ranges::copy(item.size, listed.size.begin());
  std::ranges::copy(item.cg_offset, listed.cg_offset.begin());
  listed.top_load = top_load_of(item, 2);
  const auto if_cylinder = [&](int axis) {
    return item.shape == ItemShape::cylinder ? std::optional(axis) : std::nullopt;
  };
  listed.axis = if_cylinder(2);
  const Rotation rotation = rotation_of(problem, item);
  if (rotation == Rotation::none() || !item.fixed.empty()) return {listed};
  const std::array may_stand{rotation.length_up, rotation.width_up, rotation.height_up};
  const Point& size = listed.size;
  const Vec3& offset = listed.cg_offset;
  // Where edges are equal, turns that a plan cannot tell apart count as the strongest of them.
  std::map<std::tuple<Point, Vec3, std::optional<int>>, double> top_loads;
  for (int up = 0; up < 3; ++up) {
    if (!may_stand[up]) continue;
    // The edges `along` and `across` of the item come to lie along x and y.
    const auto add = [&](int along, int across, const Vec3& turned_offset) {
      const int axis = up == 2 ? 2 : along == 2 ? 0 : 1;
      double& top_load =
          top_loads[{Point{size[along], size[across], size[up]}, turned_offset, if_cylinder(axis)}];
      top_load = std::max(top_load, top_load_of(item, up));
    };
    const int u = (up + 1) % 3;
    const int v = (up + 2) % 3;
    for (const double heading : {1.0, -1.0}) {
      add(u, v, {heading * offset[u] + 0.0, heading * offset[v] + 0.0, offset[up]});
      add(v, u, {heading * offset[v] + 0.0, 0.0 - heading * offset[u], offset[up]});
    }
  }
  std::vector<Pose> poses;
  poses.reserve(top_loads.size());
  for (const auto& [turn, top_load] : top_loads) {
    const auto& [turned_size, turned_offset, axis] = turn;
    poses.push_back({turned_size, turned_offset, top_load, axis});
  }
  return poses;
}

std::vector<std::int64_t> stops_from_the_last(const Problem& problem) {
  std::set<std::int64_t> stops;
  for (const Item& item : problem.items) stops.insert(stop_of(item));
  return {stops.rbegin(), stops.rend()};
}

std::vector<Kind> merge_items(const Problem& problem, const std::vector<std::int64_t>& stops,
                              std::span<const int> labels) {
  const auto identity = [](const Kind& kind) {
    return std::tie(kind.poses, kind.mass, kind.value, kind.traits, kind.fixed, kind.stop, kind.penalty,
                    kind.codes, kind.label, kind.shape);
  };
  const auto before = [&](const Kind& a, const Kind& b) { return identity(a) < identity(b); };
  std::map<Kind, std::vector<int>, decltype(before)> groups(before);
  for (int i = 0; i < std::ssize(problem.items); ++i) {
    const Item& item = problem.items[i];
    Kind kind;
    kind.poses = poses_of(problem, item);
    kind.shape = item.shape;
    // The volume comes from a pose and not from the item, so that the order of free edges does not even
    // change the rounding.
    const Point& size = kind.poses.front().size;
    kind.volume = std::accumulate(size.begin(), size.begin() + dimensions(problem), solid_share(item),
                                  std::multiplies<>());
    kind.mass = item.mass.value_or(kind.volume);
    kind.value = item.value.value_or(kind.volume);
    kind.traits = traits_of(item);
    kind.stackable = is_stackable(item);
    kind.floor_only = item.floor_only;
    kind.fixed = item.fixed;
    kind.penalty = item.penalty;
    kind.codes = item.codes;
    std::ranges::sort(kind.codes);
    kind.label = labels.empty() ? 0 : labels[i];
    kind.stop =
        static_cast<int>(std::ranges::lower_bound(stops, stop_of(item), std::greater<>()) - stops.begin());
    groups[std::move(kind)].push_back(i);
  }
  std::vector<Kind> kinds;
  for (const auto& [kind, items] : groups) {
    kinds.push_back(kind);
    kinds.back().items = items;
    for (const int i : items) kinds.back().count += problem.items[i].count;
  }
  return kinds;
}

void resolve_hold(Instance& instance) {
  const Problem& problem = instance.problem;
  const Hold& hold = problem.hold;
  const double clearance = problem.clearance.walls;
  for (int k = 0; k < 3; ++k) {
    instance.room.low[k] = hold_min(problem, k) + (k < 2 ? clearance : 0);
    instance.room.high[k] = hold.max[k] - clearance;
  }
  for (const Cut& cut : hold.cuts) {
    const Vector& n = cut.normal;
    const double length = std::hypot(n[0], n[1], n[2]);
    instance.cuts.push_back({{n[0] / length, n[1] / length, n[2] / length}, cut.offset / length - clearance});
  }
  for (const Region& region : hold.keep_out)
    instance.keep_out.push_back({to_vec3(region.min), to_vec3(region.max)});
  if (hold.max_mass && has_masses(problem)) instance.payload = *hold.max_mass;
  if (const auto& aircraft = problem.aircraft) {
    instance.payload = std::min(instance.payload,
                                aircraft->envelope.back().mass - aircraft->empty.mass - aircraft->fuel.mass);
  }
  instance.stated_payload = instance.payload;
  instance.payload = std::min(instance.payload, axle_payload(hold).mass * (1 + 1e-12));
  instance.support = support_share(problem);
  instance.gap = problem.clearance.pieces;
}

std::string opening_of(const Door& door, const Units& units) {
  std::vector<std::string> edges;
  if (door.width) edges.push_back(fmt::format("{:g} {} wide", *door.width, name_of(units.length)));
  if (door.height) edges.push_back(fmt::format("{:g} {} high", *door.height, name_of(units.length)));
  return fmt::format("which is {}", fmt::join(edges, " and "));
}

/// Drops the poses that can never be loaded, and says why if none is left.
void screen(const Instance& instance, Kind& kind) {
  const Hold& hold = instance.problem.hold;
  const double slack = instance.tolerance;
  const double metre = si_factor(instance.problem.units.length);
  // The reason is a text, or a function that returns one.
  const auto rule_out = [&](const auto& reason, const auto& breaks) {
    std::erase_if(kind.poses, [&](const Pose& pose) { return breaks(pose.size); });
    if (!kind.poses.empty() || !kind.never_loads.empty()) return;
    if constexpr (std::invocable<decltype(reason)>) {
      kind.never_loads = reason();
    } else {
      kind.never_loads = reason;
    }
  };
  // A piece that passes the door in one pose can be turned inside.
  const bool passes_door = !hold.door || std::ranges::any_of(kind.poses, [&](const Pose& pose) {
    return pose.size[1] <= hold.door->width.value_or(infinity) + slack &&
           pose.size[2] <= hold.door->height.value_or(infinity) + slack;
  });
  rule_out("too large for the hold", [&](const Point& size) {
    return !instance.room.contains(Box::at(instance.room.low, to_vec3(size)), slack);
  });
  rule_out([&] { return "too large for the door, " + opening_of(*hold.door, instance.problem.units); },
           [&](const Point&) { return !passes_door; });
  rule_out("over the payload", [&](const Point&) { return kind.mass > instance.stated_payload; });
  rule_out(
      [&] {
        return "too heavy for the axles: " + axle_payload(hold).limit.name(hold) + " binds at the start";
      },
      [&](const Point&) { return kind.mass > instance.payload; });
  rule_out("over the running load limit", [&](const Point& size) {
    return kind.mass > hold.max_running_load.value_or(infinity) * size[0] * metre * (1 + 1e-12);
  });
}

double common_quantum(const Instance& instance) {
  constexpr int finest_decimals = 6;
  for (int decimals = 0; decimals <= finest_decimals; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    std::int64_t divisor = 0;
    const auto is_whole = [&](double length) {
      if (length * scale > 1e15) return false;
      const std::int64_t whole = std::llround(length * scale);
      divisor = std::gcd(divisor, whole);
      return std::abs(length * scale - static_cast<double>(whole)) <= 1e-13 * length * scale;
    };
    const auto fits_grid = [&](const Kind& kind) {
      return kind.poses.empty() ||
             std::all_of(kind.poses[0].size.begin(), kind.poses[0].size.begin() + instance.dims, is_whole);
    };
    if (is_whole(instance.gap) && std::ranges::all_of(instance.kinds, fits_grid)) {
      return static_cast<double>(divisor) / scale;
    }
  }
  return 0;
}

}  // namespace

Instance::Instance(const Problem& problem, const Tuning& tuning, std::span<const int> labels)
    : problem(problem),
      tuning(tuning),
      dims(dimensions(problem)),
      tolerance(1e-10 * longest_edge(problem)),
      stop_numbers(stops_from_the_last(problem)) {
  kinds = merge_items(problem, stop_numbers, labels);
  stops = std::max(static_cast<int>(stop_numbers.size()), 1);
  if (is_load()) resolve_hold(*this);
  double top_value = 0;
  for (const Kind& kind : kinds) top_value = std::max(top_value, kind.value);
  double edges = 0;
  for (Kind& kind : kinds) {
    if (is_load() && kind.fixed.empty()) screen(*this, kind);
    if (kind.value == 0) kind.value = top_value > 0 ? least_value_share * top_value : 1;
    if (kind.loadable() == 0) continue;
    pieces += kind.count;
    value += kind.count * kind.value;
    mass += kind.count * kind.mass;
    volume += kind.count * kind.volume;
    for (int k = 0; k < dims; ++k) edges += kind.count * kind.poses[0].size[k];
  }
  if (pieces > 0) unit = edges / pieces / dims;
  quantum = common_quantum(*this);
  freedoms = freedoms_of(*this);
}

Box Instance::box_of(const Piece& piece) const {
  const Point& size = pose_of(piece).size;
  Box box{.is_round = pose_of(piece).is_round()};
  for (int k = 0; k < 3; ++k) {
    box.low[k] = piece.center[k] - size[k] / 2;
    box.high[k] = piece.center[k] + size[k] / 2;
  }
  return box;
}

std::vector<Box> Instance::boxes_of(const Layout& layout) const {
  std::vector<Box> boxes;
  boxes.reserve(layout.size());
  for (const Piece& piece : layout) boxes.push_back(box_of(piece));
  return boxes;
}

Layout Instance::fixed_layout() const {
  Layout layout;
  for (int kind = 0; kind < std::ssize(kinds); ++kind) {
    if (kinds[kind].fixed.empty()) continue;
    layout.push_back({kind, 0, {}});
    std::ranges::copy(kinds[kind].fixed, layout.back().center.begin());
    layout.insert(layout.end(), kinds[kind].count - 1, Piece(layout.back()));
  }
  return layout;
}

std::vector<int> Instance::counts_in(const Layout& layout) const {
  std::vector<int> counts(kinds.size());
  for (const Piece& piece : layout) ++counts[piece.kind];
  return counts;
}

double Instance::extent_weight(int axis) const {
  if (is_load()) return value_or(problem.extent_weights, axis, 1) * objective_scale(problem);
  if (problem.model == Model::symmetric) return paper_c1(problem, axis) / 2;
  if (paper_alpha(problem, axis) == 0) return paper_c2(problem, axis);
  return std::min(paper_c1(problem, axis), paper_c2(problem, axis));
}

}  // namespace trimpack
