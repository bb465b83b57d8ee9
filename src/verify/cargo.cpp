#include "verify/cargo.hpp"

#include <cmath>
#include <numeric>
#include <ranges>

#include "model/names.hpp"
#include "verify/contact.hpp"
#include "verify/near_pairs.hpp"

namespace trimpack::verifier {
namespace {

void find_contacts(Cargo& cargo) {
  for (auto [top, bottom] : cargo.neighbours) {
    if (cargo.boxes[top].low[2] < cargo.boxes[bottom].low[2]) std::swap(top, bottom);
    const Box& upper = cargo.boxes[top];
    const Box& lower = cargo.boxes[bottom];
    if (std::abs(upper.overlap(lower, 2)) > cargo.tolerance ||
        upper.depth_from_above(lower) <= cargo.tolerance)
      continue;
    // A sliver of a disc can be thinner than the rounding of its area.
    const double area = std::max(shared_area(upper, lower), cargo.tolerance * cargo.tolerance);
    cargo.pieces[top].rests_on.push_back({bottom, area});
    cargo.pieces[top].contact_area += area;
  }
}

void pass_mass_down(Cargo& cargo) {
  std::vector<Loaded>& pieces = cargo.pieces;
  for (const int i : std::views::reverse(cargo.from_floor_up)) {
    const Loaded& piece = pieces[i];
    for (const Contact& contact : piece.rests_on) {
      pieces[contact.below].carried += (piece.mass + piece.carried) * contact.area / piece.contact_area;
    }
  }
}

}  // namespace

Box box_of(const Placement& placement) {
  Box box{.is_round = placement.axis == 2};
  for (int k = 0; k < 3; ++k) {
    box.low[k] = placement.center[k] - placement.size[k] / 2;
    box.high[k] = placement.center[k] + placement.size[k] / 2;
  }
  return box;
}

Cargo::Cargo(const Problem& problem, const Plan& plan, const std::vector<const Item*>& items)
    : problem(problem),
      plan(plan),
      tolerance(geometric_tolerance(problem)),
      hold{{hold_min(problem, 0), hold_min(problem, 1), hold_min(problem, 2)}, to_vec3(problem.hold.max)},
      pieces(items.size()),
      length_unit(name_of(problem.units.length)),
      mass_unit(name_of(problem.units.mass)) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    Loaded& piece = pieces[i];
    piece.item = items[i];
    piece.placement = &plan.placements[i];
    piece.box = boxes.emplace_back(box_of(plan.placements[i]));
    piece.mass = mass_of(*items[i]);
    piece.on_floor = piece.box.low[2] <= hold.low[2] + tolerance;
    mass += items[i]->mass.value_or(0);
  }
  const double reach = problem.clearance.pieces + 2 * tolerance;
  for_each_near_pair(boxes, {reach, reach, 2 * tolerance},
                     [&](int i, int j) { neighbours.emplace_back(i, j); });
  find_contacts(*this);
  from_floor_up.resize(pieces.size());
  std::iota(from_floor_up.begin(), from_floor_up.end(), 0);
  std::ranges::sort(from_floor_up, {}, [&](int i) { return boxes[i].low[2]; });
  pass_mass_down(*this);
}

Gauge::Gauge(Verdict& verdict, std::string rule, std::string unit)
    : verdict_(verdict), rule_(std::move(rule)), unit_(std::move(unit)) {}

void Gauge::at_most(std::string_view where, double actual, double limit, double slack) {
  record(where, actual, limit, limit - actual, slack);
}

void Gauge::at_least(std::string_view where, double actual, double limit, double slack) {
  record(where, actual, limit, actual - limit, slack);
}

void Gauge::record(std::string_view where, double actual, double limit, double spare, double slack) {
  if (spare >= -slack) {
    spare = std::max(spare, 0.0);
  } else {
    verdict_.faults.push_back(fmt::format("{}: {} is {:g} {}, and the limit is {:g} {}", where, rule_, actual,
                                          unit_, limit, unit_));
  }
  if (margin_ < 0) {
    margin_ = static_cast<int>(verdict_.margins.size());
    verdict_.margins.emplace_back();
  } else if (spare >= verdict_.margins[margin_].spare) {
    return;
  }
  verdict_.margins[margin_] = {rule_, std::string(where), actual, limit, spare, unit_};
}

}  // namespace trimpack::verifier
