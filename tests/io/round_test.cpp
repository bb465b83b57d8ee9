#include "io/plan_io.hpp"
#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

constexpr Rotation on_its_side{true, true, false};

void check_cylinder(const Item& item, double diameter, double height, std::optional<Rotation> rotation = {}) {
  CAPTURE(item.id);
  CHECK(item.shape == ItemShape::cylinder);
  CHECK(item.size == Vector{diameter, diameter, height});
  CHECK(item.rotation == rotation);
}

TEST_CASE("A diameter makes a row a cylinder, which stands with a height and lies with a length", "[io]") {
  const std::vector<Item> items = read_manifest(
                                      "Name,Length (mm),Width (mm),Height (mm),Diameter (mm),This side up\n"
                                      "Crate,1200,800,900,,\nDrum,,,880,585,\nPipe,5800,,,219,yes\n"
                                      "Keg,400,400,600,Ø400,\nReel,,1400,,1000,no\nBoxed,500,450,300,400,\n"
                                      "Roll,300,300,300,300,\n")
                                      .parsed.items;
  CHECK(items[0].shape == ItemShape::box);
  check_cylinder(items[1], 585, 880);
  check_cylinder(items[2], 219, 5800, on_its_side);
  check_cylinder(items[3], 400, 600);
  check_cylinder(items[4], 1000, 1400, Rotation::any());
  CHECK(items[5].size == Vector{500, 450, 300});
  check_cylinder(items[6], 300, 300);
}

TEST_CASE("Each language has a word for the diameter", "[io]") {
  const std::string title =
      GENERATE("Diameter", "Outer dia.", "OD", "Ø", "⌀", "Durchmesser", "Диаметр", "Diámetro", "Diâmetro",
               "Diamètre", "Diametro", "Doorsnede", "Średnica", "Çap", "直径", "外径", "직경");
  CAPTURE(title);
  check_cylinder(read_manifest("ID;" + title + " (cm);Height (cm)\nA;58;88\n").parsed.items.at(0), 58, 88);
}

TEST_CASE("A size in one cell may have a diameter", "[io]") {
  const std::string size = GENERATE("Ø585x880", "ø 585 × 880 mm", "⌀585*880", "880 x Ø585", "585Ø x 880",
                                    "dia. 585 x H880", "Drum 200 l Ø585mm x 880mm", "φ585×880");
  CAPTURE(size);
  const std::vector<Item> items =
      read_manifest("ID;Size (mm)\nA;" + size + "\nB;1200x800x900\nC;Ø219 x L5800\n").parsed.items;
  check_cylinder(items.at(0), 585, 880);
  CHECK(items.at(1).shape == ItemShape::box);
  check_cylinder(items.at(2), 219, 5800, on_its_side);
  check_cylinder(read_manifest("ID;Ø x H (mm)\nA;585x880\n").parsed.items.at(0), 585, 880);
}

TEST_CASE("A column that only looks like a diameter leaves boxes as they are", "[io]") {
  const ReadManifest read = read_manifest("Día;Largo (cm);Ancho (cm);Alto (cm)\n12;120;80;60\n13;60;40;30\n");
  CHECK(read.parsed.items.at(0).size == Vector{120, 80, 60});
  CHECK_THAT(read.warnings, mentions("Día"));
}

TEST_CASE("A cylinder with too few sizes or too many is refused", "[io]") {
  CHECK_THROWS_WITH(read_manifest("ID,Diameter (mm),Height (mm)\nA,585,880\nB,585,\n"),
                    mentions("line 3, column \"Height (mm)\""));
  CHECK_THROWS_WITH(read_manifest("ID,Diameter (mm),Height (mm)\nA,585,880\nB,,880\n"),
                    mentions("line 3, column \"Diameter (mm)\""));
  CHECK_THROWS_WITH(read_manifest("ID,Diameter (mm),Length (mm),Height (mm)\nA,585,700,880\n"),
                    mentions("this row has two"));
}

TEST_CASE("A remark to keep cargo upright leaves pipes lying", "[io]") {
  const std::vector<Item> items =
      read_manifest("This side up\nID,Diameter (mm),Length (mm)\nA,219,5800\n").parsed.items;
  check_cylinder(items.at(0), 219, 5800, on_its_side);
}

TEST_CASE("Problems and plans with cylinders are written in format 3, and read back", "[io]") {
  const ReadManifest read = read_manifest("ID;Size (mm)\nA;Ø585x880\nB;1200x800x900\n");
  CHECK_THAT(read.problem, mentions("\"format\": 3"));
  CHECK(to_json(from_json(read.problem)) == read.problem);
  const Plan plan = solve(read.parsed, counted(1)).plan;
  CHECK_THAT(to_json(plan), mentions("\"format\": 3") && mentions("\"axis\":2"));
  CHECK(to_json(io::plan_from_json(to_json(plan))) == to_json(plan));
  CHECK_THAT(io::plan_to_csv(read.parsed, plan),
             mentions("status,axis\r\n") && mentions("loaded,z\r\n") && mentions("loaded,\r\n"));
}

}  // namespace
}  // namespace trimpack::test
