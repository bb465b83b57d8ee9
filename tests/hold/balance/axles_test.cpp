#include "model/axles.hpp"

#include "hold/balance/trade.hpp"
#include "hold/slide/prepare.hpp"
#include "search/planning.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_truck.hpp"
#include "verify/axles.hpp"

namespace trimpack::test {
namespace {

constexpr const char* semi_trailer =
    R"({"units": {"length": "mm"}, "hold": {"size": [13500, 2440, 2600], "kingpin": 1670,
    "axles": [{"id": "steer", "at": -1660, "empty": 5949, "max_mass": 7500},
              {"id": "drive", "at": 2140, "empty": 4107, "max_mass": 11500, "min_share": 0.25},
              {"id": "trailer", "at": 9300, "empty": 5052, "max_mass": 24000}]},
    "items": [{"id": "block", "size": [2000, 2000, 2000], "mass": 24000}]})";

/// Eleven rows of three pallets fill the floor. Those that leave last are the heaviest.
Problem full_of_pallets(std::uint64_t seed) {
  kernels::Random random(seed, 0);
  Problem problem = from_json(semi_trailer);
  problem.items.clear();
  for (int n = 0; n < 33; ++n) {
    const int stop = 1 + n / 11;
    problem.items.push_back({.id = std::to_string(n),
                             .size = {1200, 800, 900.0 + random.below(1000)},
                             .mass = n % 3 == 0 ? 1200.0 + 100 * stop : 200.0 + random.below(300),
                             .stackable = false,
                             .floor_only = true,
                             .stop = stop});
  }
  return problem;
}

TEST_CASE("Cargo divides among the axles by the lever rule", "[axles]") {
  const Problem problem = from_json(semi_trailer);
  const auto weighings =
      verifier::weigh_axles(problem.hold, {{"block", {6750, 1220, 1000}}}, {problem.items.data()});
  REQUIRE(weighings.size() == 1);
  CHECK(weighings[0].when == "at the start");
  for (const auto& [axle, load] : {std::pair(0, 6941), std::pair(1, 11136), std::pair(2, 21031)})
    CHECK(weighings[0].loads[axle] == Approx(load).margin(0.5));
}

TEST_CASE("The search's window and payload agree with the verifier's axle loads", "[axles]") {
  for (int seed = 1; seed <= 200; ++seed) {
    CAPTURE(seed);
    const Hold hold = on_random_truck(random_problem(seed), seed).hold;
    kernels::Random random(seed, 1);
    const double payload = axle_payload(hold).mass;
    const Item item{.mass = payload * random.uniform(0, 1.2)};
    const double x = random.uniform(0, hold.max[0]);
    const verifier::Weighing weighing = verifier::weigh_axles(hold, {{"", {x, 0, 0}}}, {&item}).at(0);
    double spare = infinity;
    for (std::size_t n = 0; n < hold.axles.size(); ++n)
      spare = std::min({spare, hold.axles[n].max_mass - weighing.loads[n],
                        weighing.loads[n] - hold.axles[n].min_share * weighing.gross});
    const double mass = item.mass.value_or(0);
    CHECK(tightest_axle(hold, mass, mass * x).spare == Approx(spare).margin(1e-6));
    CHECK((axle_window(hold, mass).distance(x) == 0) == (spare >= 0));
    for (const double share : {0.999, 1.001}) {
      Interval window = axle_window(hold, share * payload);
      window.intersect({0, hold.max[0]});
      CHECK((window.low <= window.high) == (share < 1));
    }
  }
}

TEST_CASE("A floor full of pallets is put in order for its axles", "[axles]") {
  const Problem problem = full_of_pallets(GENERATE(1, 2, 3));
  const Plan plan = solve(problem, counted(12)).plan;
  CHECK(plan.complete());
  CHECK(faults_of(problem, plan).empty());
}

TEST_CASE("Piles trade places until the axles keep their limits, and the stops stay in order", "[axles]") {
  const Problem problem = full_of_pallets(1);
  const Instance instance(problem);
  // The last stop goes in first, and each stop has its heavy pallets at the front.
  Layout layout;
  for (int kind = 0; kind < 33; ++kind) layout.push_back({kind});
  std::ranges::sort(layout, {}, [&](const Piece& piece) {
    return std::pair(instance.kinds[piece.kind].stop, -instance.kinds[piece.kind].mass);
  });
  for (int n = 0; Piece & piece : layout) {
    const int row = n / 3;
    piece.pose = instance.pose_of(piece).size[0] == 1200 ? 0 : 1;
    piece.center = {900 + 1200.0 * row, 400 + 800.0 * (n++ % 3), instance.pose_of(piece).size[2] / 2};
  }
  slide::push_to_target(instance, layout);
  CHECK_THAT(faults_of(problem, to_plan(instance, layout)), mentions("load on axle drive"));
  kernels::Random random(1, 0);
  Layout traded = balance::with_piles_traded(instance, layout, random);
  slide::push_to_target(instance, traded);
  CHECK(faults_of(problem, to_plan(instance, traded)).empty());
}

TEST_CASE("Cargo that the axles cannot take is left with the axle and the stop", "[axles]") {
  const auto reason_with = [](const std::string& changes) {
    const Plan plan = solve(from_json(semi_trailer, changes), counted(8)).plan;
    return plan.unplaced.empty() ? "" : plan.unplaced[0].reason;
  };
  CHECK(reason_with("{}").empty());
  CHECK_THAT(reason_with(R"({"/items/0/mass": 30000})"), mentions("too heavy for the axles"));
  // A counterweight behind the trailer's axles would make up for a long beam, but it leaves first.
  const std::string two_stops = R"({"/hold/axles/1/max_mass": 7000, "/hold/axles/1/min_share": 0, "/items": [
      {"id": "beam", "size": [13500, 1000, 1000], "mass": 12000, "stop": 2},
      {"id": "weight", "size": [1000, 1000, 1000], "mass": 3000, "stop": 1, "fixed": [12000, 1900, 500]}]})";
  CHECK(reason_with(two_stops) ==
        "no room found within the axle limits: the mass limit of axle drive binds after stop 1");
  const Problem long_block = from_json(semi_trailer, R"({"/items/0/size/0": 13500, 
      "/hold/axles/1/max_mass": 10500})");
  CHECK_THAT(solve(long_block, counted(4)).plan.unplaced.at(0).reason,
             mentions("the mass limit of axle drive binds at the start"));
}

TEST_CASE("Random trucks with every rule get plans, alone and in shipments", "[axles]") {
  int complete = 0;
  for (int seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    Problem problem = on_random_truck(random_problem(seed), seed);
    std::erase_if(problem.items, [](const Item& item) { return !item.fixed.empty(); });
    if (seed % 4 == 0) problem.holds = {{"truck", std::exchange(problem.hold, {})}};
    CHECK(from_json(to_json(problem)).holds.size() == problem.holds.size());
    const Plan plan = solve(from_json(to_json(problem)), counted(4)).plan;
    CHECK(faults_of(problem, plan).empty());
    complete += plan.complete() ? 1 : 0;
  }
  CHECK(complete >= 10);
}

TEST_CASE("A vehicle that makes no sense is refused by name", "[axles]") {
  const auto [changes, message] = GENERATE(table<std::string, std::string>({
      {R"({"/hold/axles/1/at": -2000})", "hold.axles[1].at: the axles are out of order"},
      {R"({"/hold/axles/2/empty": 25000})", "hold.axles[2].empty: axle trailer bears 25000 with no cargo"},
      {R"({"/hold/axles/1/min_share": 25})", "hold.axles[1].min_share"},
      {R"({"/hold/axles/2/id": "drive"})", "hold.axles[2].id: \"drive\" repeats"},
      {R"({"/hold/kingpin": 9400})", "hold.kingpin: must lie between"},
      {R"({"/hold/axles": [{"id": "a", "at": 0, "empty": 1, "max_mass": 2}, {"id": "b", "at": 9000, "empty": 1, "max_mass": 2}]})",
       "hold.kingpin: a semi-trailer needs three axles"},
      {R"({"/hold": {"size": [9, 9, 9], "axles": [{"id": "a", "at": 0, "empty": 1, "max_mass": 2}]}})",
       "hold.axles: a vehicle without a kingpin needs two axles"},
      {R"({"/items/0": {"id": "a", "size": [1, 1, 1]}})", "hold.axles: needs the masses"},
      {R"({"/model": "symmetric"})", "hold.axles: is not supported by the symmetric model"},
  }));
  CHECK_THROWS_WITH(solve(from_json(semi_trailer, changes), counted(1)), mentions(message));
}

}  // namespace
}  // namespace trimpack::test
