#include <bitset>
#include <set>

#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"
#include "verify/near_pairs.hpp"
#include "verify/shadows.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("Random mixes of rules give valid plans, and hardly any start is lost to them", "[verify]") {
  std::int64_t starts = 0;
  std::int64_t failed = 0;
  for (int seed = 1; seed <= 150; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    Options options = counted(5, seed % 3 == 0 ? Strategy::multistart : Strategy::automatic);
    // Shrink and separate knows only walls and overlap, so the verifier may well refuse what it makes.
    const bool squeezes = seed % 3 == 1;
    if (seed % 3 == 2) options.without = {"squeeze"};
    const Plan plan = solve(problem, options).plan;
    CHECK(Verifier(problem).check(plan, Standard::loadable).valid());
    CHECK(plan.objective >= plan.search.lower_bound.value_or(1e9) - 1e-9);
    if (squeezes) continue;
    starts += plan.search.starts;
    failed += plan.search.failed;
  }
  CHECK(100 * failed <= starts);
}

TEST_CASE("The verifier rejects plans that are broken on purpose", "[verify]") {
  const int seed = GENERATE(range(1, 21));
  kernels::Random random(seed, 1);
  Problem problem;
  problem.hold.max = {4, 3, 3};
  for (int i = 0; i < 8; ++i) {
    problem.items.push_back({std::to_string(i),
                             {random.uniform(0.8, 1), random.uniform(0.6, 0.7), random.uniform(0.3, 0.5)},
                             10});
  }
  const Plan sound = solve(problem, counted(1, Strategy::multistart, seed)).plan;
  REQUIRE(sound.complete());
  const int one = random.below(8);
  const int other = (one + 1 + random.below(7)) % 8;
  const auto broken = [&](const auto& spoil) {
    Plan plan = sound;
    spoil(plan, plan.placements[one]);
    return faults_of(problem, plan);
  };
  CHECK_THAT(broken([&](Plan& plan, Placement& piece) { piece.center = plan.placements[other].center; }),
             mentions("overlap"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.center[2] += 1e-6; }), mentions("supported share"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.center[0] = piece.size[0] / 2 - 1e-7; }),
             mentions("walls"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.center[2] = 0; }), mentions("below the floor"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { std::swap(piece.size[0], piece.size[2]); }),
             mentions("orientation"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.size[1] *= 0.999; }), mentions("orientation"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.center[1] = std::nan(""); }), mentions("finite"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.center.pop_back(); }), mentions("every axis"));
  CHECK_THAT(broken([](Plan&, Placement& piece) { piece.id = "stowaway"; }), mentions("not in the problem"));
  CHECK_THAT(broken([](Plan& plan, Placement&) { plan.placements.pop_back(); }), mentions("accounted for"));
  CHECK_THAT(broken([](Plan& plan, Placement& piece) { plan.unplaced.push_back({piece.id, 1, ""}); }),
             mentions("accounted for"));
  CHECK_THAT(broken([](Plan& plan, Placement&) { plan.objective -= 0.01; }), mentions("objective"));
  CHECK_THAT(broken([](Plan& plan, Placement&) { plan.center_of_gravity[0] += 0.01; }),
             mentions("centre of gravity"));
}

TEST_CASE("The verifier holds the paper's models to their quasi-distance and hard walls", "[verify]") {
  const Problem problem = load("examples/il76.json");
  const Plan sound = solve(problem, counted(1, Strategy::given)).plan;
  Plan shrunk = sound;
  for (Placement& piece : shrunk.placements) piece.center[1] *= 0.99;
  CHECK_THAT(faults_of(problem, shrunk), mentions("quasi-distance"));
  Plan sunk = sound;
  for (Placement& piece : sunk.placements) piece.center[2] -= 0.01;
  CHECK_THAT(faults_of(problem, sunk), mentions("hard wall"));
}

TEST_CASE("The grid finds the pairs that brute force finds", "[verify]") {
  kernels::Random random(GENERATE(range(1, 11)), 2);
  std::vector<Box> boxes;
  for (int i = 0; i < 200; ++i) {
    const double size = i % 20 == 0 ? 5 : 1;
    boxes.push_back(Box::at({1.0 * random.below(20), random.uniform(0, 8), random.uniform(0, 3)},
                            {size, random.uniform(0.1, size), 0.5}));
  }
  const Vec3 reach = GENERATE(Vec3{0.3, 0.3, 1e-9}, Vec3{infinity, -1e-9, -1e-9});
  std::multiset<std::pair<int, int>> found;
  std::multiset<std::pair<int, int>> expected;
  verifier::for_each_near_pair(boxes, reach, [&](int i, int j) { found.emplace(i, j); });
  for (int j = 0; j < 200; ++j) {
    for (int i = 0; i < j; ++i) {
      if (std::ranges::all_of(std::array{0, 1, 2},
                              [&](int k) { return -boxes[i].overlap(boxes[j], k) < reach[k]; }))
        expected.emplace(i, j);
    }
  }
  CHECK(found == expected);
}

TEST_CASE("The pairs in line that are left out follow from those that are visited", "[verify]") {
  constexpr int count = 120;
  kernels::Random random(GENERATE(range(1, 6)), 4);
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (int i = 0; i < count; ++i)
    boxes.push_back(Box::at({1.0 * i, 0.5 * random.below(6), random.uniform(0, 2)},
                            {1, 0.5 + 0.5 * random.below(3), random.uniform(0.2, 1)}));
  const auto in_line = [&](int i, int j) {
    return std::min(boxes[i].overlap(boxes[j], 1), boxes[i].overlap(boxes[j], 2)) > 1e-9;
  };
  std::vector<std::bitset<count>> ahead(count);
  int visited = 0;
  verifier::for_each_in_line(boxes, 0, 1e-9, [&](int first, int second) {
    REQUIRE((first < second && in_line(first, second)));
    ahead[second] |= ahead[first];
    ahead[second].set(first);
    ++visited;
  });
  int pairs = 0;
  int implied = 0;
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < j; ++i) {
      pairs += in_line(i, j) ? 1 : 0;
      implied += in_line(i, j) && ahead[j][i] ? 1 : 0;
    }
  }
  CHECK(implied == pairs);
  CHECK(3 * visited < 2 * pairs);
}

}  // namespace
}  // namespace trimpack::test
