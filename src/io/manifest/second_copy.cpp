#include "io/manifest/second_copy.hpp"

#include <fmt/format.h>

#include "io/manifest/running_sums.hpp"

namespace trimpack::io {
namespace {

class CopyFinder {
 public:
  CopyFinder(std::vector<Entry>& entries, const std::vector<Section>& sections,
             const std::vector<Total>& totals, const Units& units)
      : entries_(entries), sections_(sections), totals_(totals), sums_(entries, totals, units) {}

  std::optional<std::string> drop(bool is_forced) {
    constexpr int most_tries = 20;
    std::set<std::size_t> tried{0, entries_.size()};
    for (const Total& total : totals_) {
      const std::size_t middle = sums_.position_of(total.line);
      if (tried.size() > most_tries || !tried.insert(middle).second) continue;
      std::size_t end = middle;
      while (end < entries_.size() &&
             sums_.up_to(end, Summed::pieces) < 2 * sums_.up_to(middle, Summed::pieces))
        ++end;
      if (!has_same_cargo(middle, end)) continue;
      const std::string rows =
          fmt::format("lines {} to {} give the cargo again after its total on line {}",
                      entries_[middle].row->line, entries_[end - 1].row->line, total.line);
      if (!is_forced && is_second_lot(total.line, middle, end))
        return rows + ", and were loaded as a second lot; --repeated-rows skip leaves them out";
      entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(middle),
                     entries_.begin() + static_cast<std::ptrdiff_t>(end));
      return rows + ", and were left out; --repeated-rows load takes them as more cargo";
    }
    return std::nullopt;
  }

 private:
  /// Whether two stretches have the same pieces under the same ids, however they are split into rows.
  [[nodiscard]] bool has_same_cargo(std::size_t middle, std::size_t end) const {
    std::map<std::tuple<std::string, Vector, double>, std::int64_t> surplus;
    for (std::size_t n = 0; n < end; ++n) {
      const auto& [item, section, row] = entries_[n];
      const Cell* const id = section->cell(*row, Field::id);
      surplus[{id != nullptr ? id->text : "", item.size, item.mass.value_or(0)}] +=
          n < middle ? item.count : -item.count;
    }
    return std::ranges::all_of(surplus, [](const auto& entry) { return entry.second == 0; });
  }

  /// Rows that repeat are more cargo if a total counts both lots, if the list tells the lots apart, or if
  /// they are two of its parts, each with a total of its own.
  [[nodiscard]] bool is_second_lot(int line, std::size_t middle, std::size_t end) const {
    const auto counts_both = [&](const Total& total) {
      return total.agrees_with(sums_.up_to(end, total.of)) ||
             total.agrees_with(sums_.up_to(entries_.size(), total.of));
    };
    const std::string label = label_on(line);
    if (std::ranges::any_of(totals_, counts_both) || meanings_of(label).has(Meaning::subtotal) ||
        are_told_apart(entries_[0], entries_[middle]))
      return true;
    const auto own =
        std::ranges::find(totals_, end, [&](const Total& total) { return sums_.position_of(total.line); });
    const auto has_heading = [&](const Section& section) {
      return std::ranges::any_of(section.remarks, [&](const Remark& remark) {
        return remark.line > line && remark.line < entries_[middle].row->line;
      });
    };
    return own != totals_.end() && (end < entries_.size() || label_on(own->line) != label ||
                                    std::ranges::any_of(sections_, has_heading));
  }

  /// Returns the first text in the row of totals on a line, if there is one.
  [[nodiscard]] std::string label_on(int line) const {
    for (const Section& section : sections_) {
      const auto row = std::ranges::find(section.totals, line, &TableRow::line);
      if (row == section.totals.end()) continue;
      const auto first = std::ranges::find_if((*row)->cells, &Cell::is_filled);
      if (first != (*row)->cells.end()) return first->text;
    }
    return "";
  }

  /// Whether two rows of one article differ in a column such as that of the truck or of the stop.
  static bool are_told_apart(const Entry& one, const Entry& other) {
    const Section& section = *one.section;
    const auto differs = [&](const Column& column) {
      const Cell* const first = content_of(*one.row, column.index);
      const Cell* const second = content_of(*other.row, column.index);
      const Title& title = column.title;
      const bool is_a_label = title.counted == Counted::nothing &&
                              !title.meanings.has_any({Meaning::volume, Meaning::total}) &&
                              (!title.field || title.field == Field::id || is_rule(*title.field));
      return is_a_label && first != nullptr && second != nullptr && first->text != second->text;
    };
    return &section == other.section && one.item.size == other.item.size &&
           std::ranges::any_of(section.header.columns, differs);
  }

  std::vector<Entry>& entries_;
  const std::vector<Section>& sections_;
  const std::vector<Total>& totals_;
  RunningSums sums_;
};

}  // namespace

std::optional<std::string> drop_second_copy(std::vector<Entry>& entries, const std::vector<Section>& sections,
                                            const std::vector<Total>& totals, const Units& units,
                                            bool is_forced) {
  return CopyFinder(entries, sections, totals, units).drop(is_forced);
}

}  // namespace trimpack::io
