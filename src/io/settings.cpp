#include "io/settings.hpp"

#include "io/files.hpp"
#include "io/quantity.hpp"
#include "io/text.hpp"
#include "model/defaults.hpp"
#include "model/names.hpp"
#include "model/shipment.hpp"

namespace trimpack::io {

/// Hands out the comma-separated parts of one flag's value.
class SettingValues {
 public:
  SettingValues(const std::string& text, const Units& units, const char* form)
      : parts_(split(text, ",")), units_(units), form_(form) {}

  std::string word() {
    if (next_ == parts_.size()) refuse();
    return parts_[next_++];
  }
  double number(Measure measure = Measure::none) {
    return value_of(split_quantity(word(), measure), measure);
  }
  Vector size(std::size_t edges) {
    Vector values;
    for (const Quantity& edge : split_size(word())) values.push_back(value_of(edge, Measure::length));
    if (values.size() != edges) refuse();
    return values;
  }
  bool is_on() {
    const std::string answer = lower_case(word());
    if (answer != "true" && answer != "false") refuse();
    return answer == "true";
  }
  double length() { return number(Measure::length); }
  double mass() { return number(Measure::mass); }
  Vector point() { return {length(), length(), length()}; }

  Vector numbers() {
    Vector values;
    while (has_more()) values.push_back(number());
    return values;
  }
  PartialVector optional_lengths() {
    PartialVector values;
    while (has_more()) {
      const std::string& part = parts_[next_];
      const bool free = part.empty() || part == "null" || part == "free" || part == "-";
      next_ += free ? 1 : 0;
      values.push_back(free ? std::nullopt : std::optional(length()));
    }
    return values;
  }
  /// The parts of the next one between colons, of which there may be up to so many.
  std::vector<std::string> fields(std::size_t most) {
    std::vector<std::string> all = split(word(), ":");
    if (all.size() > most) refuse();
    all.resize(most);
    return all;
  }
  [[nodiscard]] double number_in(const std::string& field, Measure measure, double if_blank) const {
    return field.empty() ? if_blank : value_of(split_quantity(field, measure), measure);
  }
  [[nodiscard]] bool has_more() const { return next_ < parts_.size(); }
  void finish() const {
    if (has_more()) refuse();
  }

 private:
  [[nodiscard]] double value_of(const Quantity& quantity, Measure measure) const {
    const Unit unit = unit_of(units_, measure);
    return convert(to_number(quantity.digits, '.'), quantity.unit.value_or(unit), unit);
  }
  [[noreturn]] void refuse() const { throw InputError(std::string("expected ") + form_); }

  std::vector<std::string> parts_;
  Units units_;
  const char* form_;
  std::size_t next_ = 0;
};

namespace {

template <class T>
T& present(std::optional<T>& value) {
  return value ? *value : value.emplace();
}

void set_door_size(Problem& problem, SettingValues& values) {
  const Vector size = values.size(2);
  Door& door = present(problem.hold.door);
  door.width = size[0];
  door.height = size[1];
}

/// What is left blank is as on the aircraft's own leg of that number, or on its last.
void set_legs(Problem& problem, SettingValues& values) {
  Aircraft& aircraft = present(problem.aircraft);
  const std::vector<Leg> own = legs_of(aircraft);
  for (aircraft.legs.clear(); values.has_more();) {
    const Leg& like = own[std::min(aircraft.legs.size(), own.size() - 1)];
    const std::vector<std::string> fields = values.fields(3);
    if (fields[0].empty()) throw InputError("each leg needs its fuel, as in 64t,25t");
    const double usual_arm = like.fuel.mass == 0 && like.fuel.arm == 0 ? aircraft.empty.arm : like.fuel.arm;
    aircraft.legs.push_back({{values.number_in(fields[0], Measure::mass, 0),
                              values.number_in(fields[1], Measure::length, usual_arm)},
                             values.number_in(fields[2], Measure::none, like.trim_cost)});
  }
}

void set_fuel(Problem& problem, SettingValues& values) {
  Aircraft& aircraft = present(problem.aircraft);
  if (aircraft.legs.size() > 1)
    throw InputError("the flight has several legs; --legs gives the fuel of each");
  (aircraft.legs.empty() ? aircraft.fuel : aircraft.legs[0].fuel) = {values.mass(), values.length()};
}

void set_door_end(Problem& problem, SettingValues& values) {
  const std::string end = values.word();
  if (end != "min_x" && end != "max_x") throw InputError("expected min_x or max_x");
  present(problem.hold.door).at_min_x = end == "min_x";
}

/// An axle takes the place of one with the same id, so that a preset can be given a vehicle's own figures.
void set_axle(Problem& problem, SettingValues& values) {
  const Axle axle{values.word(), values.length(), values.mass(), values.mass(),
                  values.has_more() ? values.number() : 0};
  std::vector<Axle>& axles = problem.hold.axles;
  const auto same = std::ranges::find(axles, axle.id, &Axle::id);
  (same == axles.end() ? axles.emplace_back() : *same) = axle;
}

}  // namespace

const std::vector<Setting>& all_settings() {
  using P = Problem&;
  using V = SettingValues&;
  static const std::vector<Setting> settings{
      {"support", "SHARE", "Least share of a base that rests on something; 0 turns gravity off",
       [](P p, V v) { p.support = v.number(); }},
      {"target", "X,Y,Z", "Where the centre of gravity should be; 'free' frees an axis",
       [](P p, V v) { p.balance.target = v.optional_lengths(); }},
      {"tolerance", "X,Y,Z", "Hard limit on the offset from the target; 'free' for none",
       [](P p, V v) { p.balance.tolerance = v.optional_lengths(); }},
      {"balance-weight", "C", "Weight of the squared offset from the target",
       [](P p, V v) { p.balance.weight = v.number(); }},
      {"extent-weights", "X,Y,Z", "Weight of each extent; 1,0,0 minimizes the length used",
       [](P p, V v) { p.extent_weights = v.numbers(); }},
      {"max-mass", "MASS", "Payload limit", [](P p, V v) { p.hold.max_mass = v.mass(); }},
      {"max-floor-load", "MASS", "Mass per square metre under a piece on the floor",
       [](P p, V v) { p.hold.max_floor_load = v.mass(); }},
      {"max-running-load", "MASS", "Mass per metre along the hold",
       [](P p, V v) { p.hold.max_running_load = v.mass(); }},
      {"zone", "FROM,TO,MASS", "Mass limit of a stretch of the hold (repeatable)",
       [](P p, V v) { p.hold.zones.push_back({v.length(), v.length(), v.mass()}); }},
      {"keep-out", "X0,Y0,Z0,X1,Y1,Z1", "A volume that stays empty (repeatable)",
       [](P p, V v) { p.hold.keep_out.push_back({v.point(), v.point()}); }},
      {"cut", "NX,NY,NZ,OFFSET", "Cargo stays where normal·p ≤ offset (repeatable)",
       [](P p, V v) { p.hold.cuts.push_back({{v.number(), v.number(), v.number()}, v.length()}); }},
      {"door", "WxH", "Size of the door", set_door_size},
      {"door-at", "min_x|max_x", "The end of the hold that has the door", set_door_end},
      {"axle", "ID,AT,EMPTY,MAX[,MIN_SHARE]", "An axle of the vehicle (repeatable, from front to rear)",
       set_axle},
      {"kingpin", "X", "Where a semi-trailer rests on its tractor",
       [](P p, V v) { p.hold.kingpin = v.length(); }},
      {"wall-clearance", "LENGTH", "Gap to the walls, ceiling and contour",
       [](P p, V v) { p.clearance.walls = v.length(); }},
      {"piece-clearance", "LENGTH", "Gap between pieces side by side",
       [](P p, V v) { p.clearance.pieces = v.length(); }},
      {"empty", "MASS,ARM", "The empty aircraft",
       [](P p, V v) { present(p.aircraft).empty = {v.mass(), v.length()}; }},
      {"fuel", "MASS,ARM", "The aircraft's fuel", set_fuel},
      {"legs", "FUEL[:ARM[:TRIM_COST]],...", "The legs of a flight, as in 64t,25t", set_legs},
      {"best-arm", "ARM", "Where a flight's centre of gravity costs least",
       [](P p, V v) { present(p.aircraft).best_arm = v.length(); }},
      {"move-cost", "COST", "Of each ULD that is handled at a stop and flies on",
       [](P p, V v) { present(p.aircraft).move_cost = v.number(); }},
      {"max-side-moment", "MOMENT|MASS,ARM", "Limit of a flight's moment to either side, as in 8t,1.25m",
       [](P p, V v) {
         const double mass = v.mass();
         present(p.aircraft).max_side_moment = mass * (v.has_more() ? v.length() : 1);
       }},
      {"hold-arm", "ARM", "The arm of the hold's x = 0",
       [](P p, V v) { present(p.aircraft).hold_arm = v.length(); }},
      {"mac", "LEADING_EDGE,LENGTH", "The mean aerodynamic chord; the envelope is then in % MAC",
       [](P p, V v) { present(p.aircraft).mac = {v.length(), v.length()}; }},
      {"envelope", "MASS,FORWARD,AFT", "CG limits at a gross mass (at least twice)",
       [](P p, V v) { present(p.aircraft).envelope.push_back({v.mass(), v.length(), v.length()}); }},
      {"segregate", "CODE,CODE", "Two handling codes that never share a hold (repeatable)",
       [](P p, V v) { p.segregation.push_back({v.word(), v.word()}); }},
      {"groups", "few|whole|together",
       "Keep each group in few holds; load it whole or not at all; or in one hold",
       [](P p, V v) { p.groups = from_name<Groups>(v.word(), "groups"); }},
      {"even-mass", switch_form, "After cost and splits, make the heaviest hold as light as can be",
       [](P p, V v) { p.even_mass = v.is_on(); }},
      {"model", "NAME", "load, or the paper's symmetric or asymmetric",
       [](P p, V v) { p.model = from_name<Model>(v.word(), "model"); }},
      {"epsilon", "NUMBER", "ε of the paper's quasi-distance",
       [](P p, V v) { p.paper.epsilon = v.number(); }},
      {"alpha", "LIST", "α of model (8); 0 makes a lower wall hard",
       [](P p, V v) { p.paper.alpha = v.numbers(); }},
      {"c1", "LIST", "Weights of the overhang past the lower walls",
       [](P p, V v) { p.paper.c1 = v.numbers(); }},
      {"c2", "LIST", "Weights of the overhang past the upper walls",
       [](P p, V v) { p.paper.c2 = v.numbers(); }},
      {"xi0", "LENGTH", "Starting overhang of --strategy given", [](P p, V v) { p.paper.xi0 = v.length(); }},
      {"step-tolerance", "LENGTH", "The step at which --strategy given stops",
       [](P p, V v) { p.paper.step_tolerance = v.length(); }},
  };
  return settings;
}

void apply_setting(Problem& problem, const std::string& name, const std::string& text) {
  const auto& settings = all_settings();
  const auto setting =
      std::ranges::find_if(settings, [&](const Setting& known) { return known.name == name; });
  if (setting == settings.end()) throw InputError("unknown option " + excerpt(name));
  const auto apply_to = [&](Problem& target) {
    SettingValues values(text, problem.units, setting->form);
    setting->apply(target, values);
    values.finish();
  };
  at_place("--" + name, [&] { apply_to(problem); });
  // It also holds for each type, in whatever that has of its own.
  for (HoldType& type : problem.holds) {
    Problem alone = problem_for(problem, type, {});
    apply_to(alone);
    type.hold = alone.hold;
    if (type.balance) type.balance = alone.balance;
    if (type.aircraft) type.aircraft = alone.aircraft;
  }
  if (!problem.holds.empty()) problem.hold = {};
}

}  // namespace trimpack::io
