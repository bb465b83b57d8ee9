#include "model/validate.hpp"

#include "io/text.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("Bad problems are refused with the file, the place and the cause", "[model]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {R"({HOLD, "items": [{"id": "a", "size": [1, -1, 1]}]})", "items[0].size[1]: must be positive"},
      {R"({HOLD, "items": [{"id": "a", "size": [0, 1, 1]}]})", "items[0].size[0]: must be positive"},
      {R"({HOLD, "items": [{"id": "a", "size": [1e999, 1, 1]}]})", "line 1, column"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1]}]})", "items[0].size: needs 3 numbers"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, "1", 1]}]})", "items[0].size[1]: must be a number"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1, 1], "weight": 1}]})",
       "items[0]: unknown key \"weight\""},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1, 1], "count": 1.5}]})",
       "items[0].count: must be a whole number"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1, 1], "count": 100001}]})",
       "items[0]: more than the limit of 100000 pieces"},
      {R"({HOLD, "items": [ITEM, ITEM]})", "items[1].id: \"a\" repeats the id of items[0]"},
      {R"({HOLD, "items": [ITEM, {"id": "b", "size": [1, 1, 1], "mass": 1}]})",
       "items[1].mass: give a mass for every item"},
      {R"({HOLD, "items": [ITEM, {"id": "b", "id": "c"}]})", "items[1].id: this key is repeated"},
      {R"({HOLD, "items": []})", "items: there is nothing to pack"},
      {R"({HOLD, "items": [ITEM], "support": 1.5})", "support: must be between"},
      {R"({HOLD, "items": [ITEM], "format": 4})", "format: version 4 is not known"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1, 1], "max_top_load": [1, 2]}]})",
       "items[0].max_top_load: must be one number, or three"},
      {R"({HOLD, "items": [{"id": "a", "size": [1, 1, 1], "max_top_load": [1, -2, 3]}]})",
       "items[0].max_top_load"},
      {R"({HOLD, "items": [ITEM], "units": {"length": "yd"}})", "units.length: \"yd\" is not one of"},
      {R"({HOLD, "items": [ITEM], "paper": {"epsilon": 0.1}})", "paper: is not supported by the load model"},
      {R"({HOLD, "items": [ITEM], "model": "symmetric", "support": 1})",
       "support: is not supported by the symmetric model"},
      {R"({HOLD, "items": [ITEM], "model": "symmetric", "paper": {"c1": [1, -1, 1]}})",
       "paper.c1[1]: a negative weight makes the model unbounded"},
      {R"({HOLD, "items": [ITEM], "model": "asymmetric", "paper": {"alpha": [1, 1, 0], "c1": [1, 1, 1]}})",
       "paper.c1[2]: must be 0"},
      {R"({HOLD, "items": [ITEM], "model": "asymmetric", "paper": {"c1": [2, 1, 1]}, "balance": {"weight": 0}})",
       "paper.c1[0]: differs from c2"},
      {R"({"items": [ITEM]})", "hold: is missing"},
      {"{HOLD,\n  \"items\": [ITEM,]}", "line 2, column"},
      {"{\"items\": " + std::string(100, '['), "items[0]"},
  }));
  const std::string spelled = io::replaced(io::replaced(text, "HOLD", R"("hold": {"size": [2, 2, 2]})"),
                                           "ITEM", R"({"id": "a", "size": [1, 1, 1]})");
  CHECK_THROWS_AS(from_json(spelled), InputError);
  CHECK_THROWS_WITH(from_json(spelled), mentions("test.json: " + message));
}

TEST_CASE("The library refuses numbers that no file could hold", "[model]") {
  Problem problem = load("examples/five-boxes.json");
  problem.items[2].size[0] = GENERATE(std::nan(""), HUGE_VAL);
  CHECK_THROWS_WITH(validate(problem), mentions("items[2].size[0]: must be finite"));
}

}  // namespace
}  // namespace trimpack::test
