// The shapes of real packing lists, at the edges of each: what is so read, and what only looks like it.
#include "model/defaults.hpp"
#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

std::vector<int> counts_of(const ReadManifest& read) {
  std::vector<int> counts;
  counts.reserve(read.parsed.items.size());
  for (const Item& item : read.parsed.items) counts.push_back(item.count);
  return counts;
}

TEST_CASE("The numbers of cartons count them, and names that look like ranges do not", "[io]") {
  const auto [title, cells, counts] = GENERATE(table<std::string, std::string, std::vector<int>>({
      {"C/No.", "1-10|11 to 25|26", {10, 15, 1}},
      {"箱号", "A01-A04|A05~A06|B01-B03", {4, 2, 3}},
      {"Nº de caja", "1-2/9|3,4,7|5-6/9", {2, 3, 2}},
      {"From carton;To carton", "1;10|11;25|26;", {10, 15, 1}},
      {"Ctn no.;;", "1;-;4|5;-;6|7;-;9", {4, 2, 3}},
      {"N° colis", "1 à 4|5 à 6|7", {4, 2, 1}},
      {"No.", "1-3|4-5|6-6", {3, 2, 1}},
      {"№ места", "1|2|3", {1, 1, 1}},
      {"Case no.", "1-1|1-2|1-3", {1, 1, 1}},
      {"Case no.", "2026-001|2026-002|2026-003", {1, 1, 1}},
      {"Part no.", "1-10|11-25|26-30", {1, 1, 1}},
      {"Cartons", "1|2|3", {1, 2, 3}},
  }));
  std::string text = title + ";size (cm)\n";
  for (int edge = 30; const std::string& cell : io::split(cells, "|"))
    text += cell + ";60x40x" + std::to_string(++edge) + "\n";
  CAPTURE(text);
  CHECK(counts_of(read_manifest(text)) == counts);
}

TEST_CASE("Ranges under an unknown title need a flag", "[io]") {
  CHECK_THROWS_WITH(read_manifest("Marks,size (cm)\n1-10,60x40x30\n11-25,60x40x40\n"),
                    mentions("--column count=Marks"));
}

TEST_CASE("A quantity beside the number of a case is its contents only where the list shows that", "[io]") {
  const std::string kinds = "Box no.,Qty,size (cm),Weight (kg)\n1,5,60x40x30,20\n2,8,50x40x30,30\n";
  CHECK(counts_of(read_manifest(kinds)) == std::vector{5, 8});
  CHECK_THAT(read_manifest(kinds).warnings, mentions("\"Qty\" was read as a number of packages"));
  for (const char* total : {"Total: 2 cases", "Total,13,,50"})
    CHECK(counts_of(read_manifest(kinds + total)) == std::vector{1, 1});
  const std::string shared =
      "Case no.,Goods,Qty,size (cm),G.W. (kg)\n1,Bolts,500,60x40x30,20\n,Nuts,400,,\n2,Oil,9,50x40x30,30\n";
  CHECK(counts_of(read_manifest(shared)) == std::vector{1, 1});
}

TEST_CASE("Goods that are counted by the piece fill whole boxes", "[io]") {
  const std::string text = "id,Qty,Units per box,size (cm)\nA,48,12,60x40x30\nB,50,20,50x40x30\n";
  CHECK_THROWS_WITH(read_manifest(text),
                    mentions("--column 'per_package=Units per box'") && mentions("--ignore-column"));
  CHECK(counts_of(read_manifest(text, {.columns = {{"per_package", "C"}}})) == std::vector{4, 3});
}

const std::string two_lines =
    "id,Qty,size (cm),Weight (kg),CBM\nA,10,60x40x50,300,1.2\nB,4,100x100x100,800,4\n";

TEST_CASE("A total settles what a mass is of", "[io]") {
  const auto [total, mass] = GENERATE(table<std::string, double>({{"Total,14,,1100,5.2", 30},
                                                                  {"Total gross weight:,1.1 t", 30},
                                                                  {"\"Total: 14 cases, 1,100 kg\"", 30},
                                                                  {"Total,14,,1\u00A0100", 30},
                                                                  {"Total,14,,6200", 300},
                                                                  {"Total net weight: 1100 kg", 300}}));
  CAPTURE(total);
  const ReadManifest read = read_manifest(two_lines + total);
  CHECK(read.parsed.items.at(0).mass == mass);
  CHECK_THAT(read.warnings, !mentions("as it was read"));
  CHECK(read_manifest(two_lines + total, {.mass_per = "piece"}).parsed.items.at(0).mass == 300.0);
}

TEST_CASE("A last row with any label is a total if two of its figures are sums", "[io]") {
  CHECK(read_manifest(two_lines + "Shipment 4711,14,,1100").parsed.items.at(0).mass == 30.0);
  CHECK_THROWS_WITH(read_manifest(two_lines + "Spares,14,,90"), mentions("without a size"));
}

TEST_CASE("Totals that differ from the cargo get a warning", "[io]") {
  const std::string warnings = read_manifest(two_lines + "Total,15,,7000,9").warnings;
  for (const char* said : {"has 14 pieces", "has 6200 kg", "has 5.2 m³"})
    CHECK_THAT(warnings, mentions(said));
}

TEST_CASE("A piece whose name begins like a total is cargo", "[io]") {
  CHECK(counts_of(read_manifest("id,size (cm)\nTotal station,60/40/30\nB,60/40/20\n")) == std::vector{1, 1});
}

TEST_CASE("A column of volumes settles the unit of the sizes", "[io]") {
  CHECK_THROWS_WITH(read_manifest("id,size\nA,30x20x20\n"), mentions("2 readings are plausible"));
  CHECK_THROWS_WITH(read_manifest("id,size,CBM\nA,30x20x20,0.197\n"),
                    mentions("--length-unit in") && !mentions("--length-unit cm"));
}

TEST_CASE("Rows that repeat after a total are a copy, unless the list treats them as more cargo", "[io]") {
  const std::string rows = "A,2,60x40x30\nB,3,50x40x30\n";
  const std::string once = "id,Qty,size (cm)\n" + rows + "Total,5\n";
  for (const std::string& copy :
       {rows, rows + "Total,5\n", std::string("B,3,50x40x30\nA,1,60x40x30\nA,1,60x40x30\n")}) {
    CHECK(counts_of(read_manifest(once + copy)) == std::vector{2, 3});
    CHECK(piece_count(read_manifest(once + copy, {.repeated_rows = "load"}).parsed) == 10);
  }
  for (const std::string& more :
       {rows + "Grand total,10\n", "Second truck\n" + rows + "Total,5\n", rows + "Total of truck 2,5\n"}) {
    CHECK(piece_count(read_manifest(once + more).parsed) == 10);
    CHECK(piece_count(read_manifest(once + more, {.repeated_rows = "skip"}).parsed) == 5);
  }
}

TEST_CASE("Parts of a list that have the same cargo are no copies", "[io]") {
  const std::string text = GENERATE("A,2,60x40x30\nSubtotal,2\nA,2,60x40x30\nSubtotal,2\nB,1,50x40x30\n",
                                    "A,2,60x40x30\nTotal,2\nA,2,60x40x30\nTotal,2\nB,1,50x40x30\n",
                                    "A,2,60x40x30,North\nTotal,2\nA,2,60x40x30,South\nB,1,50x40x30,South\n");
  CHECK(counts_of(read_manifest("id,Qty,size (cm),Truck\n" + text)) == std::vector{2, 2, 1});
}

TEST_CASE("A rule in a remark holds for the rows that it is about", "[io]") {
  const auto stackable = [](const std::string& text) {
    std::string answers;
    for (const Item& item : read_manifest(text).parsed.items) answers += item.stackable ? 'y' : 'n';
    return answers;
  };
  const std::string header = "id;size (cm);Stackable;Remarks\n";
  const std::string rows = "A;1x1x1\nB;1x1x2\n";
  CHECK(stackable("All cargo non-stackable\n" + header + rows) == "nn");
  CHECK(stackable(header + rows + "C;1x1x3;yes\nNote:;Keep dry, do not stack!\n") == "nny");
  CHECK(stackable(header + "A;1x1x1\nDo not stack\nB;1x1x2\nSpare parts\nC;1x1x3\n") == "yny");
  CHECK(stackable(header + rows + "C;1x1x3;;не штабелировать\n") == "yyn");
  CHECK(stackable(header + rows + "* Do not stack\n") == "nn");
  CHECK(stackable(header + rows + "C*;1x1x3\n* Do not stack\n") == "yyn");
  CHECK(read_manifest(header + "Floor only\n" + rows).parsed.items.at(0).floor_only);
  CHECK_FALSE(read_manifest(header + "Ground floor\n" + rows).parsed.items.at(0).floor_only);
  for (const char* some : {"Case 2: do not stack", "Motors: do not stack", "Do not stack more than 3 high"}) {
    CHECK(stackable(header + rows + some) == "yy");
    CHECK_THAT(read_manifest(header + rows + some).warnings, mentions("is not applied"));
  }
}

TEST_CASE("Sizes are read however they are spread over the columns", "[io]") {
  const auto [text, options] = GENERATE(table<std::string, ReadOptions>({
      {"id;Size (cm);;;kg\nA;120;80;60;40\n", {}},
      {"id;H x L x W (cm);;;;;kg\nA;60;x;120;x;80;40\n", {}},
      {"id;Size (cm);Height (cm);kg\nA;120x80;60;40\n", {}},
      {"id;Size (cm);kg\nA;H60 x L120 x W80;ca. 40\n", {}},
      {"id;Size unit;Size;Weight;Weight unit\nA;cm;120x80x60;30 - 40;kg\n", {}},
      {"id;Goods;kg\nA;Pump, crate 120 x 80 x 60 cm (new);40\n", {.columns = {{"size", "2"}}}},
      {"Load 7\nA;120;80;60;40\n",
       {.length_unit = "cm",
        .mass_unit = "kg",
        .columns = {{"id", "A"}, {"length", "B"}, {"width", "C"}, {"height", "4"}, {"mass", "E"}},
        .header_row = "none"}},
      {"Name;L;W;H;Weight;Qty\nTruck;9;2;2;8;1\nid;size (cm);kg\nA;120x80x60;40\n", {.header_row = "3"}},
      {"Name;L (m);W (m);H (m);Payload (t)\nTruck;9;2;2;8\nid;size (cm);kg\nA;120x80x60;40\n", {}},
  }));
  CAPTURE(text);
  CHECK(read_manifest(text, options).problem == read_manifest("id,size (cm),kg\nA,120x80x60,40\n").problem);
}

TEST_CASE("A further table that has no sizes can be left out", "[io]") {
  const std::string text = "id,size (cm),kg\nA,60x40x30,12\nPallet no.,Cartons,Gross weight (kg)\n1,40,480\n";
  CHECK_THROWS_WITH(read_manifest(text), mentions("iso-20 --skip-incomplete"));
  const ReadManifest read = read_manifest(text, {.skip_incomplete = true});
  CHECK(counts_of(read) == std::vector{1});
  CHECK_THAT(read.reading.left_out, mentions("line 4"));
}

TEST_CASE("No command is suggested that would not work", "[io]") {
  CHECK_THROWS_WITH(read_manifest("id,size,kg\nA,60x40x30,12\nB,60x40x30,\n"),
                    mentions("No command was found") && !mentions("trimpack convert"));
  std::string late = "id,size,kg\n";
  for (int n = 0; n < 1000; ++n) late += "A,60x40x30,12\n";
  CHECK_THROWS_WITH(read_manifest(late + "B,,12\n"), mentions("--length-unit cm --skip-incomplete"));
}

}  // namespace
}  // namespace trimpack::test
