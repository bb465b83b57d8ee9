#include "tests/support/manifests.hpp"

namespace trimpack::test {
namespace {

const std::string clean =
    "id,length (cm),width (cm),height (cm),mass "
    "(kg),count,rotation\nA,120,80,100.5,1200,2,upright\nB,60,40,30,7.5,4,any\n";

std::string as_utf16(const std::string& ascii, bool little_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST_CASE("Manifests as they are saved give the same problem as the clean one", "[io]") {
  const std::string saved = GENERATE(
      "\xEF\xBB\xBF" + clean, "\xFF\xFE" + as_utf16(clean, true), "\xFE\xFF" + as_utf16(clean, false),
      as_utf16(clean, true), io::replaced(clean, "\n", "\r\n"), io::replaced(clean, "\n", "\r"),
      io::replaced(clean, ",", "\t"), io::replaced(clean, ",", " , "),
      "Flight 12, 3 May\n\n" + clean + "\n,,,,,,\nTotal,,,,2430,6,\n",
      clean + "TOTAL,180,120,130.5,1207.5,6\n",
      std::string("sep=;\nID;L [cm];W [cm];H [cm];Gross weight, kg;Qty;This side "
                  "up;Owner\nA;120;80;100,5;1.200;2;yes;x\nB;60;40;30;7,5;4;no;y\n"),
      std::string("id,Len,Wid,Ht,Weight,Pcs,rotation\n,cm,cm,cm,kg,,\nA,120,80,100.5,\"1,200\",2,Upright\nB,"
                  "60,40,30,7.5,4,ANY\n"),
      std::string("id;length;width;height;mass;count;rotation\nA;1.2 m;80cm;100.5 cm;1 200 kg;2 "
                  "pcs;upright\nB;600mm;40 cm;30 cm;7.5kg;4;any\n"),
      std::string("id,L x W x H (cm),Total weight (kg),Qty,rotation\nA,120x80x100.5,2400,2,upright\nB,60 × "
                  "40 × 30,30,4,any\n"),
      std::string("Артикул;Длина, см;Ширина, см;Высота, см;Вес, кг;Кол-во;Не "
                  "кантовать\nA;120;80;100,5;1200;2;да\nB;60;40;30;7,5;4;нет\n"),
      std::string("id;\xC4\xEB\xE8\xED\xE0 \xF1\xEC;\xD8 \xF1\xEC;\xC2 \xF1\xEC;\xC2\xE5\xF1 "
                  "\xEA\xE3;qty;rotation\nA;120;80;100,5;1200;2;upright\nB;60;40;30;7,5;4;any\n"),
      std::string("Artikel;L\xE4nge in cm;Breite in cm;H\xD6HE in cm;Gewicht (kg);St\xFC"
                  "ck;aufrecht\nA;120;80;100,5;1.200,0;2;ja\nB;60;40;30;7,5;4;nein\n"));
  CAPTURE(saved);
  CHECK(read_manifest(saved).problem == read_manifest(clean).problem);
}

TEST_CASE("What is ambiguous names its flag, and the flag settles it", "[io]") {
  const std::string rest = ",2,upright\nB,60,40,30,7.5,4,any\n";
  const auto settles = [](const std::string& text, const std::string& message, const ReadOptions& options) {
    CHECK_THROWS_WITH(read_manifest(text), mentions(message));
    return read_manifest(text, options).problem;
  };
  const std::string expected = read_manifest(clean).problem;
  CHECK(settles("id,l,w,h,mass (kg),count,rotation\nA,120,80,100.5,1200" + rest,
                "line 2, column \"l\": no unit is given", {.length_unit = "cm"}) == expected);
  CHECK(settles("id,l cm,w cm,h cm,mass,count,rotation\nA,120,80,100.5,1200" + rest, "--mass-unit",
                {.mass_unit = "kg"}) == expected);
  CHECK(settles("id,span (cm),w cm,h cm,kg,count,rotation\nA,120,80,100.5,1200" + rest,
                "--column length=", {.columns = {{"length", "span"}}}) == expected);
  const std::string thousand = "id;size (cm);mass (kg)\nA;1x1x1;1,200\n";
  CHECK_THAT(settles(thousand, "--decimal", {.decimal = "point"}), mentions("\"mass\":1200"));
  CHECK_THAT(settles(thousand, "--decimal", {.decimal = "comma"}), mentions("\"mass\":1.2"));
  CHECK_THAT(settles("id,size (cm)\n\xC0-1,1x1x1\n", "--encoding", {.encoding = "windows-1251"}),
             mentions("А-1"));
  CHECK_THAT(read_manifest(clean, {.mass_per = "line"}).problem, mentions("\"mass\":600"));
  CHECK_THROWS_WITH(read_manifest("id,l (m),w (cm),h (cm)\nA,1,1,1\n", {.hold = "3x3x3"}),
                    mentions("mixes units"));
}

TEST_CASE("What is skipped or assumed is said", "[io]") {
  const std::string warnings =
      read_manifest(
          "name,size (cm),Gross weight (kg),qty,Owner\nbox,1x1x1,5,2,me\nbox,2x2x2,5,1,me\nChecked by "
          "J.\nSum,,15,3\n")
          .warnings;
  for (const char* said :
       {"\"Owner\"", "line 4: skipped the remark", "line 5: skipped as a row of totals", "--mass-per line"})
    CHECK_THAT(warnings, mentions(said));
}

TEST_CASE("Bad rows are refused with their line and column", "[io]") {
  const auto [row, message] = GENERATE(table<std::string, std::string>({
      {"C,-1,1,1,1,1,any", "line 4, column \"length (cm)\": must be positive"},
      {"C,1,,1,1,1,any", "line 4, column \"width (cm)\": the cell is empty"},
      {"C,1,1,nan,1,1,any", "line 4, column \"height (cm)\": \"nan\" is not a number"},
      {"C,1,1,1,1 cm,1,any", "is not a unit of mass"},
      {"C,1,1,1,1.2.3,1,any", "\"1.2.3\" is not a finite number"},
      {"C,1,1,1,1,2.5,any", "must be a whole number"},
      {"C,1,1,1,1,1e9,any", "line 4: more than the limit"},
      {"C,1,1,1,1,1,sideways", "\"sideways\" is not one of"},
      {"C,1,1,1,1,5,1,any", "line 4: 8 cells under a header of 7"},
      {"Zürich-Köln-Gen\350ve,1,1,1,1,1,any", "line 4: the text is not valid UTF-8"},
      {"\"C,1,1,1,1,1,any", "line 4: a quote is opened"},
  }));
  CHECK_THROWS_WITH(read_manifest(clean + row), mentions("cargo.csv: ") && mentions(message));
}

TEST_CASE("Columns carry the rules of single pieces", "[io]") {
  CHECK_THAT(
      read_manifest("id,size (m),kg,do not stack,top load (t),floor only,value,fixed x (m),fixed y (m),fixed "
                    "z (m),cg offset x (cm)\n"
                    "A,1x1x1,5,x,0.2,yes,$30,1,1,0.5,10\n")
          .problem,
      mentions(
          R"("stackable":false,"max_top_load":200.0,"floor_only":true,"fixed":[1.0,1.0,0.5],"cg_offset":[0.1,0.0,0.0],"value":30.0)"));
}

}  // namespace
}  // namespace trimpack::test
