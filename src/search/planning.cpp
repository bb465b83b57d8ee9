#include "search/planning.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "model/names.hpp"
#include "model/objective.hpp"
#include "search/axle_obstacle.hpp"
#include "verify/loading_order.hpp"

namespace trimpack {
namespace {

std::string reason_left(const Instance& instance, const Kind& kind, const Tally& tally) {
  if (!kind.never_loads.empty()) return kind.never_loads;
  if (tally.mass + kind.mass > instance.stated_payload) return "over the payload";
  if (const std::string obstacle = axle_obstacle(instance, tally, kind); !obstacle.empty())
    return "no room found within the axle limits: " + obstacle;
  const Problem& problem = instance.problem;
  const Hold& hold = problem.hold;
  std::vector<std::string_view> limits;
  if (problem.aircraft || std::ranges::any_of(problem.balance.tolerance, &std::optional<double>::has_value))
    limits.emplace_back("balance");
  if (instance.needs_order() && std::ranges::any_of(problem.items, is_aboard))
    limits.emplace_back("door access");
  if (hold.max_floor_load) limits.emplace_back("floor load");
  if (hold.max_running_load) limits.emplace_back("running load");
  if (!hold.zones.empty()) limits.emplace_back("zone");
  return limits.empty() ? "no room found"
                        : fmt::format("no room found within the {} limits", fmt::join(limits, " and "));
}

void add_overhang(const Problem& problem, const Tally& tally, Plan& plan) {
  for (int k = 0; k < dimensions(problem); ++k) {
    double below = hold_min(problem, k) - tally.low[k];
    double above = tally.high[k] - problem.hold.max[k];
    if (problem.model == Model::symmetric) below = above = std::max(below, above);
    plan.overhang.min.push_back(below);
    plan.overhang.max.push_back(above);
    if (std::max(below, above) <= geometric_tolerance(problem)) continue;
    plan.warnings.push_back(fmt::format("the cargo overhangs the hold by {:.4g} {} on axis {}",
                                        std::max(below, above), name_of(problem.units.length), axis_name(k)));
  }
}

}  // namespace

Plan to_plan(const Instance& instance, const Layout& layout) {
  const Problem& problem = instance.problem;
  const int dims = instance.dims;
  // Rounding far inside the tolerance turns 0.30000000000000004 back into 0.3.
  const double steps = std::pow(10.0, 12 - std::floor(std::log10(longest_edge(problem))));
  const auto rounded = [&](double length) { return std::round(length * steps) / steps + 0.0; };

  Plan plan;
  std::vector<int> placed(problem.items.size());
  std::vector<std::size_t> next_item(instance.kinds.size());
  std::vector<std::pair<int, const Piece*>> by_item;
  for (const Piece& piece : layout) {
    const int item = instance.kinds[piece.kind].items[next_item[piece.kind]];
    if (++placed[item] == problem.items[item].count) ++next_item[piece.kind];
    by_item.emplace_back(item, &piece);
  }
  std::ranges::sort(by_item);
  std::vector<const Item*> items;
  plan.placements.reserve(layout.size());
  for (const auto& [index, piece] : by_item) {
    const Item& item = *items.emplace_back(&problem.items[index]);
    const Pose& pose = instance.pose_of(*piece);
    Placement& placement = plan.placements.emplace_back();
    placement.id = item.id;
    placement.axis = pose.axis;
    placement.size.assign(pose.size.begin(), pose.size.begin() + dims);
    placement.center.assign(piece->center.begin(), piece->center.begin() + dims);
    for (double& coordinate : placement.center) coordinate = rounded(coordinate);
    if (pose.cg_offset != Vec3{}) placement.cg_offset.assign(pose.cg_offset.begin(), pose.cg_offset.end());
  }

  const Tally tally(instance, layout);
  plan.objective = objective(instance, tally);
  for (int k = 0; k < dims; ++k) {
    plan.extent.push_back(rounded(tally.extent(k)));
    if (tally.pieces > 0) plan.center_of_gravity.push_back(rounded(tally.center_of_gravity(k)));
  }
  std::vector<const Kind*> kind_of(problem.items.size());
  for (const Kind& kind : instance.kinds) {
    for (const int item : kind.items) kind_of[item] = &kind;
  }
  for (std::size_t i = 0; i < placed.size(); ++i) {
    const Item& item = problem.items[i];
    if (placed[i] < item.count)
      plan.unplaced.push_back({item.id, item.count - placed[i], reason_left(instance, *kind_of[i], tally)});
  }
  instance.is_load() ? verifier::put_in_loading_order(problem, items, plan)
                     : add_overhang(problem, tally, plan);
  return plan;
}

Layout to_layout(const Instance& instance, const Plan& plan) {
  std::unordered_map<std::string_view, int> kind_of;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
    for (const int item : instance.kinds[kind].items) kind_of.emplace(instance.problem.items[item].id, kind);
  }
  Layout layout;
  for (const Placement& placement : plan.placements) {
    Piece& piece = layout.emplace_back(Piece{kind_of.at(placement.id), 0, {}});
    std::ranges::copy(placement.center, piece.center.begin());
    const auto mismatch = [&](const Pose& pose) {
      double sum = pose.axis == placement.axis ? 0 : infinity;
      for (int k = 0; k < instance.dims; ++k) sum += std::abs(pose.size[k] - placement.size[k]);
      for (int k = 0; k < 3; ++k) sum += std::abs(pose.cg_offset[k] - value_or(placement.cg_offset, k, 0));
      return sum;
    };
    const std::vector<Pose>& poses = instance.kinds[piece.kind].poses;
    piece.pose = static_cast<int>(std::ranges::min_element(poses, {}, mismatch) - poses.begin());
  }
  return layout;
}

}  // namespace trimpack
