#include "model/validate.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <unordered_map>

#include "model/checks.hpp"
#include "model/defaults.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "model/shipment.hpp"
#include "model/validate_aircraft.hpp"
#include "model/validate_axles.hpp"

namespace trimpack {
namespace {

using namespace checks;

constexpr std::string_view needs_holds = "needs a list of holds, which may be of one: --holds hold:1";

void validate_bounds(const Problem& problem) {
  const Hold& hold = problem.hold;
  const int dims = dimensions(problem);
  require(problem.model != Model::load || dims == 3, "hold", "the load model needs 3 dimensions");
  require(dims >= 1 && dims <= limits::dimensions, "hold", "needs 1 to 8 dimensions");
  if (hold.min.empty()) check_vector(hold.max, dims, "hold.size", Sign::positive);
  check_if_given(hold.min, dims, "hold.min");
  check_vector(hold.max, dims, "hold.max");
  for (int k = 0; k < dims; ++k) {
    require(hold_size(problem, k) > 1 / limits::magnitude, fmt::format("hold.max[{}]", k),
            "must be above hold.min");
    require(std::abs(hold.max[k]) < 1e3 * longest_edge(problem), fmt::format("hold.max[{}]", k),
            "the hold is too far from the origin for its size");
  }
}

void validate_hold_rules(const Problem& problem) {
  const Hold& hold = problem.hold;
  check_number(hold.max_mass, "hold.max_mass", Sign::not_negative);
  check_number(hold.max_floor_load, "hold.max_floor_load", Sign::positive);
  check_number(hold.max_running_load, "hold.max_running_load", Sign::positive);
  check_each(hold.keep_out, "hold.keep_out", [](const Region& region, const std::string& place) {
    check_vector(region.min, 3, place + ".min");
    check_vector(region.max, 3, place + ".max");
    for (int k = 0; k < 3; ++k) require(region.min[k] < region.max[k], place, "max must be above min");
  });
  check_each(hold.cuts, "hold.cuts", [](const Cut& cut, const std::string& place) {
    check_vector(cut.normal, 3, place + ".normal");
    check_number(cut.offset, place + ".offset");
    require(std::hypot(cut.normal[0], cut.normal[1], cut.normal[2]) > 1 / limits::magnitude,
            place + ".normal", "must not be zero");
  });
  check_each(hold.zones, "hold.zones", [](const Zone& zone, const std::string& place) {
    check_number(zone.from, place + ".from");
    check_number(zone.to, place + ".to");
    check_number(zone.max_mass, place + ".max_mass", Sign::not_negative);
    require(zone.from < zone.to, place, "\"to\" must be above \"from\"");
  });
  if (hold.door) {
    check_number(hold.door->width, "hold.door.width", Sign::positive);
    check_number(hold.door->height, "hold.door.height", Sign::positive);
  }
  validate_axles(hold);
  check_number(problem.clearance.walls, "clearance.walls", Sign::not_negative);
  check_number(problem.clearance.pieces, "clearance.pieces", Sign::not_negative);
  check_number(problem.support, "support", Sign::not_negative);
  require(support_share(problem) <= 1, "support", "must be between 0 and 1");
  check_if_given(problem.extent_weights, 3, "extent_weights", Sign::not_negative);
  if (has_masses(problem)) return;
  constexpr std::string_view cause = "needs the masses of the items";
  require(!hold.max_floor_load, "hold.max_floor_load", cause);
  require(!hold.max_running_load, "hold.max_running_load", cause);
  require(hold.zones.empty(), "hold.zones", cause);
  require(hold.axles.empty(), "hold.axles", cause);
  require(!problem.aircraft, "aircraft", cause);
}

void validate_order_rules(const Problem& problem, const Item& item, const std::string& place) {
  check_number(item.penalty, place + ".penalty", Sign::not_negative);
  check_number(item.max_per_hold, place + ".max_per_hold", Sign::positive);
  require(!item.penalty || is_shipment(problem), place + ".penalty", needs_holds);
  require(!item.max_per_hold || is_shipment(problem), place + ".max_per_hold", needs_holds);
  require(item.holds.empty() || is_shipment(problem), place + ".holds", needs_holds);
  for (const std::string& id : item.holds) {
    if (std::ranges::count(problem.holds, id, &HoldType::id) > 0) continue;
    std::vector<std::string_view> known;
    std::ranges::transform(problem.holds, std::back_inserter(known), &HoldType::id);
    throw InputError(fmt::format(R"({}.holds: "{}" is no type of hold in the problem, which has {})", place,
                                 id, fmt::join(known, ", ")));
  }
}

void validate_shape(const Problem& problem, const Item& item, const std::string& place) {
  if (item.shape == ItemShape::box) return;
  const bool is_cylinder = item.shape == ItemShape::cylinder;
  require(is_cylinder == (problem.model == Model::load), place + ".shape",
          fmt::format("a {} is not supported by the {} model", name_of(item.shape), name_of(problem.model)));
  if (!is_cylinder) {
    return require(std::ranges::count(item.size, item.size[0]) == std::ssize(item.size), place + ".size",
                   "a ball needs the same size on every axis");
  }
  require(item.size[0] == item.size[1], place + ".size",
          fmt::format("a cylinder is [diameter, diameter, height], and its diameters {} and {} differ",
                      item.size[0], item.size[1]));
  require(item.cg_offset.empty() || std::hypot(item.cg_offset[0], item.cg_offset[1]) <= item.size[0] / 2,
          place + ".cg_offset", "lies outside the piece");
}

void validate_item(const Problem& problem, const Item& item, const std::string& place) {
  const int dims = dimensions(problem);
  require(!item.id.empty(), place + ".id", "must not be empty");
  check_vector(item.size, dims, place + ".size", Sign::positive);
  require(std::ranges::min(item.size) >= limits::smallest_edge_share * longest_edge(problem), place + ".size",
          "an edge is under a ten-millionth of the hold; check the units");
  check_number(item.mass, place + ".mass", Sign::not_negative);
  require(item.mass.has_value() == has_masses(problem), place + ".mass",
          "give a mass for every item, or for none");
  check_number(item.count, place + ".count", Sign::positive);
  check_number(item.max_top_load, place + ".max_top_load", Sign::not_negative);
  if (!item.max_top_load_by_edge.empty()) {
    require(!item.max_top_load, place + ".max_top_load", "give one number or three, and not both");
    require(item.max_top_load_by_edge.size() == 3, place + ".max_top_load",
            "must be one number, or three: with the length, the width and the height vertical");
    check_vector(item.max_top_load_by_edge, 3, place + ".max_top_load", Sign::not_negative);
  }
  check_number(item.max_layers, place + ".max_layers", Sign::positive);
  check_number(item.value, place + ".value", Sign::not_negative);
  validate_order_rules(problem, item, place);
  require(item.fixed.empty() || !is_shipment(problem), place + ".fixed",
          "is not supported with several holds, since it does not say which one the piece is in");
  if (item.codes.size() > limits::codes)
    throw InputError(fmt::format("{}.codes: more than the limit of {}", place, limits::codes));
  for (const std::string& code : item.codes)
    require(!code.empty(), place + ".codes", "a code must not be empty");
  check_number(item.stop, place + ".stop", Sign::positive);
  check_if_given(item.fixed, dims, place + ".fixed");
  check_if_given(item.start, dims, place + ".start");
  check_if_given(item.cg_offset, dims, place + ".cg_offset");
  require(!item.pinned || !item.fixed.empty(), place + ".pinned", "needs the place, as \"fixed\"");
  require(item.fixed.empty() || item.count == 1, place + ".fixed", "needs a count of 1");
  for (std::size_t k = 0; k < item.cg_offset.size(); ++k) {
    require(std::abs(item.cg_offset[k]) <= item.size[k] / 2, place + ".cg_offset", "lies outside the piece");
  }
  validate_shape(problem, item, place);
}

void validate_items(const Problem& problem) {
  require(!problem.items.empty(), "items", "there is nothing to pack");
  const int most = problem.model == Model::load ? limits::pieces : limits::paper_pieces;
  std::int64_t pieces = 0;
  std::unordered_map<std::string_view, std::size_t> seen;
  std::set<std::int64_t> stops;
  for (std::size_t i = 0; i < problem.items.size(); ++i) {
    const Item& item = problem.items[i];
    const std::string place = fmt::format("items[{}]", i);
    validate_item(problem, item, place);
    if (const auto [first, fresh] = seen.emplace(item.id, i); !fresh) {
      throw InputError(
          fmt::format("{}.id: \"{}\" repeats the id of items[{}]", place, item.id, first->second));
    }
    stops.insert(stop_of(item));
    if (stops.size() > limits::stops)
      throw InputError(
          fmt::format("{}.stop: more than the limit of {} different stops", place, limits::stops));
    pieces += item.count;
    if (pieces > most) throw InputError(fmt::format("{}: more than the limit of {} pieces", place, most));
  }
}

void validate_balance(const Problem& problem) {
  const Balance& balance = problem.balance;
  const int dims = dimensions(problem);
  check_if_given(balance.target, dims, "balance.target");
  check_if_given(balance.tolerance, dims, "balance.tolerance", Sign::not_negative);
  check_number(balance.weight, "balance.weight", Sign::not_negative);
  if (balance.target.empty() || balance.tolerance.empty()) return;
  for (int k = 0; k < dims; ++k) {
    require(!balance.tolerance[k] || balance.target[k], fmt::format("balance.tolerance[{}]", k),
            "this axis has no target");
  }
}

void refuse_load_rules(const Problem& problem) {
  const std::string cause = fmt::format("is not supported by the {} model", name_of(problem.model));
  const Hold& hold = problem.hold;
  require(!hold.max_mass, "hold.max_mass", cause);
  require(hold.keep_out.empty(), "hold.keep_out", cause);
  require(hold.cuts.empty(), "hold.cuts", cause);
  require(!hold.max_floor_load, "hold.max_floor_load", cause);
  require(!hold.max_running_load, "hold.max_running_load", cause);
  require(hold.zones.empty(), "hold.zones", cause);
  require(!hold.door, "hold.door", cause);
  require(hold.axles.empty(), "hold.axles", cause);
  require(!hold.kingpin, "hold.kingpin", cause);
  require(problem.support.value_or(0) == 0, "support", cause);
  require(problem.extent_weights.empty(), "extent_weights", cause);
  require(problem.clearance.walls == 0 && problem.clearance.pieces == 0, "clearance", cause);
  require(!problem.aircraft, "aircraft", cause);
  for (const auto& tolerance : problem.balance.tolerance) require(!tolerance, "balance.tolerance", cause);
  for (std::size_t i = 0; i < problem.items.size(); ++i) {
    const Item& item = problem.items[i];
    const auto absent = [&](bool holds, const char* key) {
      require(holds, fmt::format("items[{}].{}", i, key), cause);
    };
    absent(rotation_of(problem, item) == Rotation::none(), "rotation");
    absent(item.stackable, "stackable");
    absent(!item.max_top_load && item.max_top_load_by_edge.empty(), "max_top_load");
    absent(!item.max_layers, "max_layers");
    absent(!item.fragile, "fragile");
    absent(item.stack_class.empty(), "stack_class");
    absent(!item.floor_only, "floor_only");
    absent(item.fixed.empty(), "fixed");
    absent(item.cg_offset.empty(), "cg_offset");
    absent(!item.value, "value");
    absent(!item.stop, "stop");
    absent(item.group.empty(), "group");
    absent(item.codes.empty(), "codes");
  }
}

void refuse_unbounded_weights(const Problem& problem, int k) {
  const std::string c1_place = fmt::format("paper.c1[{}]", k);
  const double alpha = paper_alpha(problem, k);
  const double c1 = paper_c1(problem, k);
  const double c2 = paper_c2(problem, k);
  require(c1 >= 0, c1_place, "a negative weight makes the model unbounded");
  require(c2 >= 0, fmt::format("paper.c2[{}]", k), "a negative weight makes the model unbounded");
  require(alpha == 0 || alpha == 1, fmt::format("paper.alpha[{}]", k), "must be 0 or 1");
  if (problem.model == Model::symmetric) {
    require(alpha == 1, "paper.alpha", "hard walls need the asymmetric model");
    require(c2 == 1, "paper.c2", "is not supported by the symmetric model, which weighs both walls by c1");
    return;
  }
  require(alpha == 1 || c1 == 0, c1_place, "must be 0 where alpha is 0, or the model is unbounded");
  const bool anchored = problem.balance.weight > 0 && balance_target(problem, k, 0);
  require(alpha == 0 || c1 == c2 || anchored, c1_place,
          "differs from c2 on an axis that no balance term holds, so the model is unbounded");
}

void validate_paper(const Problem& problem) {
  const PaperSettings& paper = problem.paper;
  const int dims = dimensions(problem);
  require(paper.epsilon > 0 && paper.epsilon < 1, "paper.epsilon", "must lie strictly between 0 and 1");
  check_number(paper.xi0, "paper.xi0");
  check_number(paper.step_tolerance, "paper.step_tolerance", Sign::positive);
  check_if_given(paper.alpha, dims, "paper.alpha");
  check_if_given(paper.c1, dims, "paper.c1");
  check_if_given(paper.c2, dims, "paper.c2");
  for (int k = 0; k < dims; ++k) refuse_unbounded_weights(problem, k);
}

void refuse_paper_settings(const PaperSettings& paper) {
  const PaperSettings unset;
  require(paper.alpha.empty() && paper.c1.empty() && paper.c2.empty() && paper.epsilon == unset.epsilon &&
              paper.xi0 == unset.xi0 && paper.step_tolerance == unset.step_tolerance,
          "paper", "is not supported by the load model");
}

/// Names a key of a type's own problem by its place in the list, if that is where it comes from.
template <class Check>
void check_type(const Problem& problem, std::size_t index, const Check& check) {
  const HoldType& type = problem.holds[index];
  try {
    check(problem_for(problem, type, {problem.items.front()}));
  } catch (const InputError& error) {
    const std::string message = error.what();
    const std::string place = fmt::format("holds[{}]", index);
    if (message.starts_with("hold"))
      throw InputError(place + message.substr(std::string_view("hold").size()));
    const bool is_own = (type.balance && message.starts_with("balance")) ||
                        (type.aircraft && message.starts_with("aircraft"));
    throw InputError(is_own ? place + "." + message : message);
  }
}

void validate_load_rules(const Problem& problem) {
  validate_hold_rules(problem);
  if (problem.aircraft) validate_aircraft(*problem.aircraft);
}

void validate_shipment(const Problem& problem) {
  const std::vector<HoldType>& types = problem.holds;
  require(problem.model == Model::load, "holds",
          fmt::format("is not supported by the {} model", name_of(problem.model)));
  const Hold& one = problem.hold;
  const bool has_limits = one.max_mass || one.max_floor_load || one.max_running_load || one.door ||
                          one.kingpin || !one.axles.empty();
  require(one.max.empty() && one.keep_out.empty() && one.cuts.empty() && one.zones.empty() && !has_limits,
          "holds", R"(give either "hold" or "holds", and not both)");
  require(types.size() <= limits::hold_types, "holds",
          fmt::format("more than the limit of {} types", limits::hold_types));
  require(types.size() * problem.items.size() <= limits::types_times_items, "holds",
          fmt::format("types times items are more than the limit of {}", limits::types_times_items));
  require(!problem.items.empty(), "items", "there is nothing to pack");
  if (is_flight(problem)) validate_flight(problem);
  for (std::size_t i = 0; i < types.size(); ++i) {
    const std::string place = fmt::format("holds[{}]", i);
    const std::size_t first = std::ranges::find(types, types[i].id, &HoldType::id) - types.begin();
    require(!types[i].id.empty(), place + ".id", "must not be empty");
    require(first == i, place + ".id", fmt::format("\"{}\" repeats the id of holds[{}]", types[i].id, first));
    check_number(types[i].count, place + ".count", Sign::not_negative);
    check_number(types[i].cost, place + ".cost", Sign::not_negative);
    check_number(types[i].tare, place + ".tare", Sign::not_negative);
    check_type(problem, i, [](const Problem& alone) {
      validate_bounds(alone);
      validate_balance(alone);
      validate_load_rules(alone);
    });
  }
  validate_items(problem);
  refuse_paper_settings(problem.paper);
  check_each(problem.segregation, "segregation", [](const auto& codes, const std::string& place) {
    require(!codes.first.empty() && !codes.second.empty(), place, "a code must not be empty");
  });
}

}  // namespace

void validate(const Problem& problem) {
  if (is_shipment(problem)) return validate_shipment(problem);
  require(problem.segregation.empty(), "segregation", needs_holds);
  require(problem.groups == Groups::few, "groups", needs_holds);
  require(!problem.even_mass, "even_mass", needs_holds);
  validate_bounds(problem);
  validate_items(problem);
  validate_balance(problem);
  if (problem.model == Model::load) {
    refuse_paper_settings(problem.paper);
    validate_load_rules(problem);
  } else {
    refuse_load_rules(problem);
    validate_paper(problem);
  }
}

}  // namespace trimpack
