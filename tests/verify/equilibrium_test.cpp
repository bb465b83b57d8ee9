#include "kernels/random.hpp"
#include "search/planning.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/firm_regions.hpp"
#include "verify/statics.hpp"
#include "verify/verify.hpp"

namespace trimpack::test {
namespace {

struct Stacked {
  std::string id;
  Vec3 low;
  Vec3 size;
  double mass;
  Vector cg_offset;
};

/// A plan that has the pieces where they are listed, and its problem.
struct Scene {
  explicit Scene(const std::vector<Stacked>& pieces) {
    problem.hold.max = {9, 9, 9};
    problem.support = 0.01;
    for (const auto& [id, low, size, mass, cg_offset] : pieces) {
      const Vector edges(size.begin(), size.end());
      problem.items.push_back(
          {.id = id, .size = edges, .mass = mass, .rotation = Rotation::none(), .cg_offset = cg_offset});
      plan.placements.push_back(
          {id, {low[0] + size[0] / 2, low[1] + size[1] / 2, low[2] + size[2] / 2}, edges, cg_offset});
    }
    const Instance instance(problem);
    plan = to_plan(instance, to_layout(instance, plan));
  }

  [[nodiscard]] std::vector<std::string> faults(Standard standard = Standard::valid) const {
    return Verifier(problem).check(plan, standard).faults;
  }

  Problem problem;
  Plan plan;
};

const Stacked plinth{"plinth", {0, 0, 0}, {1, 1, 1}, 50};
const Stacked plank{"plank", {0.25, 0, 1}, {1, 1, 0.1}, 5};

TEST_CASE("A heavy piece on an overhang tips the piece under it", "[verify]") {
  const auto faults = Scene({plinth, plank, {"ingot", {1.05, 0, 1.1}, {0.2, 1, 0.2}, 300}}).faults();
  REQUIRE(faults.size() == 1);
  CHECK_THAT(faults[0], mentions("plank: tips over"));
}

TEST_CASE("The search's plans stand where support alone would let them tip", "[verify]") {
  const Problem problem =
      load(GENERATE("tests/cases/standing/overhang.json", "tests/cases/standing/mixed-densities.json"));
  const Plan plan = solve(problem, counted(6, GENERATE(Strategy::automatic, Strategy::multistart))).plan;
  CHECK(Verifier(problem).check(plan, Standard::loadable).valid());
  CHECK(plan.placements.size() >= 3);
  CHECK(plan.search.failed == 0);
  CHECK(plan.warnings.empty());
}

TEST_CASE("A light piece on an overhang stands, at every step", "[verify]") {
  CHECK(
      Scene({plinth, plank, {"foam", {1.05, 0, 1.1}, {0.2, 1, 0.2}, 8}}).faults(Standard::loadable).empty());
  CHECK_FALSE(Scene({plinth, plank, {"foam", {1.05, 0, 1.1}, {0.2, 1, 0.2}, 8.4}}).faults().empty());
}

TEST_CASE("A load that needs a counterweight is valid, but cannot be loaded", "[verify]") {
  const Scene scene(
      {plinth, {"plank", {0.6, 0, 1}, {1, 1, 0.1}, 5}, {"weight", {0.6, 0, 1.1}, {0.2, 1, 0.2}, 9}});
  CHECK(scene.faults().empty());
  CHECK_THAT(scene.faults(Standard::loadable).at(0), mentions("plank: the load tips over when it goes in"));
}

TEST_CASE("A piece's own centre of gravity can tip it", "[verify]") {
  Stacked lopsided = plank;
  lopsided.cg_offset = {0.24, 0, 0};
  CHECK(Scene({plinth, lopsided}).faults().empty());
  lopsided.cg_offset = {0.26, 0, 0};
  CHECK_THAT(Scene({plinth, lopsided}).faults().at(0), mentions("plank: tips over"));
}

TEST_CASE("A plan that only lacks a loading order stays valid, with its warning", "[verify]") {
  // The pier is under the bridge, that under the crate, that behind the mast, and that behind the pier.
  const Scene scene({{"pier", {3, 0, 0}, {1, 2, 1}, 1},
                     {"post", {0, 1, 0}, {1, 1, 1}, 1},
                     {"bridge", {0, 1, 1}, {4, 1, 1}, 1},
                     {"crate", {0, 0.5, 2}, {1, 1.5, 1}, 1},
                     {"mast", {1.5, 0, 0}, {1, 1, 3}, 1}});
  CHECK(scene.faults().empty());
  CHECK_THAT(scene.plan.warnings.at(0), mentions("no straight loading order"));
  CHECK_THAT(scene.faults(Standard::loadable).at(0), mentions("under or behind"));
}

TEST_CASE("The shortcuts agree with one linear program for the whole load", "[verify]") {
  int tipped = 0;
  int rescued = 0;
  for (int seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    kernels::Random random(seed, 5);
    // Courses of slabs, each course shifted against the one below.
    std::vector<Stacked> pieces;
    for (int course = 0; course < 4; ++course) {
      const double shift = random.uniform(0, 0.6);
      for (int n = 0; n < 3; ++n) {
        pieces.push_back({std::to_string(pieces.size()),
                          {shift + 1.3 * n, random.uniform(0, 0.55), 0.5 * course},
                          {random.uniform(0.9, 1.3), 1, 0.5},
                          std::exp(random.uniform(0, 3.4))});
      }
    }
    const Scene scene(pieces);
    std::vector<const Item*> items;
    std::vector<int> raised;
    for (const Placement& piece : scene.plan.placements) {
      if (piece.center[2] > 0.5) raised.push_back(static_cast<int>(items.size()));
      items.push_back(&scene.problem.items[std::stoi(piece.id)]);
    }
    const verifier::Cargo cargo(scene.problem, scene.plan, items);
    const bool stands = verifier::unbalanced_pieces(cargo, raised).empty();
    CHECK(scene.faults().empty() == stands);
    tipped += stands ? 0 : 1;
    rescued += stands && !verifier::doubtful_pieces(cargo).empty() ? 1 : 0;
  }
  CHECK(tipped >= 10);
  CHECK(rescued >= 10);
}

}  // namespace
}  // namespace trimpack::test
