#include "serve/pins.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "model/objective.hpp"
#include "model/shipment.hpp"
#include "model/units.hpp"
#include "proof/hold_bounds.hpp"
#include "search/planning.hpp"
#include "verify/cargo.hpp"
#include "verify/loading_order.hpp"
#include "verify/orientation.hpp"
#include "verify/verify.hpp"

namespace trimpack::serve {
namespace {

void require_pieces_of(const Problem& problem, const std::vector<Placement>& placements) {
  if (problem.model != Model::load || is_shipment(problem))
    throw InputError("pieces can be moved and pinned only in one hold, and in the load model");
  const Directory directory(problem);
  const double far = 1e3 * longest_edge(problem);
  const auto is_point = [&](const Vector& values) {
    return values.size() == 3 &&
           std::ranges::all_of(values, [&](double value) { return std::abs(value) <= far; });
  };
  for (const Placement& piece : placements) {
    if (directory.item(piece.id) == nullptr)
      throw InputError(io::excerpt(piece.id) + " is not in the problem");
    if (!is_point(piece.center) || !is_point(piece.size) || std::ranges::min(piece.size) <= 0 ||
        !(piece.cg_offset.empty() || is_point(piece.cg_offset)))
      throw InputError(io::excerpt(piece.id) +
                       " needs a centre near the hold, and a positive size on every axis");
  }
}

/// Fixed cargo stands as it is listed, so the item is listed as the piece is turned.
Item pinned_item(const Problem& problem, Item item, const Placement& piece, double tolerance) {
  item.value = value_of(item);
  if (!item.max_top_load_by_edge.empty()) {
    item.max_top_load = verifier::top_load_as_turned(problem, item, piece, tolerance);
    item.max_top_load_by_edge.clear();
  }
  // A cylinder that lies counts as its bounding box.
  if (piece.axis != 2) item.shape = ItemShape::box;
  item.size = piece.size;
  item.cg_offset = piece.cg_offset;
  item.fixed = piece.center;
  item.pinned = true;
  item.count = 1;
  return item;
}

double value_in(const Problem& problem, const Plan& plan) {
  double value = 0;
  for (const Item* item : Directory(problem).item_of_each(plan.placements)) value += value_of(*item);
  return value;
}

Plan with_figures(const Instance& instance, Plan plan) {
  const Problem& problem = instance.problem;
  const std::vector<const Item*> items = Directory(problem).item_of_each(plan.placements);
  Tally tally;
  for (std::size_t n = 0; n < items.size(); ++n) {
    const Placement& piece = plan.placements[n];
    const Box box = verifier::box_of(piece);
    const Kind kind{.mass = mass_of(*items[n]), .volume = volume_of(*items[n])};
    const Pose pose{.cg_offset = piece.cg_offset.empty() ? Vec3{} : to_vec3(piece.cg_offset)};
    tally.add(instance, kind, pose, 1, box.low.data(), box.high.data());
  }
  Plan figured{.objective = objective(instance, tally),
               .placements = std::move(plan.placements),
               .unplaced = std::move(plan.unplaced),
               .iterations = plan.iterations,
               .search = std::move(plan.search)};
  for (int k = 0; k < 3; ++k) {
    figured.extent.push_back(tidy(tally.extent(k)));
    if (tally.pieces > 0) figured.center_of_gravity.push_back(tidy(tally.center_of_gravity(k)));
  }
  figured.search.optimal =
      figured.search.optimal && std::abs(figured.objective - plan.objective) <= Rank::resolution;
  verifier::put_in_loading_order(problem, items, figured);
  return figured;
}

}  // namespace

Plan refigured(const Problem& problem, Plan plan) {
  require_pieces_of(problem, plan.placements);
  return with_figures(Instance(problem), std::move(plan));
}

Pins::Pins(Problem problem, const std::vector<Placement>& pinned)
    : original_(std::move(problem)), problem_(original_) {
  if (pinned.empty()) return;
  require_pieces_of(original_, pinned);
  const Directory directory(original_);
  const double tolerance = geometric_tolerance(original_);
  for (const Placement& piece : pinned) {
    const Item& item = *directory.item(piece.id);
    if (!item.fixed.empty()) continue;
    if (problem_.items[&item - original_.items.data()].count-- == 0)
      throw InputError(fmt::format("more pieces of {} are pinned than there are", io::excerpt(item.id)));
    Item& own = problem_.items.emplace_back(pinned_item(original_, item, piece, tolerance));
    do {
      own.id += fmt::format(" (pin {})", pinned_.size() + 1);
    } while (directory.item(own.id) != nullptr || pinned_.contains(own.id));
    pinned_.emplace(own.id, piece);
  }
  std::erase_if(problem_.items, [](const Item& item) { return item.count == 0; });
}

std::vector<Placement> Pins::placements() const {
  std::vector<Placement> all;
  all.reserve(pinned_.size());
  for (const auto& [id, piece] : pinned_) all.push_back(piece);
  return all;
}

Plan Pins::as_original(Plan plan) const {
  if (pinned_.empty()) return plan;
  for (Placement& piece : plan.placements) {
    if (const auto found = pinned_.find(piece.id); found != pinned_.end()) piece = found->second;
  }
  const Instance instance(original_);
  plan = with_figures(instance, std::move(plan));
  if (const Verdict verdict = Verifier(original_).check(plan, Standard::loadable); !verdict.valid())
    throw std::runtime_error("the pinned pieces break a rule: " + verdict.faults.front());
  // What was proven around the pins need not hold without them, since a pinned piece cannot turn.
  plan.search.optimal = plan.search.cannot_all_fit = false;
  plan.search.lower_bound =
      std::min(plan.objective, objective_bound(instance, instance.counts_in(to_layout(instance, plan))));
  return plan;
}

bool Pins::loads_more(const Plan& own, const Plan& found) const {
  if (pinned_.empty() || !Verifier(original_).check(own, Standard::loadable).valid()) return false;
  return value_in(original_, own) > (1 + Rank::resolution) * value_in(problem_, found);
}

}  // namespace trimpack::serve
