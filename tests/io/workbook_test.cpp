#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

/// The cargo is on its second sheet, and none of its parts has the usual name. Style 1 has the format.
std::string workbook(const std::string& sheet, const std::string& format = R"(numFmtId="16")",
                     const std::string& code = "0") {
  return zipped(
      {{"_rels/.rels", R"(<R><Relationship Type="a/officeDocument" Target="/book/main.xml"/></R>)"},
       {"book/main.xml",
        R"(<workbook><sheets><sheet name="Notes" r:id="a"/><sheet name="Cargo" r:id="b"/></sheets><calcPr/></workbook>)"},
       {"book/_rels/main.xml.rels",
        R"(<R><Relationship Id="a" Target="one.xml"/><Relationship Id="b" Target="../two.xml"/>)"
        R"(<Relationship Type="a/sharedStrings" Target="texts.xml"/><Relationship Type="a/styles" Target="/looks.xml"/></R>)"},
       {"book/texts.xml",
        "<sst><si><t>id</t></si><si><r><t>Size_x000D_\n</t></r><r><t>(cm)</t></r><rPh><t>x</t></rPh></si></"
        "sst>"},
       {"looks.xml", R"(<s><numFmt numFmtId="164" formatCode=')" + code +
                         R"('/><cellXfs><xf numFmtId="0"/><xf )" + format + "/></cellXfs></s>"},
       {"book/one.xml",
        R"(<w><row><c t="str"><v>Length</v></c><c t="str"><v>Fill in the longest edge</v></c></row></w>)"},
       {"two.xml", sheet}});
}

std::string text_cell(const std::string& text) {
  return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

std::string sheet_with_mass(const std::string& cell) {
  return R"(<x:w><x:row r="3"><x:c r="B3" t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c>)"
         R"(<x:c r="E3" t="inlineStr"><is><t>kg</t><rPh><t>kiro</t></rPh></is></x:c></x:row>)"
         R"(<x:row r="4"><x:c r="B4" t="str"><x:v>7_x005F_x0041_</x:v></x:c><x:c t="str"><x:v>1x2x3</x:v></x:c>)" +
         cell + "</x:row></x:w>";
}

TEST_CASE("The sheet with the cargo is found, or chosen", "[io]") {
  const std::string book = workbook(sheet_with_mass(R"(<c r="E4"><f>1+0.125</f><v>1.125</v></c>)"));
  CHECK_THAT(read_manifest(book, {.sheet = GENERATE("", "cargo", "2")}).problem,
             mentions(R"({"id":"7_x0041_","size":[1.0,2.0,3.0],"mass":1.125)"));
  CHECK_THAT(read_manifest(book).warnings, mentions("read sheet \"Cargo\""));
  CHECK_THROWS_WITH(read_manifest(book, {.sheet = "Freight"}), mentions("\"Notes\", \"Cargo\""));
}

TEST_CASE("A date is refused in every format, and no other format is taken for one", "[io]") {
  const std::string sheet = sheet_with_mass(R"(<c r="E4" s="1"><v>45413</v></c>)");
  for (const std::string built_in : {"14", "22", "31", "46", "57", "81"})
    CHECK_THROWS_WITH(read_manifest(workbook(sheet, "numFmtId=\"" + built_in + '"')), mentions("a date"));
  for (const char* code : {"[$-409]d\\-mmm", "[$-F800]dddd", R"(m"月"d"日")", "mm/yy;@", "h:mm:ss.0"})
    CHECK_THROWS_WITH(read_manifest(workbook(sheet, R"(numFmtId="164")", code)), mentions("a date"));
  for (const char* code : {"General;[Red]\\-General", R"(General" days")", "[Yellow]General", "0.0E+00", "@"})
    CHECK_THAT(read_manifest(workbook(sheet, R"(numFmtId="164")", code)).problem, mentions("45413"));
}

TEST_CASE("A formula needs a result, and in a workbook that was computed that may be zero", "[io]") {
  CHECK_THROWS_WITH(read_manifest(workbook(sheet_with_mass(R"(<c r="E4"><f>1+1</f></c>)"))),
                    mentions("a formula"));
  CHECK(read_manifest(workbook(sheet_with_mass(R"(<c r="E4"><f>1-1</f><v>0</v></c>)")))
            .parsed.items.at(0)
            .mass == 0.0);
}

TEST_CASE("Merged cells hold for all their rows, and boxes that rows share count once", "[io]") {
  std::string sheet = "<w>";
  for (const char* row :
       {"Name|Size (cm)|Cartons|kg|Stackable", "Carton|1x2x3|2|5|no", "||4|6|", "Spares||||"}) {
    sheet += "<row>";
    for (const std::string& text : io::split(row, "|")) sheet += text_cell(text);
    sheet += "</row>";
  }
  for (const std::string range : {"A2:A3", "B2:B4", "E2:E4", "C3:C4", "D3:D4"})
    sheet += "<mergeCell ref=\"" + range + "\"/>";
  const ReadManifest read = read_manifest(workbook(sheet + "</w>"));
  CHECK(read.parsed.items.size() == 2);
  CHECK_THAT(
      read.problem,
      mentions(R"-({"id":"Carton (line 3)","size":[1.0,2.0,3.0],"mass":6.0,"count":4,"stackable":false})-"));
  CHECK_THAT(read.warnings, mentions("line 4 \"Spares\""));
}

TEST_CASE("A workbook that is damaged, declares entities or expands past the limit is refused", "[io]") {
  CHECK_THROWS_WITH(read_manifest(workbook("<!DOCTYPE a [<!ENTITY b \"c\">]><a/>")), mentions("broken XML"));
  const std::string bomb = workbook(std::string(std::size_t{65} << 20U, ' '));
  CHECK(bomb.size() < 1'000'000);
  CHECK_THROWS_WITH(read_manifest(bomb), mentions("expands past the limit"));
  CHECK_THROWS_WITH(read_manifest(bomb.substr(0, bomb.size() / 2)), mentions("damaged"));
}

}  // namespace
}  // namespace trimpack::test
