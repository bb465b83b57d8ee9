#include "io/manifest/title.hpp"
#include "kernels/random.hpp"
#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

std::string taken_for(const std::string& text) {
  const io::Title title = io::read_title(text);
  return title.field ? name_of(*title.field) : title.suspect ? "unclear" : "nothing";
}

TEST_CASE("Titles are read by their words", "[io]") {
  const auto [field, titles] = GENERATE(table<std::string, std::string>({
      {"length", "crateLength|SizeX|LENGTHCM|Box L (in)|Outer length in mm|dim_x|Shipping Length|外箱长"},
      {"depth", "D|Depth (mm)|奥行き"},
      {"size", "W×D×H|LxWxH (cm)|Carton dimensions (L x W x H)|Д х Ш х В, мм|L/B/H"},
      {"mass", "G.W. (kg)|W (kg)|kg|Weight per piece|Wt/ctn|Bruttogewicht"},
      {"line_mass", "Total G.W.|Gesamtgewicht|Peso total|总重量|total kg"},
      {"count", "#Cases|No. of cartons|Number of boxes|Q'ty|Qty shipped|CTNS|Units|Total Qty"},
      {"id", "Product Name|Merchant SKU|Part No.|№ п/п|Carton No."},
      {"stackable",
       "Stackability|is_stackable|Can stack|Stackable (Y/N)|Stacking allowed?|can_bear_load|Stakable"},
      {"not_stackable", "NonStackable|Do not stack|No stack|unstackable|段積み不可|不可堆叠|İstiflenemez"},
      {"max_top_load", "top_load_rating_kg|Max weight on top|Load bearing (kg)|Max stack weight|耐荷重"},
      {"this_side_up", "keep_upright|Do not tilt|天地無用"},
      {"tiltable", "Can tilt|kippbar"},
      {"rotatable", "Allow rotation|Rotatable"},
      {"orientation_locked", "orientation_locked|No rotation"},
      {"floor_only", "Bottom Only|must be on floor"},
      {"stacks_on_others", "Can be stacked on others"},
      {"stop", "Stop|Drop no.|Unloading order|Abladestelle"},
      {"group", "Group|OrderID|Shipment no.|Auftrag"},
      {"codes", "Codes|Hazard class|SHC"},
      {"fragile", "Fragile|is_fragile|Fragile (Y/N)|Breakable?"},
      {"max_layers", "Max layers|max_layers|Stacking layers|Layers allowed|Max. no. of tiers"},
      {"stack_class", "stack_class|Stacking class|Stack group"},
      {"max_per_hold", "max_per_hold|Max per container|Max qty per truck"},
      {"holds", "holds|Allowed containers|Only in"},
      {"unclear",
       "Orientation (1-63)|Not fragile|Layers|Max layers per pallet|Stack height|Qty in bay|Stackable up "
       "to|Rotate X"},
      {"nothing",
       "Units per box|pcs/ctn|Volumetric weight|Container length|Unit price|Country|Discount|Owner"},
  }));
  for (const std::string& title : io::split(titles, "|")) {
    CAPTURE(title);
    CHECK(taken_for(title) == field);
  }
}

const std::string plain_list = "id,l cm,w cm,h cm,kg,count\nA,120,80,60,40,2\nB,60,40,30,8,3\n";

TEST_CASE("A row that could be cargo is not taken for a remark or a subtotal", "[io]") {
  const std::string top = "id,l cm,w cm,h cm,kg,count\nCR-9,120,80,60,40,2\n";
  const std::string bottom = "\nCR-11,60,40,30,8,3\n";
  const std::string cargo = top + GENERATE("CR-10", ",,,,40,2") + bottom;
  CHECK_THROWS_WITH(read_manifest(cargo), mentions("leaves out the rows without a size: line 3"));
  CHECK_THAT(read_manifest(cargo, {.skip_incomplete = true}).reading.left_out, mentions("line 3"));
  for (const char* other : {"Spare parts", ",,,,80,2"})
    CHECK_THAT(read_manifest(top + other + bottom).warnings, mentions("line 3: skipped"));
}

TEST_CASE("Lists of many shapes give the problem of the plain one", "[io]") {
  const std::string text = GENERATE(
      as<std::string>(),
      "Item,Dimensions (cm),,,Weight (kg),,Qty\n,L,W,H,Unit,Total,\nA,120,80,60,40,80,2\nB,60,40,30,8,24,3\n",
      ",Product (cm),,,Carton (cm),,,,\nid,L,W,H,L,W,H,Weight "
      "(kg),Qty\nA,9,9,9,120,80,60,40,2\nB,9,9,9,60,40,30,8,3\n",
      "All dimensions in cm and weights in "
      "kg\n\nid,L,W,H,Weight,Qty\n--,-,-,-,-,-\nA,120,80,60,40,2\nB,60,40,30,8,3\n",
      "id,Qty,Cartons,Pcs/Ctn,H x W x D (cm),Carton weight "
      "(kg)\nA,200,2,100,60x120x80,40\nB,30,3,10,30x60x40,8\n",
      "id,L (cm),D (cm),H (cm),kg,lb,pcs,Fragile\nA,120,80,60,40,88.2,2,no\nB,60,40,30,8,18,3,\n,,,,104,,5\n",
      "id,l cm,w cm,h cm,kg,count\n1st floor\nA,120,80,60,40,2\n,,,,80,2\nSecond floor\nid,Qty,H (cm),L "
      "(cm),W (cm),kg\n"
      "B,3,30,60,40,8\n");
  CAPTURE(text);
  CHECK(read_manifest(text).problem == read_manifest(plain_list).problem);
}

TEST_CASE("One article may take several lines", "[io]") {
  const Problem problem = read_manifest(plain_list + "A,120,80,60,40,5\n").parsed;
  CHECK(problem.items.at(2).id == "A (line 4)");
  CHECK(problem.items[2].count == 5);
}

TEST_CASE("A rule or a count that is not understood is refused by name", "[io]") {
  const auto [title, cells] = GENERATE(table<std::string, std::string>({{"Fragile", "very"},
                                                                        {"Layers", "3"},
                                                                        {"Max layers", "2.5"},
                                                                        {"Stackable", "twice"},
                                                                        {"Box Qty", "12"},
                                                                        {"Pallets", "1"},
                                                                        {"Units per box", "6"},
                                                                        {"Boxes in bay", "7"},
                                                                        {"Rotation", "2"}}));
  CAPTURE(title);
  const std::string text = "id,size (cm),qty," + title + "\nA,1x1x1,24," + cells + "\n";
  CHECK_THROWS_WITH(read_manifest(text),
                    mentions('"' + title + '"') && mentions("trimpack convert cargo.csv"));
  CHECK(read_manifest(text, {.ignore_columns = {title}}).parsed.items.at(0).count == 24);
  CHECK_THROWS_WITH(read_manifest(text, {.ignore_columns = {title, "Colour"}}),
                    mentions("no column is headed \"Colour\""));
}

TEST_CASE("Two columns for one field are refused where they differ", "[io]") {
  CHECK_THROWS_WITH(read_manifest("id,size (cm),Weight (kg),Weight (lb)\nA,1x1x1,10,22\nB,1x1x1,10,30\n"),
                    mentions("--column 'mass=Weight (kg)'"));
}

TEST_CASE("Rows without a size are left out only on request, and named", "[io]") {
  const std::string text = plain_list + "C,tbd,tbd,tbd,1,1\nD,0,0,0,1,1\n,,,,17,4\n";
  CHECK_THROWS_WITH(read_manifest(text), mentions(R"(line 4 "C", line 5 "D", line 6)"));
  const ReadManifest read = read_manifest(text, {.skip_incomplete = true});
  CHECK(read.problem == read_manifest(plain_list).problem);
  CHECK_THAT(read.warnings, mentions(R"(line 4 "C", line 5 "D", line 6)"));
  const std::string mistyped = plain_list + "C,1,1,1.2.3,1,1\n";
  CHECK_THROWS_WITH(read_manifest(mistyped), mentions("1.2.3") && !mentions("trimpack convert"));
  CHECK_THAT(read_manifest(mistyped, {.skip_incomplete = true}).reading.left_out, mentions("line 4"));
}

TEST_CASE("The order of the columns does not matter", "[io]") {
  std::vector<std::array<std::string, 2>> columns{{"SKU", "A"},
                                                  {"Quantity", "48"},
                                                  {"Number of boxes", "4"},
                                                  {"Units per box", "12"},
                                                  {"W (mm)", "800"},
                                                  {"D (mm)", "1200"},
                                                  {"H (mm)", "600"},
                                                  {"Net weight (kg)", "35"},
                                                  {"Gross weight (kg)", "40"},
                                                  {"Stackability", "non-stackable"},
                                                  {"Keep upright", "FALSE"},
                                                  {"Remarks", "-"}};
  kernels::Random random(GENERATE(range(1, 41)), 0);
  std::array<std::string, 2> rows;
  for (; !columns.empty(); columns.pop_back()) {
    std::swap(columns.back(), columns[random.below(columns.size())]);
    for (int row = 0; row < 2; ++row) rows.at(row) += columns.back().at(row) + ";";
  }
  CHECK_THAT(
      read_manifest(rows[0] + "\n" + rows[1]).problem,
      mentions(
          R"({"id":"A","size":[1200.0,800.0,600.0],"mass":40.0,"count":4,"rotation":"any","stackable":false})"));
}

}  // namespace
}  // namespace trimpack::test
