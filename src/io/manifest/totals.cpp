#include "io/manifest/totals.hpp"

#include <cmath>

#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

/// Returns nothing if the digits are no positive number. `unit` is in kilograms or cubic metres.
std::optional<Total> total_of(int line, Summed of, const std::string& text, const std::string& digits,
                              double unit, bool has_point = false) {
  try {
    Total total{
        line, of, text, {unit * to_number(digits, '.'), unit * to_number(digits, has_point ? '.' : ',')}};
    const std::size_t mark = digits.find_last_of(".,");
    const std::size_t decimals = mark == std::string::npos ? 0 : digits.size() - 1 - mark;
    total.rounding = of == Summed::pieces ? 0 : unit * std::pow(0.1, decimals) / 2;
    return total.readings[0] > 0 ? std::optional(total) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Unit> unit_within(const std::vector<Phrase>& phrases, Measure measure) {
  for (const Phrase& phrase : phrases) {
    const auto unit = unit_among(phrase.meanings);
    if (unit && unit->measure == measure && !phrase.meanings.has(Meaning::preposition)) return unit;
  }
  return std::nullopt;
}

/// Returns the unit of a volume in cubic metres, which it is unless the words name another.
double volume_unit_in(const std::string& words) {
  constexpr double foot = 0.3048;
  const std::string key = key_of(words);
  const bool is_in_feet = key.find("cft") != std::string::npos || key.find("cuft") != std::string::npos;
  return std::pow(is_in_feet ? foot : unit_within(phrases_of(words), Measure::length).value_or(Unit()).si, 3);
}

bool is_of_volumes(const Column& column) {
  return !column.is_ignored && column.title.meanings.has(Meaning::volume) && !column.title.field &&
         !column.title.meanings.has_any({Meaning::mass, Meaning::kg, Meaning::lb, Meaning::product});
}

/// Returns the first number of a cell, if the cell begins with it.
std::string digits_in(const Cell& cell) {
  const Numerals numerals(cell.text, ".,' ");
  return cell.is_filled() && !numerals.runs.empty() && numerals.gaps[0].empty() ? numerals.runs[0] : "";
}

class TotalsReader {
  using enum Meaning;

 public:
  TotalsReader(const Section& section, const Figures& figures, std::vector<Total>& totals)
      : section_(section), figures_(figures), totals_(totals) {
    for (const Field field : {Field::mass, Field::line_mass}) {
      if (section.has(field)) masses_ = &section.columns.at(field);
    }
  }

  void read() {
    for (const Remark& remark : section_.remarks) read_statement(remark.line, remark.text);
    for (const TableRow* row : section_.totals) {
      const auto label = std::ranges::find_if(row->cells, [](const Cell& cell) {
        return cell.text.size() <= longest_title && labels_a_total(meanings_among(phrases_of(cell.text)));
      });
      const bool has_label = label != row->cells.end();
      const bool names_its_figure =
          has_label && Numerals(label->text).runs.empty() &&
          meanings_among(phrases_of(label->text)).has_any({mass, packages, count, volume});
      if (has_label) read_statement(row->line, names_its_figure ? words_of_row(*row) : label->text);
      if (!names_its_figure) read_columns(*row);
    }
  }

 private:
  static std::string words_of_row(const TableRow& row) {
    std::string words;
    for (const Cell& cell : row.cells) words += cell.is_filled() ? cell.text + " : " : "";
    return words;
  }

  void add(std::optional<Total> total) {
    if (total) totals_.push_back(std::move(*total));
  }

  /// Returns the unit of a mass that names none. There is none if it differs from row to row.
  [[nodiscard]] std::optional<Unit> usual_unit(const Column& column) const {
    if (column.title.unit || column.unit_column) return column.title.unit;
    return figures_.default_unit(section_, Measure::mass).value_or(unit_of(figures_.units(), Measure::mass));
  }

  /// Whether words about a mass mean that which has been read, and not the net mass beside a gross one.
  [[nodiscard]] bool is_the_mass_read(const Meanings& meanings) const {
    return masses_ != nullptr && !meanings.has_any({other, limit, payload}) &&
           meanings.has(net) == masses_->title.meanings.has(net);
  }

  /// Whether words name what has been counted.
  [[nodiscard]] bool is_the_count_read(const Meanings& meanings) const {
    const Counted counted =
        section_.has(Field::count) ? section_.columns.at(Field::count).title.counted : Counted::nothing;
    if (counted == Counted::pallets) return meanings.has(pallets);
    const bool counts_goods = counted == Counted::goods && !section_.has(Field::per_package);
    return meanings.has(packages) || (counts_goods && meanings.has(count));
  }

  /// Reads words such as "Total: 3 cases, 1,520 kg", or "Total gross weight (kg): 1520".
  void read_statement(int line, const std::string& text) {
    constexpr std::size_t longest_statement = 500;
    if (text.size() > longest_statement || !labels_a_total(meanings_among(phrases_of(text)))) return;
    const auto [runs, gaps] =
        Numerals(replaced(replaced(lower_case(text), "m3", " cbm"), "m³", " cbm"), ".,' ");
    for (std::size_t n = 0; n < runs.size(); ++n) {
      const std::vector<Phrase> before = phrases_of(split(gaps[n], ",;").back());
      const std::vector<Phrase> after = phrases_of(split(gaps[n + 1], ",;").front());
      const Meanings label = meanings_among(before);
      const Meanings next = after.empty() ? Meanings() : after[0].meanings;
      const auto own_unit = unit_among(next);
      const bool is_labelled = label.has(total) || n > 0;
      if (own_unit ? own_unit->measure == Measure::mass : is_labelled && label.has(mass)) {
        const auto unit = own_unit ? own_unit : unit_within(before, Measure::mass);
        if (!is_the_mass_read(label)) continue;
        if (const auto known = unit ? unit : usual_unit(*masses_))
          add(total_of(line, Summed::mass, runs[n], runs[n], known->si));
      } else if (next.has(volume) || (label.has(volume) && label.has(total))) {
        add(total_of(line, Summed::volume, runs[n], runs[n],
                     volume_unit_in(next.has(volume) ? after[0].text : gaps[n])));
      } else if (is_the_count_read(next) || (label.has(total) && is_the_count_read(label))) {
        add(total_of(line, Summed::pieces, runs[n], runs[n], 1));
      }
    }
  }

  void read_columns(const TableRow& row) {
    const auto is_summed = [&](Field field) {
      return section_.has(field) && !digits_in(row.at(section_.columns.at(field).index)).empty();
    };
    const bool is_thoughtless = std::ranges::all_of(edge_fields, is_summed);
    for (const Column& column : section_.header.columns) {
      std::optional<Total> figure = total_under(column, row);
      if (!figure) continue;
      figure->may_be_plain_sum = figure->of != Summed::pieces && !column.title.meanings.has(total);
      figure->is_thoughtless = is_thoughtless;
      add(std::move(figure));
    }
  }

  [[nodiscard]] std::optional<Total> total_under(const Column& column, const TableRow& row) const {
    const Cell& cell = row.at(column.index);
    const auto as = [&](Summed of, double unit) {
      return total_of(row.line, of, cell.text, digits_in(cell), unit, cell.is_number());
    };
    if (digits_in(cell).empty()) return std::nullopt;
    if (is_of_volumes(column)) return as(Summed::volume, volume_unit_in(column.name));
    if (section_.has(Field::count) && section_.columns.at(Field::count).index == column.index)
      return section_.has(Field::per_package) ? std::nullopt : as(Summed::pieces, 1);
    const bool is_of_masses =
        masses_ != nullptr && (masses_->index == column.index || (column.title.field == Field::line_mass &&
                                                                  is_the_mass_read(column.title.meanings)));
    if (!is_of_masses) return std::nullopt;
    const auto own_unit = unit_within(phrases_of(cell.text), Measure::mass);
    const auto unit = own_unit ? own_unit : usual_unit(column);
    return unit ? as(Summed::mass, unit->si) : std::nullopt;
  }

  const Section& section_;
  const Figures& figures_;
  std::vector<Total>& totals_;
  const Column* masses_ = nullptr;
};

}  // namespace

bool Total::agrees_with(double figure) const {
  // The figures of the rows are rounded too, and a volume multiplies three of them.
  const double slack = of == Summed::pieces ? 0 : of == Summed::mass ? 0.005 : 0.03;
  return std::ranges::any_of(
      readings, [&](double stated) { return std::abs(stated - figure) <= rounding + slack * stated; });
}

std::vector<Total> totals_stated_in(const std::vector<Section>& sections, const Figures& figures) {
  std::vector<Total> totals;
  for (const Section& section : sections) TotalsReader(section, figures, totals).read();
  std::ranges::stable_sort(totals, {}, &Total::line);
  return totals;
}

std::optional<Total> volume_stated_in(const Section& section, const TableRow& row) {
  const auto column = std::ranges::find_if(section.header.columns, is_of_volumes);
  if (column == section.header.columns.end()) return std::nullopt;
  const Cell& cell = row.at(column->index);
  if (digits_in(cell).empty()) return std::nullopt;
  return total_of(row.line, Summed::volume, cell.text, digits_in(cell), volume_unit_in(column->name),
                  cell.is_number());
}

}  // namespace trimpack::io
