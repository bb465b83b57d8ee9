#include "io/xlsx/workbook.hpp"

#include <fmt/format.h>

#include "io/manifest/header.hpp"
#include "io/xlsx/sheet.hpp"
#include "io/xlsx/styles.hpp"

namespace trimpack::io {
namespace {

/// The usual name serves where no relationship gives one.
std::string part_of_type(const std::vector<Relationship>& relationships, std::string_view type,
                         const char* usual) {
  const auto found = std::ranges::find(relationships, type, &Relationship::type);
  return found != relationships.end() ? found->part : usual;
}

class Workbook {
 public:
  explicit Workbook(std::string_view bytes) : package_(bytes) {
    const std::string part = part_of_type(package_.relationships_of(""), "officeDocument", "xl/workbook.xml");
    relationships_ = package_.relationships_of(part);
    const auto open = [&](std::string_view element, const XmlVisitor::Attribute& attribute) {
      if (element == "sheet")
        sheets_.push_back(
            {attribute("name"), attribute("id"), lower_case(attribute("state")).ends_with("hidden")});
      if (element == "calcPr")
        book_.is_computed = attribute("fullCalcOnLoad") != "1" && attribute("fullCalcOnLoad") != "true";
    };
    package_.walk(part, {open});
    const std::string strings = part_of_type(relationships_, "sharedStrings", "xl/sharedStrings.xml");
    const std::string styles = part_of_type(relationships_, "styles", "xl/styles.xml");
    if (package_.has(strings)) book_.strings = shared_strings_in(package_, strings);
    if (package_.has(styles)) book_.date_styles = date_styles_in(package_, styles);
  }

  [[nodiscard]] Table named(const std::string& wanted) const {
    const auto found = std::ranges::find(sheets_, lower_case(wanted),
                                         [](const Sheet& sheet) { return lower_case(sheet.name); });
    if (found != sheets_.end()) return read(*found);
    const int number = whole_number(wanted, 0);
    if (number >= 1 && number <= std::ssize(sheets_) && std::to_string(number) == wanted)
      return read(sheets_[number - 1]);
    throw InputError(fmt::format("--sheet: {} is not one of {}", excerpt(wanted), names()));
  }

  [[nodiscard]] Table likeliest(const ReadOptions& options, Warnings& warnings) const {
    constexpr std::size_t most_tried = 20;
    std::vector<const Sheet*> shown;
    for (const Sheet& sheet : sheets_) {
      if (!sheet.is_hidden && shown.size() < most_tried) shown.push_back(&sheet);
    }
    if (shown.empty()) throw InputError("no sheet is shown; --sheet chooses one of " + names());
    // If none lists cargo, the one with the best header can say most about why.
    const Sheet* best = shown.front();
    Table table;
    for (int best_score = -1; const Sheet* sheet : shown) {
      Table next = read(*sheet);
      const bool is_it = lists_cargo(next, options);
      if (const int score = best_header_score(next, options); is_it || score > best_score)
        std::tie(best, table, best_score) = std::tuple(sheet, std::move(next), score);
      if (is_it) break;
    }
    if (sheets_.size() == 1) return table;
    table.origin = fmt::format("sheet {} (--sheet chooses another)", excerpt(best->name));
    warnings.push_back(
        fmt::format("read sheet {} of {}; --sheet chooses another", excerpt(best->name), names()));
    return table;
  }

 private:
  struct Sheet {
    std::string name;
    std::string relationship;
    bool is_hidden = false;
  };

  [[nodiscard]] Table read(const Sheet& sheet) const {
    const auto found = std::ranges::find(relationships_, sheet.relationship, &Relationship::id);
    if (found == relationships_.end())
      throw InputError(fmt::format("sheet {} is missing", excerpt(sheet.name)));
    return read_sheet(package_, found->part, book_);
  }

  [[nodiscard]] std::string names() const {
    std::vector<std::string> all;
    all.reserve(sheets_.size());
    for (const Sheet& sheet : sheets_) all.push_back(excerpt(sheet.name));
    return fmt::format("{}", fmt::join(all, ", "));
  }

  Package package_;
  std::vector<Relationship> relationships_;
  std::vector<Sheet> sheets_;
  Book book_;
};

}  // namespace

Table read_workbook(std::string_view bytes, const ReadOptions& options, Warnings& warnings) {
  const Workbook workbook(bytes);
  return options.sheet.empty() ? workbook.likeliest(options, warnings) : workbook.named(options.sheet);
}

}  // namespace trimpack::io
