#include "io/manifest/reconcile.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "model/defaults.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

/// Returns the mass of one piece in kilograms, or its volume in cubic metres.
double figure_of(const Item& item, Summed of, const Units& units) {
  if (of == Summed::pieces) return 1;
  return of == Summed::mass ? item.mass.value_or(0) * si_factor(units.mass)
                            : volume_of(item) * std::pow(si_factor(units.length), 3);
}

/// Sums over stretches of the entries. A position is the number of entries before a place in the list.
class RunningSums {
 public:
  RunningSums(const std::vector<Entry>& entries, const std::vector<Total>& totals, const Units& units) {
    for (const Summed of : {Summed::pieces, Summed::mass, Summed::volume}) {
      auto& [whole, plain] = sums_[of] = {{0}, {0}};
      for (const Entry& entry : entries) {
        whole.push_back(whole.back() + entry.item.count * figure_of(entry.item, of, units));
        plain.push_back(plain.back() + figure_of(entry.item, of, units));
      }
    }
    for (const Entry& entry : entries) lines_.push_back(entry.row->line);
    breaks_ = {0, entries.size()};
    for (const Total& total : totals) breaks_.insert(position_of(total.line));
  }

  [[nodiscard]] std::size_t position_of(int line) const {
    return std::ranges::lower_bound(lines_, line) - lines_.begin();
  }
  [[nodiscard]] double up_to(std::size_t position, Summed of) const { return sums_.at(of).whole[position]; }

  /// Whether a total is that of the entries since the last one, up to the next, above it, or in all. In a
  /// plain sum each entry counts as one piece.
  [[nodiscard]] bool confirms(const Total& total, bool is_plain) const {
    const std::vector<double>& sums = is_plain ? sums_.at(total.of).plain : sums_.at(total.of).whole;
    const auto own = breaks_.find(position_of(total.line));
    const std::size_t before = own == breaks_.begin() ? 0 : *std::prev(own);
    const std::size_t after = std::next(own) == breaks_.end() ? *own : *std::next(own);
    return std::ranges::any_of(
        std::array{sums[*own] - sums[before], sums[after] - sums[*own], sums[*own], sums.back()},
        [&](double sum) { return sum > 0 && total.agrees_with(sum); });
  }

  /// Returns the figure that a total should most likely have been.
  [[nodiscard]] double expected(const Total& total) const {
    const std::vector<double>& sums = sums_.at(total.of).whole;
    const auto own = breaks_.find(position_of(total.line));
    return *own == 0 || *own == lines_.size() ? sums.back() : sums[*own] - sums[*std::prev(own)];
  }

 private:
  struct Sums {
    std::vector<double> whole;
    std::vector<double> plain;
  };

  std::map<Summed, Sums> sums_;
  std::vector<int> lines_;
  std::set<std::size_t> breaks_;
};

class Reconciler {
 public:
  Reconciler(std::vector<Entry>& entries, const std::vector<Section>& sections, const Figures& figures,
             const ReadOptions& options)
      : entries_(entries),
        sections_(sections),
        units_(figures.units()),
        options_(options),
        totals_(totals_stated_in(sections, figures)) {}

  Reconciliation reconcile() && {
    if (options_.repeated_rows != "load") drop_second_copy();
    settle_quantities();
    settle_masses();
    compare_totals();
    compare_volumes();
    return std::move(result_);
  }

 private:
  [[nodiscard]] RunningSums sums() const { return {entries_, totals_, units_}; }
  void warn(std::string text) { result_.warnings.push_back(std::move(text)); }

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

  /// A list may come again after its total, as a copy or sorted by pallet.
  void drop_second_copy() {
    constexpr int most_tries = 20;
    const RunningSums before = sums();
    std::set<std::size_t> tried{0, entries_.size()};
    for (const Total& total : totals_) {
      const std::size_t middle = before.position_of(total.line);
      if (tried.size() > most_tries || !tried.insert(middle).second) continue;
      std::size_t end = middle;
      while (end < entries_.size() &&
             before.up_to(end, Summed::pieces) < 2 * before.up_to(middle, Summed::pieces))
        ++end;
      if (!has_same_cargo(middle, end)) continue;
      const std::string rows =
          fmt::format("lines {} to {} give the cargo again after its total on line {}",
                      entries_[middle].row->line, entries_[end - 1].row->line, total.line);
      if (options_.repeated_rows != "skip" && is_second_lot(before, total.line, middle, end))
        return warn(rows + ", and were loaded as a second lot; --repeated-rows skip leaves them out");
      entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(middle),
                     entries_.begin() + static_cast<std::ptrdiff_t>(end));
      return warn(rows + ", and were left out; --repeated-rows load takes them as more cargo");
    }
  }

  /// Rows that repeat are more cargo if a total counts both lots, if the list tells the lots apart, or if
  /// they are two of its parts, each with a total of its own.
  [[nodiscard]] bool is_second_lot(const RunningSums& sums, int line, std::size_t middle,
                                   std::size_t end) const {
    const auto counts_both = [&](const Total& total) {
      return total.agrees_with(sums.up_to(end, total.of)) ||
             total.agrees_with(sums.up_to(entries_.size(), total.of));
    };
    const std::string label = label_on(line);
    if (std::ranges::any_of(totals_, counts_both) || meanings_of(label).has(Meaning::subtotal) ||
        are_told_apart(entries_[0], entries_[middle]))
      return true;
    const auto own =
        std::ranges::find(totals_, end, [&](const Total& total) { return sums.position_of(total.line); });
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

  /// Whether the totals of a kind are those of the rows taken once each, and not those of all their pieces.
  [[nodiscard]] bool counts_rows_once(Summed of) const {
    const RunningSums running = sums();
    int plain = 0;
    int whole = 0;
    for (const Total& total : totals_) {
      if (total.of != of || total.is_thoughtless) continue;
      plain += running.confirms(total, true) ? 1 : 0;
      whole += running.confirms(total, false) ? 1 : 0;
    }
    return plain > whole;
  }

  /// A quantity beside the number of a package may be that of the goods in it.
  void settle_quantities() {
    const Section& section = sections_.front();
    const auto numbers = std::ranges::find(section.header.columns, Numbering::perhaps, &Column::numbering);
    if (numbers == section.header.columns.end() || !section.has(Field::count)) return;
    const std::string quantity = excerpt(section.columns.at(Field::count).name);
    const bool has_plain_mass =
        section.has(Field::mass) && is_open(section) && counts_rows_once(Summed::mass);
    if (sections_.size() > 1 || (!counts_rows_once(Summed::pieces) && !has_plain_mass)) {
      return warn(
          fmt::format("{} was read as a number of packages; if it is that of the goods in the one that {} "
                      "numbers, leave it out with --ignore-column",
                      quantity, excerpt(numbers->name)));
    }
    const RunningSums of_goods = sums();
    std::erase_if(totals_, [&](const Total& total) {
      return total.of == Summed::pieces && of_goods.confirms(total, false);
    });
    for (Entry& entry : entries_) {
      if (section.has(Field::line_mass))
        entry.item.mass = tidy(entry.item.mass.value_or(0) * entry.item.count);
      entry.item.count = 1;
    }
    warn(
        fmt::format("by the total, {} is the quantity in each package, and each row is one package; --column "
                    "count=HEADER makes it the count",
                    quantity));
  }

  /// Whether neither a title nor a flag says what a section's masses are of.
  [[nodiscard]] bool is_open(const Section& section) const {
    const auto is_line_mass = [](const Column& column) { return column.title.field == Field::line_mass; };
    return options_.mass_per.empty() && section.has(Field::mass) &&
           std::ranges::none_of(section.header.columns, is_line_mass) &&
           !read_title(section.columns.at(Field::mass).name)
                .meanings.has_any({Meaning::piece, Meaning::package, Meaning::pallet, Meaning::product});
  }

  void settle_masses() {
    // A total that adds up the masses of single pieces by mistake would make them lighter than any cargo is.
    constexpr double lightest_density = 5;
    const auto is_open_section = [&](const Section& section) { return is_open(section); };
    if (!std::ranges::all_of(sections_, is_open_section) || !counts_rows_once(Summed::mass)) return;
    double mass = 0;
    for (const Entry& entry : entries_) mass += figure_of(entry.item, Summed::mass, units_);
    if (mass < lightest_density * sums().up_to(entries_.size(), Summed::volume)) return;
    for (Entry& entry : entries_) entry.item.mass = tidy(entry.item.mass.value_or(0) / entry.item.count);
    result_.has_masses_of_lines = true;
    warn(fmt::format(
        "by the total, {} is the mass of the whole line; give --mass-per piece if it is that of one",
        excerpt(sections_.front().columns.at(Field::mass).name)));
  }

  void compare_totals() {
    constexpr std::size_t most_warnings = 10;
    const RunningSums running = sums();
    std::set<Summed> differing;
    for (const Total& total : totals_) {
      if (running.confirms(total, false) || (total.may_be_plain_sum && running.confirms(total, true)))
        continue;
      differing.insert(total.of);
      const double expected = running.expected(total);
      const std::string read = total.of == Summed::pieces ? fmt::format("{} pieces", expected)
                               : total.of == Summed::mass ? fmt::format("{:.6g} kg", expected)
                                                          : fmt::format("{:.4g} m³", expected);
      if (result_.warnings.size() < most_warnings)
        warn(fmt::format("line {}: the total is {}, but the cargo as it was read has {}", total.line,
                         excerpt(total.text), read));
    }
    result_.differences += static_cast<int>(differing.size());
  }

  /// A column of volumes is a check on the unit of the sizes.
  void compare_volumes() {
    constexpr std::size_t sample = 200;
    int lead = 0;
    for (const auto& [item, section, row] : std::span(entries_).first(std::min(entries_.size(), sample))) {
      const std::optional<Total> stated = volume_stated_in(*section, *row);
      const double volume = figure_of(item, Summed::volume, units_);
      if (stated) lead += stated->agrees_with(volume) || stated->agrees_with(volume * item.count) ? 1 : -1;
    }
    if (lead >= 0) return;
    ++result_.differences;
    warn("most rows state another volume than their sizes give; check the unit of the sizes, and the counts");
  }

  std::vector<Entry>& entries_;
  const std::vector<Section>& sections_;
  Units units_;
  const ReadOptions& options_;
  std::vector<Total> totals_;
  Reconciliation result_;
};

}  // namespace

Reconciliation reconcile(std::vector<Entry>& entries, const std::vector<Section>& sections,
                         const Figures& figures, const ReadOptions& options) {
  return Reconciler(entries, sections, figures, options).reconcile();
}

}  // namespace trimpack::io
