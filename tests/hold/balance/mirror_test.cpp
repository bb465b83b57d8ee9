#include "hold/balance/mirror.hpp"

#include <set>

#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

/// Returns unit cubes on a floor of four by two, whose weights rise along x and y.
std::vector<balance::Body> lopsided_cubes() {
  std::vector<balance::Body> cubes;
  for (int x = 0; x < 4; ++x) {
    for (int y = 0; y < 2; ++y)
      cubes.push_back({Box::at({1.0 * x, 1.0 * y, 0}, {1, 1, 1}), (1.0 + x) * (1 + y), 0, 2 * x + y});
  }
  return cubes;
}

Vec3 moment_about_middle(std::span<const balance::Body> cubes) {
  Vec3 moment{};
  for (const balance::Body& cube : cubes) {
    moment[0] += cube.weight * (cube.box.middle(0) - 2);
    moment[1] += cube.weight * (cube.box.middle(1) - 1);
  }
  return moment;
}

TEST_CASE("Moving slabs balances a full floor, as far as the freedoms and the stops allow", "[stages]") {
  std::vector<balance::Body> cubes = lopsided_cubes();
  const Vec3 before = moment_about_middle(cubes);
  balance::MirrorTask task{.may_mirror = [](auto /*slab*/, int /*axis*/) { return true; },
                           .excess = before,
                           .depth = 3,
                           .most_reorderings = 10};
  Vec3 expected{};
  SECTION("with every freedom") { expected = {}; }
  SECTION("pinned along the hold") {
    task.freedoms.pin(0);
    task.may_mirror = [](auto /*slab*/, int axis) { return axis != 0; };
    expected[0] = before[0];
  }
  SECTION("with a stop for each row") {
    for (balance::Body& cube : cubes) cube.stop = cube.number / 2;
    expected[0] = before[0];
  }
  balance::mirror_slabs(cubes, task);
  for (int k = 0; k < 2; ++k)
    CHECK(moment_about_middle(cubes)[k] == Approx(expected[k]).margin(before[k] / 10));
  std::set<Vec3> corners;
  for (const balance::Body& cube : cubes) corners.insert(cube.box.low);
  CHECK(std::ranges::all_of(lopsided_cubes(),
                            [&](const auto& cube) { return corners.contains(cube.box.low); }));
}

}  // namespace
}  // namespace trimpack::test
