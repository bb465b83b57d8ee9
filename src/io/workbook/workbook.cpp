#include "io/workbook/workbook.hpp"

#include <fmt/format.h>

#include "io/files.hpp"
#include "io/manifest/listing.hpp"
#include "io/workbook/compound_file.hpp"
#include "io/workbook/spreadsheet.hpp"

namespace trimpack::io {
namespace {

std::unique_ptr<Spreadsheet> open_spreadsheet(std::string_view bytes) {
  if (is_compound_file(bytes)) return open_xls(bytes);
  Package package(bytes);
  return package.has("content.xml") ? open_ods(package) : open_xlsx(std::move(package));
}

std::string names_of(const std::vector<Sheet>& sheets) {
  constexpr std::size_t most_names = 50;
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const Sheet& sheet : sheets) names.push_back(excerpt(sheet.name));
  return some_of(names, most_names);
}

Table named_sheet(const Spreadsheet& book, const std::string& wanted) {
  const std::vector<Sheet>& sheets = book.sheets();
  const auto found = std::ranges::find(sheets, lower_case(wanted),
                                       [](const Sheet& sheet) { return lower_case(sheet.name); });
  if (found != sheets.end()) return book.read(found - sheets.begin());
  const int number = whole_number(wanted, 0);
  if (number >= 1 && number <= std::ssize(sheets) && std::to_string(number) == wanted)
    return book.read(number - 1);
  throw InputError(fmt::format("--sheet: {} is not one of {}", excerpt(wanted), names_of(sheets)));
}

/// If no sheet lists cargo, the one with the best header can say most about why.
std::pair<Listing, int> promise_of(const Table& table, const std::string& name, const ReadOptions& options) {
  const Listing listing = listing_in(table, name, options);
  return {listing, listing == Listing::holds ? 0 : best_header_score(table, options)};
}

Table likeliest_sheet(const Spreadsheet& book, const ReadOptions& options, Warnings& warnings) {
  constexpr int most_tried = 20;
  const std::vector<Sheet>& sheets = book.sheets();
  if (sheets.size() == 1 && !sheets[0].is_hidden) return book.read(0);
  const Sheet* best = nullptr;
  Table table;
  std::pair best_promise{Listing::nothing, -1};
  for (std::size_t n = 0, tried = 0; n < sheets.size() && tried < most_tried; ++n) {
    if (sheets[n].is_hidden) continue;
    ++tried;
    Table next = book.read(n);
    if (const auto promise = promise_of(next, sheets[n].name, options); promise > best_promise)
      std::tie(best, table, best_promise) = std::tuple(&sheets[n], std::move(next), promise);
    if (best_promise.first == Listing::cargo) break;
  }
  if (sheets.empty()) throw InputError("the workbook has no sheet");
  if (best == nullptr) throw InputError("no sheet is shown; --sheet chooses one of " + names_of(sheets));
  table.origin = fmt::format("sheet {} (--sheet chooses another)", excerpt(best->name));
  warnings.push_back(
      fmt::format("read sheet {} of {}; --sheet chooses another", excerpt(best->name), names_of(sheets)));
  return table;
}

}  // namespace

bool is_workbook(std::string_view bytes, const std::string& name) {
  // Many programs give the name .xls to plain text.
  const std::string extension = extension_of(name);
  return is_compound_file(bytes) || bytes.starts_with("PK\x03\x04") || extension == ".xlsx" ||
         extension == ".ods";
}

Table read_workbook(std::string_view bytes, const ReadOptions& options, Warnings& warnings) {
  const std::unique_ptr<Spreadsheet> book = open_spreadsheet(bytes);
  return options.sheet.empty() ? likeliest_sheet(*book, options, warnings)
                               : named_sheet(*book, options.sheet);
}

}  // namespace trimpack::io
