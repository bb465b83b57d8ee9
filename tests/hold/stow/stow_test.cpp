#include "report/gaps.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_truck.hpp"
#include "verify/cargo.hpp"

namespace trimpack::test {
namespace {

constexpr const char* part_load = R"({"hold": {"size": [12, 2.4, 2.4]},
    "items": [{"id": "crate", "size": [1.2, 1.2, 0.6], "mass": 500, "count": 8}]})";

Plan stowed(const Problem& problem, Stow stow) {
  Options options = counted(6);
  options.stow = stow;
  return solve(problem, options).plan;
}

Box bounds_of(const std::vector<Placement>& placements) {
  Box bounds = Box::nothing();
  for (const Placement& piece : placements) bounds.include(verifier::box_of(piece));
  return bounds;
}

TEST_CASE("A part load goes to the middle, against the end opposite the door, or from end to end", "[stow]") {
  const Problem problem = from_json(part_load);
  const Plan middle = stowed(problem, Stow::centre);
  CHECK(middle.center_of_gravity[0] == Approx(6));
  const Plan front = stowed(problem, Stow::front);
  CHECK(bounds_of(front.placements).low[0] == Approx(0).margin(1e-9));
  CHECK(front.extent == middle.extent);
  CHECK(front.objective > middle.objective);
  CHECK(!front.search.optimal);
  const Problem other_door = from_json(part_load, R"({"/hold/door": {"at": "min_x"}})");
  CHECK(bounds_of(stowed(other_door, Stow::front).placements).high[0] == Approx(12));
  const Plan spread = stowed(problem, Stow::spread);
  CHECK(spread.extent[0] == Approx(12));
  CHECK(spread.extent[2] == Approx(0.6));
}

TEST_CASE("Limits go before the place that is asked for", "[stow]") {
  const Problem window = from_json(part_load, R"({"/balance": {"tolerance": [1.5, null, null]}})");
  CHECK(stowed(window, Stow::front).center_of_gravity[0] == Approx(4.5));
  const Problem truck =
      from_json(part_load, R"({"/hold/axles": [{"id": "front", "at": 0, "empty": 0, "max_mass": 2400},
      {"id": "rear", "at": 10, "empty": 0, "max_mass": 4000}]})");
  CHECK(stowed(truck, Stow::front).center_of_gravity[0] == Approx(4));
  const Problem paper = from_json(part_load, R"({"/model": "symmetric"})");
  CHECK_THROWS_WITH(stowed(paper, Stow::front), mentions("stow: is not supported by the symmetric model"));
}

TEST_CASE("Each load of a shipment is stowed", "[stow]") {
  Problem problem = from_json(part_load, R"({"/hold/max_mass": 2000})");
  problem.holds = {{"box", std::exchange(problem.hold, {})}};
  const Plan plan = stowed(problem, Stow::front);
  REQUIRE(plan.loads.size() == 2);
  for (const LoadedHold& load : plan.loads)
    CHECK(bounds_of(load.placements).low[0] == Approx(0).margin(1e-9));
}

TEST_CASE("Stowing random loads keeps every rule and every piece", "[stow]") {
  for (int seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(seed);
    problem.hold.max[0] *= 2;
    if (seed % 2 == 0 && problem.items.back().fixed.empty()) problem = on_random_truck(problem, seed);
    const Plan middle = stowed(problem, Stow::centre);
    const Stow stow = seed % 3 == 0 ? Stow::spread : Stow::front;
    const Plan plan = stowed(problem, stow);
    CHECK(faults_of(problem, plan).empty());
    REQUIRE(plan.placements.size() == middle.placements.size());
    if (stow == Stow::spread || plan.placements.empty()) continue;
    const Box before = bounds_of(middle.placements);
    const Box after = bounds_of(plan.placements);
    CHECK((enters_at_min_x(problem) ? after.high[0] - before.high[0] : before.low[0] - after.low[0]) > -1e-6);
  }
}

TEST_CASE("Gaps add up along the tightest row through a piece", "[stow]") {
  const Hold hold{.max = {300, 100, 100}, .keep_out = {{{290, 0, 0}, {300, 100, 100}}}};
  const auto gaps_with = [&](double length) {
    return report::find_gaps(
        hold, LengthUnit::cm,
        {{"a", {52, 50, 50}, {100, 100, 100}}, {"b", {107 + length / 2, 49, 50}, {length, 98, 100}}});
  };
  const report::Gaps tight = gaps_with(175);
  CHECK(tight.sums[0] == Approx(15));
  CHECK(tight.sums[0] <= tight.limit);
  CHECK(tight.sums[1] == Approx(2));
  REQUIRE(tight.list.size() == 4);
  CHECK(std::tie(tight.list[0].axis, tight.list[0].from, tight.list[0].to) == std::tuple(0, 282, 290));
  CHECK(tight.list[1].pieces == std::vector{0, 1});
  CHECK(gaps_with(174).list.at(0).sum > tight.limit);
}

}  // namespace
}  // namespace trimpack::test
