#include <algorithm>

#include "io/files.hpp"
#include "io/holds.hpp"
#include "io/plan_io.hpp"
#include "io/read_problem.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_problem.hpp"

namespace trimpack::test {
namespace {

Problem from_text(const std::string& text, const ReadOptions& options) {
  io::Warnings warnings;
  return io::problem_from_bytes(text, "cargo.txt", options, warnings);
}

constexpr const char* one_box = "id,length (cm),width (cm),height (cm),mass (kg)\na,100,50,40,20\n";

TEST_CASE("Problems and plans come back whole from their JSON", "[io]") {
  const Problem problem = random_problem(GENERATE(range(1, 21)));
  const Problem again = from_json(to_json(problem));
  CHECK(to_json(again) == to_json(problem));
  const Plan plan = solve(problem, counted(1)).plan;
  CHECK(fingerprint(solve(again, counted(1)).plan) == fingerprint(plan));
  CHECK(to_json(io::plan_from_json(to_json(plan))) == to_json(plan));
}

TEST_CASE("The CSV plan is in loading order, and no id can run as a formula", "[io]") {
  const Problem problem = from_json(R"json({"hold": {"size": [1, 1, 2]}, "items": [
      {"id": "=HYPERLINK(\"x\")", "size": [1, 1, 1], "mass": 1}, {"id": "-2+3", "size": [1, 1, 1], "mass": 9},
      {"id": "@a,b", "size": [3, 3, 3], "mass": 1}]})json");
  CHECK(io::plan_to_csv(problem, solve(problem, counted(8)).plan) ==
        "\uFEFForder,id,center x (m),center y (m),center z (m),size x (m),size y (m),size z (m),mass "
        "(kg),count,status\r\n"
        "1,'-2+3,0.5,0.5,0.5,1,1,1,9,1,loaded\r\n"
        "2,\"'=HYPERLINK(\"\"x\"\")\",0.5,0.5,1.5,1,1,1,1,1,loaded\r\n"
        ",\"'@a,b\",,,,,,,1,1,left out: too large for the hold\r\n");
}

TEST_CASE("OR-Library files are read by instance", "[io]") {
  const std::string text =
      " 2\r\n 1 77\r\n 10 9 8\r\n 1\r\n 1 2 1 2 1 2 1 5\r\n 2 78\r\n 30 20 10\r\n 1\r\n 7 6 0 5 1 4 1 3\r\n";
  const Problem problem = from_text(text, {.instance = 2});
  CHECK(problem.hold.max == Vector{30, 20, 10});
  CHECK(problem.items.at(0).size == Vector{6, 5, 4});
  CHECK(problem.items.at(0).rotation == Rotation{false, true, true});
  CHECK(problem.items.at(0).count == 3);
  CHECK_THROWS_WITH(from_text(text, {}), mentions("--instance"));
  CHECK_THROWS_WITH(from_text(text.substr(0, text.size() - 5), {.instance = 2}), mentions("line 9"));
}

TEST_CASE("Holds come from presets, sizes and files, in the manifest's units", "[io]") {
  CHECK(io::hold_presets().size() == 11);
  const Hold ake = from_text(one_box, {.hold = "AKE"}).hold;
  CHECK(ake.max == Vector{144, 195, 153});
  CHECK(ake.max_mass == 1518);
  const auto on_cut = [](const Cut& cut, double y, double z) {
    return cut.normal[1] * y + cut.normal[2] * z == Approx(cut.offset);
  };
  CHECK((on_cut(ake.cuts.at(0), 150, 0) && on_cut(ake.cuts.at(0), 195, 50)));
  const Cut pmc = from_text(one_box, {.hold = "pmc"}).hold.cuts.at(0);
  CHECK((on_cut(pmc, 175, 244) && on_cut(pmc, 238, 164)));
  CHECK(from_text(one_box, {.hold = "20x3.45x3.4m"}).hold.max == Vector{2000, 345, 340});
  CHECK(from_text(one_box, {.hold = "300 × 200 × 100"}).hold.max == Vector{300, 200, 100});
  CHECK_THROWS_WITH(from_text(one_box, {.hold = "il76"}), mentions("il-76"));

  const Scratch scratch;
  io::write_file(scratch / "van.json",
                 R"({"units": {"length": "m", "mass": "t"}, "hold": {"size": [3, 2, 1], "max_mass": 1.2}})");
  CHECK(from_text(one_box, {.hold = scratch / "van.json"}).hold.max_mass == 1200);
}

TEST_CASE("Flags give the same problem as JSON", "[io]") {
  const Problem flagged = from_text(
      one_box, {.hold = "6x2x2m", .settings = {{"support", "0.9"},          {"target", "2.5m,free,0"},
                                               {"tolerance", "3,,"},        {"balance-weight", "2"},
                                               {"extent-weights", "1,0,0"}, {"max-mass", "1.5t"},
                                               {"max-floor-load", "800"},   {"max-running-load", "900"},
                                               {"zone", "0,1m,50"},         {"keep-out", "0,0,0,10,10,10"},
                                               {"cut", "0,1,1,350"},        {"door-at", "min_x"},
                                               {"door", "1.8x1.7m"},        {"wall-clearance", "20mm"},
                                               {"piece-clearance", "1"},    {"empty", "900,300"},
                                               {"fuel", "90,310"},          {"hold-arm", "5"},
                                               {"mac", "250,200"},          {"envelope", "900,10,40"},
                                               {"envelope", "2t,15,40"}}});
  CHECK(to_json(flagged) ==
        to_json(from_json(R"({"units": {"length": "cm"}, "support": 0.9, "extent_weights": [1, 0, 0],
      "hold": {"size": [600, 200, 200], "max_mass": 1500, "max_floor_load": 800, "max_running_load": 900,
               "zones": [{"from": 0, "to": 100, "max_mass": 50}], "keep_out": [{"min": [0, 0, 0], "max": [10, 10, 10]}],
               "cuts": [{"normal": [0, 1, 1], "offset": 350}], "door": {"width": 180, "height": 170, "at": "min_x"}},
      "balance": {"target": [250, null, 0], "tolerance": [3, null, null], "weight": 2}, "clearance": {"walls": 2, "pieces": 1},
      "aircraft": {"empty": {"mass": 900, "arm": 300}, "fuel": {"mass": 90, "arm": 310}, "hold_arm": 5, "mac": {"leading_edge": 250, "length": 200},
                   "envelope": [{"mass": 900, "forward": 10, "aft": 40}, {"mass": 2000, "forward": 15, "aft": 40}]},
      "items": [{"id": "a", "size": [100, 50, 40], "mass": 20}]})")));
  CHECK_THROWS_WITH(from_text(one_box, {.hold = "pmc", .settings = {{"zone", "1,2"}}}),
                    mentions("--zone: expected FROM,TO,MASS"));
}

TEST_CASE("Output replaces a file whole, and leaves nothing beside it", "[io]") {
  const Scratch scratch;
  io::write_file(scratch / "plan.json", "old");
  std::filesystem::create_symlink(scratch / "plan.json", scratch / "link.json");
  io::require_writable(scratch / "link.json");
  io::write_file(scratch / "link.json", "new");
  CHECK(io::read_file(scratch / "plan.json") == "new");
  CHECK(std::ranges::distance(std::filesystem::directory_iterator(scratch / "")) == 2);
  CHECK_THROWS_AS(io::require_writable(scratch / "missing/plan.json"), InputError);
  CHECK_THROWS_AS(io::require_writable(scratch / ""), InputError);
  CHECK_THROWS_WITH(io::read_file("/dev/zero"), mentions("larger than the limit"));
}

}  // namespace
}  // namespace trimpack::test
