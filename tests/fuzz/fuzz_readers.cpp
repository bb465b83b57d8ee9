// For libFuzzer; scripts/fuzz.sh runs it. A reader may refuse its input, and may do nothing else but read it.
#include <iconv.h>
#include <zip.h>

#include <array>
#include <cstdlib>

#include "io/plan_io.hpp"
#include "io/problem_json.hpp"
#include "io/read_problem.hpp"
#include "io/vocabulary.hpp"
#include "io/workbook/compound_file.hpp"

namespace {

using namespace trimpack;

/// Random bytes rarely pass a zip file's checksums, so parts separated by form feeds are zipped up here.
std::string as_workbook(std::string_view bytes) {
  const std::vector<std::string> parts = io::split(bytes, "\f");
  // An ods file has only one part that matters.
  const std::array names{parts.size() == 2 ? "content.xml" : "xl/worksheets/sheet1.xml",
                         "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml",
                         "xl/_rels/workbook.xml.rels"};
  zip_source_t* const buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* const archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i < std::min(parts.size(), names.size()); ++i) {
    const zip_int64_t index =
        zip_file_add(archive, names[i], zip_source_buffer(archive, parts[i].data(), parts[i].size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string zipped(bytes.size() + 4096, '\0');
  zip_source_open(buffer);
  zipped.resize(zip_source_read(buffer, zipped.data(), zipped.size()));
  zip_source_close(buffer);
  zip_source_free(buffer);
  return zipped;
}

void read_as_problem(std::string_view bytes, const ReadOptions& options) {
  io::Warnings warnings;
  std::string json;
  try {
    json = to_json(io::problem_from_bytes(bytes, "input", options, warnings));
  } catch (const InputError&) {
    return;
  }
  // What was accepted must be accepted again as JSON, and be the same.
  if (to_json(io::problem_from_bytes(json, "again.json", {}, warnings)) != json) std::abort();
}

void read_as_plan(std::string_view bytes) {
  static const Problem problem{.hold = {{}, {4, 4, 4}}, .items = {{"a", {1, 1, 1}, 1, 2}}};
  static const Problem shipment{.items = problem.items, .holds = {{"h", problem.hold}}};
  static const Problem flight{.items = problem.items,
                              .aircraft = Aircraft{.empty = {9, 1},
                                                   .envelope = {{9, 0, 2}, {99, 0, 2}},
                                                   .positions = {{"P", 0, {"h"}}, {"Q", 2, {"h"}, 9, {"P"}}},
                                                   .legs = {{}, {}}},
                              .holds = shipment.holds};
  try {
    const Plan plan = io::plan_from_json(bytes);
    const bool flies = !plan.loads.empty() && !plan.loads[0].positions.empty();
    static_cast<void>(verify(flies ? flight : plan.cost ? shipment : problem, plan));
  } catch (const std::runtime_error&) {
    return;
  }
}

void read_as_aircraft(std::string_view bytes) {
  try {
    static_cast<void>(io::aircraft_from_json(bytes));
  } catch (const InputError&) {
    return;
  }
}

}  // namespace

/// An open converter keeps its module loaded. Loading them for each input would take a third of the time.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  static std::vector<iconv_t> converters{iconv_open("UTF-16LE", "UTF-8")};
  for (const std::string& page : io::all_code_pages())
    converters.push_back(iconv_open("UTF-8", page.c_str()));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string_view bytes(data, size);
  // Left to itself, the fuzzer soon turns most workbooks into text.
  static const char* const only = std::getenv("TRIMPACK_FUZZ_FORMAT");
  const std::string_view format = only != nullptr ? only : "";
  const ReadOptions for_workbook{.hold = "9x9x9m", .skip_incomplete = size % 2 == 0};
  if (format == "xls" || (format != "ods" && io::is_compound_file(bytes))) {
    read_as_problem(std::string(bytes).replace(0, 4, "\xD0\xCF\x11\xE0"), for_workbook);
  } else if (format == "ods") {
    read_as_problem(as_workbook(io::replaced(bytes, "\f", "") + '\f'), for_workbook);
  } else if (bytes.find('\f') != std::string_view::npos) {
    read_as_problem(as_workbook(bytes), for_workbook);
  } else if (bytes.find("placements") != std::string_view::npos) {
    read_as_plan(bytes);
  } else if (bytes.starts_with('{') && bytes.find(R"("description":)") != std::string_view::npos) {
    read_as_aircraft(bytes);
  } else if (bytes.starts_with('{')) {
    read_as_problem(bytes, {});
  } else if (size % 2 == 0) {
    read_as_problem(bytes, {.hold = "9x9x9m"});
  } else {
    read_as_problem(bytes,
                    {.length_unit = "cm", .mass_unit = "kg", .skip_incomplete = true, .holds = "9x9x9m"});
  }
  return 0;
}
