#include "shipment/flight/anneal.hpp"
#include "shipment/flight/exact.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_flight.hpp"
#include "verify/flight.hpp"

namespace trimpack::test {
namespace {

/// Each piece fills a ULD, and fits only one of the two types.
Problem whole_ulds(int ulds, int positions, std::uint64_t seed) {
  kernels::Random random(seed, 6);
  Problem problem{.holds = {{"tall", {.max = {1, 1, 2}}}, {"long", {.max = {2, 1, 1}}}}};
  for (int n = 0; n < ulds; ++n)
    problem.items.push_back(
        {std::to_string(n), problem.holds[random.below(2)].hold.max, random.uniform(50, 150)});
  return as_random_flight(problem, positions, seed);
}

int type_for(const Problem& problem, const Item& item) {
  return item.size == problem.holds[0].hold.max ? 0 : 1;
}

/// With a load for each item, which has no positions yet.
Plan unplaced_ulds(const Problem& problem) {
  Plan plan;
  for (const Item& item : problem.items) {
    plan.loads.push_back({.hold = problem.holds[type_for(problem, item)].id, .placements = {{item.id}}});
    plan.loads.back().positions.resize(legs_flown(*problem.aircraft, item));
  }
  return plan;
}

/// Of trim and moves, by the verifier. Infinite if it finds a fault.
double verified_cost(const Problem& problem, const Plan& plan) {
  Verdict verdict;
  const verifier::FlownFlight flight = verifier::check_flight(problem, plan, verdict);
  return verdict.valid() ? flight.trim_cost + flight.move_cost : infinity;
}

// NOLINTNEXTLINE(misc-no-recursion)
double cheapest_of_all(const Problem& problem, Plan& plan, std::size_t leg = 0, std::size_t load = 0) {
  if (leg == problem.aircraft->legs.size()) return verified_cost(problem, plan);
  if (load == plan.loads.size()) return cheapest_of_all(problem, plan, leg + 1, 0);
  if (leg >= plan.loads[load].positions.size()) return cheapest_of_all(problem, plan, leg, load + 1);
  double least = infinity;
  for (const Position& position : problem.aircraft->positions) {
    const auto is_there = [&](const LoadedHold& other) {
      return leg < other.positions.size() && other.positions[leg] == position.id;
    };
    if (std::ranges::count(position.takes, plan.loads[load].hold) == 0 ||
        std::ranges::any_of(std::span(plan.loads).first(load), is_there))
      continue;
    plan.loads[load].positions[leg] = position.id;
    least = std::min(least, cheapest_of_all(problem, plan, leg, load + 1));
  }
  return least;
}

/// None if there are not enough positions.
std::optional<flight::Stowage> any_stowage(const Problem& problem, const flight::Airframe& airframe) {
  flight::Stowage stowage(airframe);
  for (const Item& item : problem.items) {
    const int type = type_for(problem, item);
    if (!stowage.add({type, legs_flown(*problem.aircraft, item), problem.holds[type].tare + mass_of(item)}))
      return std::nullopt;
  }
  return stowage;
}

TEST_CASE("On small flights the positions are those of exhaustive search", "[flight]") {
  int feasible = 0;
  int with_moves = 0;
  for (int seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    const Problem problem = whole_ulds(3 + seed % 2, 5, seed);
    Plan trial = unplaced_ulds(problem);
    const double least = cheapest_of_all(problem, trial);
    const Plan plan = solve(problem, counted(4, Strategy::automatic, seed)).plan;
    REQUIRE(plan.complete() == (least < infinity));
    if (!plan.complete()) continue;
    ++feasible;
    with_moves += verifier::fly(problem, plan).move_cost > 0 ? 1 : 0;
    CHECK(verified_cost(problem, plan) == Approx(least).margin(1e-6));

    const flight::Airframe airframe(problem);
    flight::Stowage by_cbc = any_stowage(problem, airframe).value_or(flight::Stowage(airframe));
    flight::Stowage annealed = by_cbc;
    CHECK(flight::place_exactly(by_cbc, 100'000, Stop()));
    CHECK(by_cbc.cost() == Approx(least).margin(1e-6));
    kernels::Random random(seed, 0);
    for (int run = 0; run < 5; ++run) flight::anneal({}, annealed, 5000, random, Stop());
    CHECK(annealed.excess() == 0);
    CHECK(annealed.cost() == Approx(least).margin(1e-6));
  }
  CHECK(feasible >= 30);
  CHECK(with_moves >= 5);
}

TEST_CASE("A stowage keeps up the verifier's cost through any changes", "[flight]") {
  int valid = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    CAPTURE(seed);
    Problem problem = whole_ulds(7, 14, seed);
    const flight::Airframe airframe(problem);
    flight::Stowage stowage = any_stowage(problem, airframe).value_or(flight::Stowage(airframe));
    REQUIRE(stowage.size() == 7);
    kernels::Random random(seed, 1);
    for (int step = 0; step < 200; ++step) {
      const int first = random.below(airframe.legs());
      const flight::Swap swap{random.below(14), random.below(14), first,
                              first + 1 + random.below(airframe.legs() - first)};
      if (stowage.allows(swap)) stowage.apply(swap);
      const int number = random.below(7);
      const flight::Uld uld = stowage.uld(number);
      if (random.chance(0.2)) {
        stowage.remove(number);
        REQUIRE(stowage.add(uld));
        std::swap(problem.items[number], problem.items.back());
      } else if (random.chance(0.2)) {
        const double mass = problem.items[number].mass.emplace(random.uniform(50, 150));
        stowage.set_mass(number, mass + problem.holds[uld.type].tare);
      }
      Plan plan = unplaced_ulds(problem);
      for (int n = 0; n < 7; ++n) {
        std::ranges::transform(stowage.route(n), plan.loads[n].positions.begin(),
                               [&](int position) { return airframe.aircraft->positions[position].id; });
      }
      Verdict verdict;
      const verifier::FlownFlight flown = verifier::check_flight(problem, plan, verdict);
      REQUIRE(stowage.cost() == Approx(flown.trim_cost + flown.move_cost));
      REQUIRE((stowage.excess() == 0) == verdict.valid());
      valid += verdict.valid() ? 1 : 0;
    }
  }
  CHECK(valid > 100);
}

}  // namespace
}  // namespace trimpack::test
