#include "io/manifest/columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace trimpack::io {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const Header& header, std::span<const TableRow> rows, const ReadOptions& options,
                Doubts& doubts)
      : header_(header), rows_(rows), options_(options), doubts_(doubts) {}

  Columns choose() && {
    for (const Column& column : header_.columns) {
      if (column.title.field && is_credible(column)) candidates_[*column.title.field].push_back(&column);
    }
    require_named_columns();
    assign_edges();
    drop_redundant({Field::length, Field::width, Field::height}, Field::size);
    drop_redundant({Field::mass}, Field::line_mass);
    for (const auto& [field, columns] : candidates_) {
      if (field != Field::count) choose_among(field, columns);
    }
    choose_count();
    refuse_suspects();
    require_edges();
    return std::move(chosen_);
  }

 private:
  template <class Test>
  [[nodiscard]] std::ptrdiff_t count_cells(const Column& column, const Test& test) const {
    return std::ranges::count_if(rows_, [&](const TableRow& row) {
      const Cell* cell = content_of(row, column.index);
      return cell != nullptr && test(*cell);
    });
  }
  [[nodiscard]] std::ptrdiff_t filled(const Column& column) const {
    return count_cells(column, [](const Cell&) { return true; });
  }
  [[nodiscard]] bool has_numbers(const Column& column) const {
    const auto numbers = count_cells(column, looks_numeric);
    return numbers > 0 && 2 * numbers >= filled(column);
  }

  /// "Packages" may as well say of what kind they are, and "Weight class" is no weight.
  [[nodiscard]] bool is_credible(const Column& column) const {
    const Title& title = column.title;
    if (title.rank >= 0 && is_of_shipments(*title.field) && options_.holds.empty() &&
        options_.aircraft.empty())
      return false;
    const bool is_a_guess = title.rank >= Title::by_some_words || title.counted > Counted::goods;
    return title.field == Field::id || !is_a_guess || has_numbers(column);
  }

  void doubt(const std::string& message, const std::vector<std::string>& flags = {}) {
    doubts_.add(fmt::format("line {}: {}", header_.line, message), flags);
  }
  static std::vector<std::string> mapping(Field field, const std::string& name) {
    return {"--column", fmt::format("{}={}", name_of(field), name)};
  }

  void require_named_columns() {
    for (const auto& [field, wanted] : options_.columns) {
      const auto found = candidates_.find(field_named(field));
      if (found == candidates_.end() || !is_users_choice(found->first))
        doubt("--column: no column is headed " + excerpt(wanted));
    }
    for (const std::string& wanted : header_.unknown_names)
      doubt("--ignore-column: no column is headed " + excerpt(wanted));
  }

  [[nodiscard]] bool is_users_choice(Field field) const {
    return candidates_.contains(field) &&
           std::ranges::any_of(candidates_.at(field),
                               [](const Column* column) { return column->title.rank < 0; });
  }

  /// A depth is whichever edge has no column. In French, "L" and "l" are two edges.
  void assign_edges() {
    if (auto depths = candidates_.extract(Field::depth)) {
      const auto* const free =
          std::ranges::find_if(edge_fields, [&](Field edge) { return !candidates_.contains(edge); });
      if (free != edge_fields.end()) candidates_[*free] = depths.mapped();
    }
    if (candidates_.contains(Field::width) || !candidates_.contains(Field::length)) return;
    std::vector<const Column*>& lengths = candidates_[Field::length];
    if (lengths.size() != 2 || !lengths[0]->name.starts_with('L') ||
        lengths[1]->name != "l" + lengths[0]->name.substr(1))
      return;
    candidates_[Field::width] = {lengths.back()};
    lengths.pop_back();
  }

  /// Where a field can be had in two ways, keeps the more direct one unless the other is surer.
  void drop_redundant(std::initializer_list<Field> direct, Field other) {
    if (!candidates_.contains(other)) return;
    const auto is_sure = [&](Field field) {
      return std::ranges::any_of(
          candidates_[field], [](const Column* column) { return column->title.rank < Title::by_some_words; });
    };
    const bool is_complete = std::ranges::all_of(direct, [&](Field field) {
      return candidates_.contains(field) && (is_sure(field) || !is_sure(other));
    });
    const bool is_wanted = std::ranges::any_of(direct, [&](Field field) { return is_users_choice(field); });
    if (!is_users_choice(other) && (is_complete || is_wanted)) {
      candidates_.erase(other);
    } else {
      for (const Field field : direct) candidates_.erase(field);
    }
  }

  /// What is loaded is the package, and not the product in it.
  static std::pair<int, bool> order_of(const Column* column) {
    return {column->title.rank,
            column->title.field != Field::id && column->title.meanings.has(Meaning::product)};
  }

  void choose_among(Field field, std::vector<const Column*> columns) {
    std::ranges::stable_sort(columns, {}, order_of);
    Column& first = chosen_[field] = *columns[0];
    const auto is_circle = [](const Cell& cell) {
      return cell.text == "○" || cell.text == "〇" || folded(cell.text) == "o";
    };
    first.has_circles = is_rule(field) && count_cells(first, is_circle) > 0;
    for (const Column* other : std::span(columns).subspan(1)) {
      if (field == Field::id || field == Field::group || order_of(other) != order_of(&first) ||
          agree(first, *other, field))
        continue;
      doubt(fmt::format("both {} and {} could be the {}, and they differ", excerpt(first.name),
                        excerpt(other->name), name_of(field)),
            mapping(field, first.name));
    }
  }

  /// Returns each figure of a cell in metres or kilograms, with what its last digit is worth. The decimal
  /// mark is not known yet.
  static std::vector<std::pair<double, double>> figures_in(const Cell& cell, const Column& column,
                                                           Field field, char mark) {
    std::vector<std::pair<double, double>> figures;
    const std::vector<Quantity> quantities = field == Field::size
                                                 ? split_size(cell.text)
                                                 : std::vector{split_quantity(cell.text, measure_of(field))};
    for (const Quantity& quantity : quantities) {
      const double scale = quantity.unit.value_or(column.title.unit.value_or(Unit())).si;
      const double number = to_number(quantity.digits, cell.is_number() ? '.' : mark);
      const std::size_t decimals =
          number == std::floor(number) ? 0 : quantity.digits.size() - 1 - quantity.digits.find_last_of(".,");
      figures.emplace_back(scale * number, scale * std::pow(0.1, decimals));
    }
    return figures;
  }

  /// Returns whether two columns have the same figures, to within rounding where they are in two units.
  [[nodiscard]] bool agree(const Column& first, const Column& second, Field field) const {
    const auto are_close = [&](const auto& a, const auto& b) {
      const double rounding = first.title.unit == second.title.unit ? 0 : 0.5 * (a.second + b.second);
      return std::abs(a.first - b.first) <= rounding + 1e-3 * std::abs(a.first);
    };
    return std::ranges::all_of(rows_, [&](const TableRow& row) {
      const Cell* one = content_of(row, first.index);
      const Cell* other = content_of(row, second.index);
      if (other == nullptr || one == nullptr) return other == nullptr;
      if (!looks_numeric(*one) || !looks_numeric(*other)) return key_of(one->text) == key_of(other->text);
      return std::ranges::any_of(std::array{'.', ','}, [&](char mark) {
        try {
          return std::ranges::equal(figures_in(*one, first, field, mark),
                                    figures_in(*other, second, field, mark), are_close);
        } catch (const InputError&) {
          return false;
        }
      });
    });
  }

  [[nodiscard]] bool sizes_are_of(Meaning thing) const {
    return std::ranges::any_of(chosen_, [&](const auto& entry) {
      return measure_of(entry.first) == Measure::length && entry.second.title.meanings.has(thing);
    });
  }

  /// The pieces are whatever has been measured: packages where any are counted, and else the goods.
  void choose_count() {
    if (!candidates_.contains(Field::count)) return;
    const std::vector<const Column*>& all = candidates_[Field::count];
    if (is_users_choice(Field::count)) return choose_among(Field::count, all);
    const bool has_content = std::ranges::any_of(
        header_.columns, [](const Column& column) { return column.title.counted == Counted::content; });
    std::map<Counted, std::vector<const Column*>> by_thing;
    for (const Column* column : all) {
      const bool is_settled = column->title.counted == Counted::either && has_content;
      by_thing[is_settled ? Counted::packages : column->title.counted].push_back(column);
    }
    Counted best = by_thing.begin()->first;
    if (by_thing.contains(Counted::packages) && !sizes_are_of(Meaning::product)) best = Counted::packages;
    if (by_thing.contains(Counted::pallets) && sizes_are_of(Meaning::pallet)) best = Counted::pallets;
    choose_among(Field::count, by_thing[best]);
    const Column& chosen = chosen_[Field::count];
    for (const auto& [thing, columns] : by_thing) {
      const bool is_inside = thing < best || (thing == Counted::pallets && sizes_are_of(Meaning::package));
      const bool is_explained =
          is_inside || thing == best || (thing == Counted::either && best == Counted::packages);
      if (is_explained || agree(chosen, *columns[0], Field::count)) continue;
      doubt(fmt::format("both {} and {} could count the pieces that were measured", excerpt(chosen.name),
                        excerpt(columns[0]->name)),
            mapping(Field::count, chosen.name));
    }
  }

  void refuse_suspects() {
    const auto says_something = [](const Cell& cell) { return !meanings_of(cell.text).has(Meaning::no); };
    const auto count = chosen_.find(Field::count);
    const bool counts_packages = count != chosen_.end() && (count->second.title.rank < 0 ||
                                                            count->second.title.counted == Counted::packages);
    for (const Column& column : header_.columns) {
      const Title& title = column.title;
      // Goods that are counted by the box, where no column counts the boxes.
      const bool lacks_boxes = title.counted == Counted::content && !title.meanings.has(Meaning::pallet) &&
                               !counts_packages && count != chosen_.end() &&
                               count->second.title.counted == Counted::goods &&
                               !sizes_are_of(Meaning::product);
      if (lacks_boxes &&
          count_cells(column, [](const Cell& cell) { return looks_numeric(cell) && cell.text != "1"; }) > 0) {
        doubt(fmt::format(
                  "{} may count boxes or the goods in them, as {} suggests, and no column counts the boxes",
                  excerpt(count->second.name), excerpt(column.name)),
              {"--ignore-column", column.name});
      }
      if (!title.suspect) continue;
      const bool is_count = title.suspect == Field::count;
      if (is_count                            ? counts_packages || !has_numbers(column)
          : title.meanings.has(Meaning::rule) ? count_cells(column, says_something) == 0
                                              : filled(column) == 0)
        continue;
      if (is_count && count != chosen_.end() && agree(count->second, column, Field::count)) continue;
      const std::vector<std::string> mapped = mapping(*title.suspect, column.name);
      const bool is_the_count =
          is_count && count == chosen_.end() && !std::exchange(has_guessed_count_, true);
      doubt(fmt::format("{} looks like a {}, and is not understood; give --column {}=HEADER or another "
                        "field, or --ignore-column HEADER",
                        excerpt(column.name), is_count ? "count" : "rule", name_of(*title.suspect)),
            is_the_count ? mapped : std::vector<std::string>{"--ignore-column", column.name});
    }
  }

  /// Guesses the columns of numbers that have no meaning, from the left.
  void require_edges() {
    auto guess = header_.columns.begin();
    for (const Field edge : edge_fields) {
      if (chosen_.contains(edge) || chosen_.contains(Field::size)) continue;
      guess = std::find_if(guess, header_.columns.end(), [&](const Column& column) {
        const Title& title = column.title;
        const bool is_free =
            !title.field && !title.suspect && !column.is_ignored && title.counted == Counted::nothing;
        return is_free && !title.meanings.has(Meaning::other) &&
               title.unit.value_or(Unit()).measure != Measure::mass && has_numbers(column);
      });
      const bool has_guess = guess != header_.columns.end();
      doubt(fmt::format("no header names the {0}; give --column {0}=HEADER", name_of(edge)),
            mapping(edge, has_guess ? guess->name : "HEADER"));
      if (has_guess) chosen_[edge] = *guess++;
    }
  }

  const Header& header_;
  std::span<const TableRow> rows_;
  const ReadOptions& options_;
  Doubts& doubts_;
  std::map<Field, std::vector<const Column*>> candidates_;
  Columns chosen_;
  bool has_guessed_count_ = false;
};

}  // namespace

Columns choose_columns(const Header& header, std::span<const TableRow> rows, const ReadOptions& options,
                       Doubts& doubts) {
  return ColumnChooser(header, rows, options, doubts).choose();
}

}  // namespace trimpack::io
