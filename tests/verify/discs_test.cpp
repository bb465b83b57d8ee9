#include <fmt/format.h>

#include "kernels/random.hpp"
#include "search/planning.hpp"
#include "tests/support/fixtures.hpp"
#include "verify/contact.hpp"

namespace trimpack::test {
namespace {

/// Returns the faults of the plan that has each item where it is fixed. The pieces then count as loose.
std::string faults_in(const std::string& items, const std::string& changes = "{}") {
  Problem problem = from_json(R"({"hold": {"size": [9, 9, 9]}, "items": [)" + items + "]}", changes);
  const Instance instance(problem);
  const Plan plan = to_plan(instance, instance.fixed_layout());
  for (Item& item : problem.items) item.fixed.clear();
  return faults_of(problem, plan);
}

std::string piece(const std::string& id, const char* shape, double edge, const Vec3& center,
                  const std::string& more = "") {
  return fmt::format(R"({{"id": "{}", "shape": "{}", "size": [{}, {}, 1], "mass": 100, "fixed": [{}]{}}})",
                     id, shape, edge, edge, fmt::join(center, ", "), more);
}
std::string drum(const std::string& id, const Vec3& center, const std::string& more = "") {
  return piece(id, "cylinder", 1, center, more);
}
std::string crate(const Vec3& center, const std::string& more = "") {
  return piece("crate", "box", 1, center, more);
}

const std::string first = drum("a", {2, 2, 0.5}) + ",";

TEST_CASE("Discs overlap only where their circles do", "[verify]") {
  CHECK(faults_in(first + drum("b", {2.6, 2.8, 0.5})).empty());
  CHECK_THAT(faults_in(first + drum("b", {2.6, 2.79999, 0.5})), mentions("a and b overlap"));
  CHECK(faults_in(first + crate({2.8, 2.9, 0.5})).empty());
  CHECK_THAT(faults_in(first + crate({2.8, 2.89999, 0.5})), mentions("overlap"));
}

TEST_CASE("Clearance, contours and keep-out volumes are measured to a disc's rim", "[verify]") {
  const std::string apart = first + drum("b", {2.66, 2.88, 0.5});
  CHECK(faults_in(apart, R"({"/clearance": {"pieces": 0.1}})").empty());
  CHECK_THAT(faults_in(apart, R"({"/clearance": {"pieces": 0.1001}})"), mentions("gap between pieces"));
  const std::string alone = drum("a", {2, 2, 0.5});
  CHECK(faults_in(alone, R"({"/hold/cuts": [{"normal": [3, 4, 0], "offset": 16.5}]})").empty());
  CHECK_THAT(faults_in(alone, R"({"/hold/cuts": [{"normal": [3, 4, 0], "offset": 16.499}]})"),
             mentions("contour"));
  CHECK(faults_in(alone, R"({"/hold/keep_out": [{"min": [2.3, 2.4, 0], "max": [5, 5, 5]}]})").empty());
  CHECK_THAT(faults_in(alone, R"({"/hold/keep_out": [{"min": [2.3, 2.399, 0], "max": [5, 5, 5]}]})"),
             mentions("keep-out"));
}

TEST_CASE("Support and floor load go by the area of a disc", "[verify]") {
  CHECK(faults_in(first + crate({2, 2, 1.5}), R"({"/support": 0.785})").empty());
  CHECK_THAT(faults_in(first + crate({2, 2, 1.5}), R"({"/support": 0.786})"), mentions("supported share"));
  CHECK(faults_in(drum("a", {2, 2, 0.5}), R"({"/hold/max_floor_load": 127.4})").empty());
  CHECK_THAT(faults_in(drum("a", {2, 2, 0.5}), R"({"/hold/max_floor_load": 127.3})"), mentions("floor load"));
}

TEST_CASE("A nested disc does not rest on its neighbour's tower, or block it from above", "[verify]") {
  const std::string towers = drum("a", {2, 2, 0.5}, R"(, "stackable": false, "stop": 1)") + "," +
                             drum("b", {1.4, 2.8, 0.5}, R"(, "stop": 2)") + "," +
                             drum("c", {1.4, 2.8, 1.5}, R"(, "stop": 2)");
  CHECK(faults_in(towers, R"({"/hold/door": {}})").empty());
  CHECK_THAT(faults_in(towers, R"({"/hold/door": {"at": "min_x"}})"),
             mentions("a: cannot come out at stop 1"));
}

TEST_CASE("A piece stands while its centre of gravity is over a disc, in any direction", "[verify]") {
  const double angle = GENERATE(0.0, 0.1, 0.39, 1.0, 2.5, 4.0, 5.9);
  const auto faults_at = [&](double distance) {
    const Vec3 center{2 + distance * std::cos(angle), 2 + distance * std::sin(angle), 1.5};
    return faults_in(first + piece("top", "box", 2, center), R"({"/support": 0.01})");
  };
  CHECK(faults_at(0.49999).empty());
  CHECK_THAT(faults_at(0.50001), mentions("top: tips over"));
}

TEST_CASE("A cylinder needs the axis that its size and its rotation allow", "[verify]") {
  const Problem problem = from_json(R"({"hold": {"size": [3, 3, 3]}, "items": [
      {"id": "reel", "shape": "cylinder", "size": [1, 1, 1]}, {"id": "box", "size": [1, 1, 1]}]})");
  const Plan valid = solve(problem, counted(1)).plan;
  const auto faults_with = [&](const std::string& id, std::optional<int> axis) {
    Plan plan = valid;
    std::ranges::find(plan.placements, id, &Placement::id)->axis = axis;
    return faults_of(problem, plan);
  };
  CHECK(faults_with("reel", 2).empty());
  CHECK_THAT(faults_with("reel", 0), mentions("reel: is in a forbidden orientation"));
  CHECK_THAT(faults_with("reel", {}), mentions("needs an axis"));
  CHECK_THAT(faults_with("reel", 3), mentions("needs an axis"));
  CHECK_THAT(faults_with("box", 2), mentions("is no cylinder"));
}

TEST_CASE("What two bases share agrees with a count of points", "[verify]") {
  kernels::Random random(GENERATE(range(1, 61)), 0);
  const auto draw = [&](bool is_round) {
    const double length = random.uniform(0.3, 2);
    Box box = Box::at({random.uniform(), random.uniform(), 0},
                      {length, is_round ? length : random.uniform(0.3, 2), 1});
    box.is_round = is_round;
    return box;
  };
  const Box one = draw(true);
  Box other;
  do {
    other = draw(random.chance(0.5));
  } while (one.depth_from_above(other) < 0.05);
  const Vec2 direction{random.uniform(-1, 1), random.uniform(-1, 1)};
  constexpr int steps = 600;
  const double step = one.size(0) / steps;
  double area = 0;
  double furthest = -infinity;
  for (int n = 0; n < steps * steps; ++n) {
    const auto [row, column] = std::div(n, steps);
    const Box point = Box::at({one.low[0] + (row + 0.5) * step, one.low[1] + (column + 0.5) * step, 0}, {});
    if (one.depth_from_above(point) < 0 || other.depth_from_above(point) < 0) continue;
    area += step * step;
    furthest = std::max(furthest, point.low[0] * direction[0] + point.low[1] * direction[1]);
  }
  CHECK(verifier::shared_area(other, one) == Approx(area).margin(2 * step * one.size(0)));
  const Vec2 tip = verifier::furthest_shared_point(other, one, direction);
  CHECK(tip[0] * direction[0] + tip[1] * direction[1] == Approx(furthest).margin(5 * step));
}

TEST_CASE("Shapes that a model does not have are refused by name", "[verify]") {
  const auto refusal_of = [](const std::string& changes) {
    return verify(from_json(R"({"hold": {"size": [3, 3, 3]}, "items": [
        {"id": "a", "shape": "cylinder", "size": [1, 1, 2]}]})",
                            changes),
                  {});
  };
  CHECK_THROWS_WITH(refusal_of(R"({"/items/0/size/1": 1.5})"),
                    mentions("items[0].size") && mentions("diameters 1 and 1.5 differ"));
  CHECK_THROWS_WITH(refusal_of(R"({"/items/0/shape": "ball"})"),
                    mentions("a ball is not supported by the load model"));
  CHECK_THROWS_WITH(refusal_of(R"({"/model": "symmetric"})"),
                    mentions("a cylinder is not supported by the symmetric model"));
  CHECK_THROWS_WITH(refusal_of(R"({"/model": "symmetric", "/items/0/shape": "ball"})"),
                    mentions("the same size on every axis"));
  CHECK_THROWS_WITH(refusal_of(R"({"/items/0/shape": "cone"})"),
                    mentions("is not one of box, cylinder, ball"));
  CHECK_THROWS_WITH(refusal_of(R"({"/items/0/cg_offset": [0.4, 0.4, 0]})"),
                    mentions("lies outside the piece"));
}

}  // namespace
}  // namespace trimpack::test
