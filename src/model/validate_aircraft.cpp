#include "model/validate_aircraft.hpp"

#include <set>

#include "model/checks.hpp"
#include "model/defaults.hpp"

namespace trimpack {
namespace {

using namespace checks;

void validate_envelope(const Aircraft& aircraft) {
  check_number(aircraft.empty.mass, "aircraft.empty.mass", Sign::positive);
  check_number(aircraft.empty.arm, "aircraft.empty.arm");
  check_number(aircraft.fuel.mass, "aircraft.fuel.mass", Sign::not_negative);
  check_number(aircraft.fuel.arm, "aircraft.fuel.arm");
  check_number(aircraft.hold_arm, "aircraft.hold_arm");
  if (aircraft.mac) {
    check_number(aircraft.mac->leading_edge, "aircraft.mac.leading_edge");
    check_number(aircraft.mac->length, "aircraft.mac.length", Sign::positive);
  }
  require(aircraft.envelope.size() >= 2, "aircraft.envelope", "needs at least two points");
  double previous = 0;
  check_each(aircraft.envelope, "aircraft.envelope",
             [&](const EnvelopePoint& point, const std::string& place) {
               check_number(point.mass, place + ".mass", Sign::positive);
               check_number(point.forward, place + ".forward");
               check_number(point.aft, place + ".aft");
               require(point.mass > previous, place + ".mass", "masses must rise from point to point");
               require(point.forward <= point.aft, place, "the forward limit lies behind the aft limit");
               previous = point.mass;
             });
  require(aircraft.empty.mass + aircraft.fuel.mass <= previous, "aircraft.envelope",
          "ends below the mass of the empty aircraft and its fuel");
}

/// The ids of the things of one sort.
class Ids {
 public:
  template <class Things>
  Ids(const Things& things, const char* sort) : sort_(sort) {
    for (const auto& thing : things) ids_.insert(thing.id);
  }

  void require_each(const std::vector<std::string>& ids, const std::string& place) const {
    std::set<std::string_view> seen;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const char* const fault = !ids_.contains(ids[i])        ? sort_
                                : !seen.insert(ids[i]).second ? "is named twice"
                                                              : nullptr;
      if (fault != nullptr) throw InputError(fmt::format("{}[{}]: \"{}\" {}", place, i, ids[i], fault));
    }
  }

 private:
  std::set<std::string_view> ids_;
  const char* sort_;
};

void validate_positions(const Problem& problem) {
  const Aircraft& aircraft = *problem.aircraft;
  const Ids types(problem.holds, "is no type of hold in the problem");
  const Ids positions(aircraft.positions, "is no position of the aircraft");
  std::set<std::string_view> seen;
  check_each(aircraft.positions, "aircraft.positions",
             [&](const Position& position, const std::string& place) {
               require(!position.id.empty(), place + ".id", "must not be empty");
               require(seen.insert(position.id).second, place + ".id",
                       fmt::format("\"{}\" repeats an id", position.id));
               check_number(position.arm, place + ".arm");
               check_number(position.side_arm, place + ".side_arm");
               check_number(position.max_mass, place + ".max_mass", Sign::not_negative);
               types.require_each(position.takes, place + ".takes");
               positions.require_each(position.blocked_by, place + ".blocked_by");
             });
  const auto check_overlap = [&](const auto& pair, const std::string& place) {
    positions.require_each({pair.first, pair.second}, place);
  };
  check_each(aircraft.overlaps, "aircraft.overlaps", check_overlap, limits::overlaps);
  check_each(aircraft.limits, "aircraft.limits", [&](const MassLimit& limit, const std::string& place) {
    positions.require_each(limit.positions, place + ".positions");
    check_number(limit.max_mass, place + ".max_mass", Sign::not_negative);
  });
}

void validate_legs(const Aircraft& aircraft) {
  const auto check_leg = [&](const Leg& leg, const std::string& place) {
    check_number(leg.fuel.mass, place + ".fuel.mass", Sign::not_negative);
    check_number(leg.fuel.arm, place + ".fuel.arm");
    check_number(leg.trim_cost, place + ".trim_cost", Sign::not_negative);
    require(aircraft.empty.mass + leg.fuel.mass <= aircraft.envelope.back().mass, place + ".fuel.mass",
            "the envelope ends below the mass of the empty aircraft and this fuel");
  };
  check_each(aircraft.legs, "aircraft.legs", check_leg, limits::legs);
  check_number(aircraft.best_arm, "aircraft.best_arm");
  check_number(aircraft.move_cost, "aircraft.move_cost", Sign::not_negative);
  check_number(aircraft.max_side_moment, "aircraft.max_side_moment", Sign::not_negative);
}

}  // namespace

void validate_aircraft(const Aircraft& aircraft) {
  constexpr std::string_view cause =
      "is only for a flight, which has aircraft.positions; --aircraft gives them";
  require(aircraft.positions.empty(), "aircraft.positions",
          R"(is only for the problem's own aircraft, and needs "holds" with the types of ULD)");
  require(aircraft.overlaps.empty(), "aircraft.overlaps", cause);
  require(aircraft.limits.empty(), "aircraft.limits", cause);
  require(aircraft.legs.empty(), "aircraft.legs", cause);
  require(!aircraft.best_arm, "aircraft.best_arm", cause);
  require(aircraft.move_cost == 0, "aircraft.move_cost", cause);
  require(!aircraft.max_side_moment, "aircraft.max_side_moment", cause);
  validate_envelope(aircraft);
}

void validate_flight(const Problem& problem) {
  const Aircraft& aircraft = *problem.aircraft;
  validate_envelope(aircraft);
  require(aircraft.hold_arm == 0, "aircraft.hold_arm",
          "is not supported on a flight, whose positions have arms");
  validate_positions(problem);
  validate_legs(aircraft);
  for (std::size_t i = 0; i < problem.holds.size(); ++i) {
    constexpr std::string_view cause = "is not supported for a ULD";
    require(!problem.holds[i].aircraft, fmt::format("holds[{}].aircraft", i), cause);
    require(problem.holds[i].hold.axles.empty(), fmt::format("holds[{}].axles", i), cause);
  }
  const int legs = static_cast<int>(legs_of(aircraft).size());
  for (std::size_t i = 0; i < problem.items.size(); ++i) {
    const Item& item = problem.items[i];
    if (!item.mass)
      throw InputError(fmt::format("items[{}].mass: is missing, and a flight needs that of every piece", i));
    if (legs_flown(aircraft, item) > legs)
      throw InputError(fmt::format(
          "items[{}].stop: {} is past the last leg, which is leg {}; --legs gives the fuel of each", i,
          legs_flown(aircraft, item), legs));
  }
}

}  // namespace trimpack
