#include <fmt/format.h>

#include <cmath>
#include <set>
#include <unordered_map>

#include "io/files.hpp"
#include "io/manifest/header.hpp"
#include "io/problem_json.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

constexpr std::string_view total_words =
    "total|totals|subtotal|grand|sum|summe|gesamt|gesamtsumme|zwischensumme|итого|всего|итог";
constexpr std::string_view yes_words = "yes|y|true|1|x|✓|ja|j|wahr|да|д|истина|+";
constexpr std::string_view no_words = "no|n|false|0|nein|falsch|нет|н|ложь";
constexpr std::string_view blank_words = "-|–|—|n/a|na|null";
constexpr std::array edge_fields{Field::length, Field::width, Field::height};

std::optional<Unit> flag_unit(const std::string& word, Measure measure, const char* flag) {
  if (word.empty()) return std::nullopt;
  const auto unit = unit_named(lower_case(word));
  if (!unit || unit->measure != measure)
    throw InputError(fmt::format("{}: {} is not such a unit", flag, excerpt(word)));
  return unit;
}

void require_choice(const std::string& word, std::string_view choices, const char* flag) {
  if (word.empty() || is_among(word, choices)) return;
  throw InputError(fmt::format("{}: {} is not one of {}", flag, excerpt(word), replaced(choices, "|", ", ")));
}

class ManifestReader {
 public:
  ManifestReader(const Table& table, const ReadOptions& options, Warnings& warnings)
      : table_(table),
        options_(options),
        warnings_(warnings),
        header_(find_header(table, options, warnings)),
        flag_length_(flag_unit(options.length_unit, Measure::length, "--length-unit")),
        flag_mass_(flag_unit(options.mass_unit, Measure::mass, "--mass-unit")) {
    require_choice(options.decimal, "point|comma", "--decimal");
    require_choice(options.mass_per, "piece|line", "--mass-per");
  }

  Manifest read() && {
    select_rows();
    survey_numbers();
    std::int64_t pieces = 0;
    for (const TableRow* row : rows_) {
      pieces += manifest_.problem.items.emplace_back(read_item(*row)).count;
      if (pieces > limits::pieces)
        throw InputError(fmt::format("line {}: more than the limit of {} pieces", row->line, limits::pieces));
    }
    remark_on_mass(pieces);
    return std::move(manifest_);
  }

 private:
  [[nodiscard]] bool has(Field field) const { return header_.columns.contains(field); }
  [[nodiscard]] Field mass_field() const { return has(Field::line_mass) ? Field::line_mass : Field::mass; }

  /// None if the column is missing or the cell is blank.
  [[nodiscard]] const Cell* cell(const TableRow& row, Field field) const {
    const auto column = header_.columns.find(field);
    if (column == header_.columns.end() || column->second.index >= row.cells.size()) return nullptr;
    const Cell& found = row.cells[column->second.index];
    return found.text.empty() || (field != Field::id && is_among(lower_case(found.text), blank_words))
               ? nullptr
               : &found;
  }

  template <class Work>
  auto in_cell(const TableRow& row, Field field, const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      throw InputError(fmt::format("line {}, column {}: {}", row.line,
                                   excerpt(header_.columns.at(field).title), error.what()));
    }
  }

  [[nodiscard]] bool has_sizes(const TableRow& row) const {
    return cell(row, Field::size) != nullptr ||
           std::ranges::any_of(edge_fields, [&](Field edge) { return cell(row, edge) != nullptr; });
  }

  /// Labelled as one, or the last row and without an id. With sizes, only the last row that says nothing
  /// else.
  [[nodiscard]] bool is_total(const TableRow& row) const {
    const bool last = &row == &table_.rows.back();
    const bool sized = has_sizes(row);
    for (const Cell& any : row.cells) {
      if (any.is_number || any.text.empty() || any.text.size() > 100 || (sized && !last)) continue;
      const std::vector<std::string> words = words_of(any.text);
      const auto is_total_word = [](const std::string& word) { return is_among(word, total_words); };
      const bool names_the_row = !sized || &any == cell(row, Field::id) || cell(row, Field::id) == nullptr;
      if (names_the_row && !words.empty() &&
          (sized ? std::ranges::all_of(words, is_total_word) : is_total_word(words[0])))
        return true;
    }
    return last && !sized && cell(row, Field::id) == nullptr && row.cells.size() > 1;
  }

  void select_rows() {
    const auto repeats_header = [&](const TableRow& row) {
      return std::ranges::all_of(header_.columns, [&](const auto& entry) {
        return entry.second.index < row.cells.size() &&
               row.cells[entry.second.index].text == entry.second.title;
      });
    };
    for (std::size_t i = header_.row + 1; i < table_.rows.size(); ++i) {
      const TableRow& row = table_.rows[i];
      const auto filled = [](const Cell& any) { return !any.text.empty(); };
      if (repeats_header(row)) continue;
      if (is_total(row)) {
        warnings_.push_back(fmt::format("line {}: skipped as a row of totals", row.line));
      } else if (std::ranges::count_if(row.cells, filled) == 1 &&
                 row.cells.back().text.find_first_of("0123456789") != 0 &&
                 cell(row, Field::size) == nullptr) {
        warnings_.push_back(
            fmt::format("line {}: skipped the remark {}", row.line, excerpt(row.cells.back().text)));
      } else if (table_.delimiter == ',' && row.cells.size() > header_.width) {
        throw InputError(fmt::format(
            "line {}: {} cells under a header of {}; a comma in a number or a name needs quotes around it",
            row.line, row.cells.size(), header_.width));
      } else {
        rows_.push_back(&row);
      }
    }
    if (rows_.empty())
      throw InputError(fmt::format("line {}: no cargo follows the header", table_.rows[header_.row].line));
  }

  [[nodiscard]] static std::vector<Quantity> quantities(const Cell& found, Field field) {
    if (field == Field::size) return split_size(found.text);
    if (measure_of(field) != Measure::none) return {split_quantity(found.text, measure_of(field))};
    std::string text = lower_case(found.text);
    for (const char* ornament : {"pcs", "pc", "stk", "шт", "$", "€", "£", "₽"}) {
      text = replaced(replaced(text, std::string(ornament) + ".", ""), ornament, "");
    }
    return {split_quantity(text, Measure::none)};
  }

  /// The cell's own unit, else the column's, else the flag's.
  [[nodiscard]] Unit unit_for(const Quantity& quantity, Field field) const {
    const Measure measure = measure_of(field);
    if (measure == Measure::none) return {};
    for (const auto& unit : {quantity.unit, header_.columns.at(field).unit,
                             measure == Measure::length ? flag_length_ : flag_mass_}) {
      if (unit) return *unit;
    }
    throw InputError(
        measure == Measure::length
            ? "no unit is given; put one in the header, or give --length-unit (m, cm, mm, in, ft)"
            : "no unit is given; put one in the header, or give --mass-unit (kg, t, lb)");
  }

  /// Finds the decimal mark, and the units that most cells use: those become the problem's.
  void survey_numbers() {
    std::set<char> marks;
    std::map<double, int> lengths;
    std::map<double, int> masses;
    for (const TableRow* row : rows_) {
      for (const auto& entry : header_.columns) {
        const Field field = entry.first;
        const Cell* found = cell(*row, field);
        if (found == nullptr || measure_of(field) == Measure::none) continue;
        in_cell(*row, field, [&] {
          for (const Quantity& quantity : quantities(*found, field)) {
            ++(measure_of(field) == Measure::length ? lengths : masses)[unit_for(quantity, field).si];
            if (const auto mark = proven_decimal_mark(quantity.digits); mark && !found->is_number)
              marks.insert(*mark);
          }
        });
      }
    }
    if (marks.size() == 1) mark_ = *marks.begin();
    // Where commas part the cells, a point in a number is a decimal point.
    point_is_decimal_ = marks.empty() && table_.delimiter == ',';
    if (!options_.decimal.empty()) mark_ = options_.decimal == "point" ? '.' : ',';
    manifest_.mixes_units = lengths.size() > 1;
    manifest_.problem.units = {commonest(lengths, LengthUnit::m), commonest(masses, MassUnit::kg)};
  }

  template <class Enum>
  static Enum commonest(const std::map<double, int>& uses, Enum fallback) {
    const auto most = std::ranges::max_element(uses, {}, [](const auto& entry) { return entry.second; });
    for (std::size_t i = 0; i < enum_words<Enum>.size() && !uses.empty(); ++i) {
      if (si_factor(static_cast<Enum>(i)) == most->first) return static_cast<Enum>(i);
    }
    return fallback;
  }

  enum class Need : std::uint8_t { any, not_negative, positive };

  [[nodiscard]] Vector numbers(const TableRow& row, Field field, Need need) const {
    const Cell* found = cell(row, field);
    if (found == nullptr) return {};
    return in_cell(row, field, [&] {
      Vector values;
      for (const Quantity& quantity : quantities(*found, field)) {
        const bool point = found->is_number ||
                           (!mark_ && point_is_decimal_ && quantity.digits.find(',') == std::string::npos);
        const double value = to_number(quantity.digits, point ? '.' : mark_);
        if (need == Need::positive && value <= 0)
          throw InputError("must be positive, not " + quantity.digits);
        if (need == Need::not_negative && value < 0)
          throw InputError("must be zero or more, not " + quantity.digits);
        values.push_back(convert(found->is_number ? tidy(value) : value, unit_for(quantity, field),
                                 unit_of(manifest_.problem.units, measure_of(field))));
      }
      if (values.size() != (field == Field::size ? 3 : 1))
        throw InputError(excerpt(found->text) + " is not three sizes, as in 120x80x100");
      return values;
    });
  }

  [[nodiscard]] std::optional<double> number(const TableRow& row, Field field, Need need) const {
    const Vector values = numbers(row, field, need);
    return values.empty() ? std::nullopt : std::optional(values[0]);
  }

  [[nodiscard]] Vector required(const TableRow& row, Field field, Need need) const {
    Vector values = numbers(row, field, need);
    if (values.empty()) in_cell(row, field, [] { throw InputError("the cell is empty"); });
    return values;
  }

  /// Three fields in a row. If any is filled, blank ones are zero or an error.
  [[nodiscard]] Vector point(const TableRow& row, Field first, bool blank_is_zero) const {
    Vector values;
    int filled = 0;
    for (int k = 0; k < 3; ++k) {
      const auto value = number(row, static_cast<Field>(static_cast<int>(first) + k), Need::any);
      values.push_back(value.value_or(0));
      filled += value ? 1 : 0;
    }
    if (filled % 3 != 0 && !blank_is_zero)
      throw InputError(fmt::format("line {}: a fixed place needs x, y and z", row.line));
    return filled == 0 ? Vector{} : values;
  }

  [[nodiscard]] std::optional<bool> yes_or_no(const TableRow& row, Field field) const {
    const Cell* found = cell(row, field);
    if (found == nullptr) return std::nullopt;
    const std::string word = lower_case(found->text);
    if (!is_among(word, yes_words) && !is_among(word, no_words)) {
      in_cell(row, field, [&] { throw InputError(excerpt(found->text) + " is neither yes nor no"); });
    }
    return is_among(word, yes_words);
  }

  [[nodiscard]] std::optional<Rotation> rotation(const TableRow& row) const {
    for (const Field field : {Field::rotation, Field::this_side_up}) {
      const Cell* found = cell(row, field);
      if (found == nullptr) continue;
      if (const auto named = rotation_from_words(lower_case(found->text))) return named;
      if (field == Field::this_side_up)
        return yes_or_no(row, field).value_or(true) ? Rotation::upright() : Rotation::any();
      in_cell(row, field, [&] {
        throw InputError(excerpt(found->text) + " is not one of none, upright, any, or a list of edges");
      });
    }
    return std::nullopt;
  }

  [[nodiscard]] int count(const TableRow& row) const {
    if (cell(row, Field::count) == nullptr) {
      if (has(Field::count))
        warnings_.push_back(fmt::format("line {}: the count is empty, and was read as 1", row.line));
      return 1;
    }
    const double value = required(row, Field::count, Need::positive)[0];
    if (value != std::floor(value))
      in_cell(row, Field::count,
              [&] { throw InputError(fmt::format("must be a whole number, not {}", value)); });
    return static_cast<int>(std::min<double>(value, limits::pieces + 1));
  }

  std::string id(const TableRow& row) {
    const Cell* found = cell(row, Field::id);
    std::string name = found != nullptr ? found->text
                       : has(Field::id) ? fmt::format("line {}", row.line)
                                        : std::to_string(lines_of_ids_.size() + 1);
    const auto [first, fresh] = lines_of_ids_.emplace(name, row.line);
    if (fresh) return name;
    // A name or a description is no promise to be unique.
    if (header_.columns.at(Field::id).rank >= 2) return fmt::format("{} (line {})", name, row.line);
    throw InputError(
        fmt::format("line {}: the id {} repeats that of line {}", row.line, excerpt(name), first->second));
  }

  Item read_item(const TableRow& row) {
    Item item;
    item.id = id(row);
    if (has(Field::size)) item.size = required(row, Field::size, Need::positive);
    for (const Field edge : edge_fields) {
      if (has(edge)) item.size.push_back(required(row, edge, Need::positive)[0]);
    }
    item.count = count(row);
    if (has(mass_field())) {
      const double mass = required(row, mass_field(), Need::not_negative)[0];
      const bool per_line = options_.mass_per.empty() ? has(Field::line_mass) : options_.mass_per == "line";
      item.mass = per_line ? tidy(mass / item.count) : mass;
    }
    item.rotation = rotation(row);
    item.stackable = yes_or_no(row, Field::stackable).value_or(true) &&
                     !yes_or_no(row, Field::not_stackable).value_or(false);
    item.max_top_load = number(row, Field::max_top_load, Need::not_negative);
    item.floor_only = yes_or_no(row, Field::floor_only).value_or(false);
    item.value = number(row, Field::value, Need::not_negative);
    item.fixed = point(row, Field::fixed_x, false);
    item.cg_offset = point(row, Field::cg_offset_x, true);
    return item;
  }

  void remark_on_mass(std::int64_t pieces) {
    if (!has(mass_field())) {
      warnings_.emplace_back(
          "no column holds the mass, so density is taken as uniform; --column mass=HEADER names one");
    } else if (has(Field::mass) && header_.columns.at(Field::mass).rank >= 2 && options_.mass_per.empty() &&
               pieces > std::ssize(rows_)) {
      warnings_.push_back(fmt::format(
          "{} was read as the mass of one piece; give --mass-per line if it is that of the whole line",
          excerpt(header_.columns.at(Field::mass).title)));
    }
  }

  const Table& table_;
  const ReadOptions& options_;
  Warnings& warnings_;
  Header header_;
  std::optional<Unit> flag_length_;
  std::optional<Unit> flag_mass_;
  std::vector<const TableRow*> rows_;
  std::optional<char> mark_;
  bool point_is_decimal_ = false;
  std::unordered_map<std::string, int> lines_of_ids_;
  Manifest manifest_;
};

}  // namespace

Manifest read_manifest(const Table& table, const ReadOptions& options, Warnings& warnings) {
  return at_place(table.origin, [&] { return ManifestReader(table, options, warnings).read(); });
}

}  // namespace trimpack::io
