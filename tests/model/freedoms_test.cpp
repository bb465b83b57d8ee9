#include "model/instance.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

using Axes = Freedoms::Axes;

/// `changes` adds rules to two boxes in a hold that has none.
Freedoms freedoms_with(const std::string& changes) {
  const Problem problem = from_json(R"({"format": 2, "hold": {"size": [4, 2, 2]}, "support": 0,
      "items": [{"id": "a", "size": [1, 1, 1], "mass": 1}, {"id": "b", "size": [1, 1, 0.5], "mass": 1}]})",
                                    changes);
  return Instance(problem).freedoms;
}

TEST_CASE("A problem without rules leaves every freedom", "[model]") {
  const Freedoms left = freedoms_with("{}");
  CHECK(left.move_part == Freedoms::every_axis);
  CHECK(left.cut == Freedoms::every_axis);
  CHECK((left.lay_walls_flat && left.trust_shuffle && left.mix_blocks && left.ignore_gravity));
}

TEST_CASE("Each rule takes away the freedoms that could break it", "[model]") {
  const Freedoms gravity = freedoms_with(R"({"/support": 0.5})");
  CHECK(gravity.move_part == Axes{true, true, false});
  CHECK(gravity.mirror_wall == Axes{false, true, true});
  CHECK_FALSE(gravity.shuffle);
  CHECK(gravity.restack_tower);

  const Freedoms top_load = freedoms_with(R"({"/items/0/max_top_load": 5})");
  CHECK(top_load.cut == Axes{true, true, false});
  CHECK(top_load.moving_axes() == 2);
  CHECK_FALSE((top_load.restack_tower || top_load.swap_pieces || top_load.trust_shuffle));

  const Freedoms running_load = freedoms_with(R"({"/hold/max_running_load": 50})");
  CHECK(running_load.cut == Axes{true, false, false});
  CHECK(running_load.reorder_walls[0]);
  CHECK_FALSE(freedoms_with(R"({"/hold/zones": [{"from": 0, "to": 1, "max_mass": 1}]})").reorder_walls[0]);

  CHECK(freedoms_with(R"({"/hold/cuts": [{"normal": [0, 1, 1], "offset": 3.5}]})").move_part ==
        Axes{true, false, false});
  CHECK(freedoms_with(R"({"/items/0/fixed": [0.5, 0.5, 0.5]})").move_whole == Axes{});
  CHECK_FALSE(freedoms_with(R"({"/items/0/floor_only": true})").move_part[2]);
  CHECK_FALSE(freedoms_with(R"({"/items/0/stop": 1})").block_the_way);
  CHECK_FALSE(freedoms_with(R"({"/clearance": {"pieces": 0.1}})").mix_blocks);
}

TEST_CASE("The rule of a piece that cannot be loaded takes nothing away", "[model]") {
  CHECK(freedoms_with(R"({"/items/0/size": [9, 9, 9], "/items/0/stackable": false})").restack_tower);
}

}  // namespace
}  // namespace trimpack::test
