#include "io/manifest/columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>

#include "io/manifest/guess_columns.hpp"
#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const Header& header, const Body& body, const ReadOptions& options, Doubts& doubts)
      : header_(header), body_(body), options_(options), doubts_(doubts) {}

  Columns choose() && {
    for (const Column& column : header_.columns) {
      if (column.title.field && is_credible(column)) candidates_[*column.title.field].push_back(&column);
    }
    require_named_columns();
    assign_edges();
    if (!has_base_and_height()) drop_redundant({Field::length, Field::width, Field::height}, Field::size);
    drop_idle_diameter();
    drop_redundant({Field::mass}, Field::line_mass);
    for (const auto& [field, columns] : candidates_) {
      if (field != Field::count) choose_among(field, columns);
    }
    choose_count();
    choose_id();
    require_edges();
    refuse_suspects();
    return std::move(chosen_);
  }

 private:
  /// "Packages" may as well say of what kind they are, and "Weight class" is no weight.
  [[nodiscard]] bool is_credible(const Column& column) const {
    const Title& title = column.title;
    if (title.rank >= 0 && is_of_shipments(*title.field) && options_.holds.empty() &&
        options_.aircraft.empty())
      return false;
    const bool is_a_guess = title.rank >= Title::by_some_words || title.counted > Counted::goods;
    return title.field == Field::id || column.numbering == Numbering::sure || !is_a_guess ||
           body_.has_numbers(column);
  }

  void doubt(const std::string& message, const std::vector<Remedy>& remedies = {}) {
    doubts_.add(fmt::format("line {}: {}", header_.line, message), remedies);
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

  /// A diameter counts only if it makes some row a cylinder. Beside the full size of a box it is that of the
  /// goods inside, or another word altogether: "Día" is a day.
  void drop_idle_diameter() {
    if (!candidates_.contains(Field::diameter) || is_users_choice(Field::diameter)) return;
    std::erase_if(candidates_[Field::diameter], [&](const Column* column) {
      return std::ranges::none_of(body_.cargo(),
                                  [&](const TableRow* row) { return is_round(*row, *column); });
    });
    if (candidates_[Field::diameter].empty()) candidates_.erase(Field::diameter);
  }

  [[nodiscard]] bool is_round(const TableRow& row, const Column& diameters) const {
    const double diameter = rough_number(row.at(diameters.index));
    if (const auto sizes = candidates_.find(Field::size); sizes != candidates_.end())
      return diameter > 0 && !row.at(sizes->second[0]->index).is_filled();
    const auto is_another_edge = [&](Field field) {
      const double edge =
          candidates_.contains(field) ? rough_number(row.at(candidates_.at(field)[0]->index)) : 0;
      return edge > 0 && edge != diameter;
    };
    const bool has_all_edges =
        std::ranges::all_of(edge_fields, [&](Field field) { return candidates_.contains(field); });
    return diameter > 0 && (!has_all_edges || std::ranges::count_if(edge_fields, is_another_edge) <= 1);
  }

  /// Whether one column has the base, as 120x80, and another the height.
  [[nodiscard]] bool has_base_and_height() const {
    return candidates_.contains(Field::size) && candidates_.contains(Field::height) &&
           !candidates_.contains(Field::length) && !candidates_.contains(Field::width) &&
           body_.mostly(*candidates_.at(Field::size)[0],
                        [](const Cell& cell) { return edges_in(cell) == 2; });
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
    first.has_circles = is_rule(field) && body_.count(first, is_circle) > 0;
    for (const Column* other : std::span(columns).subspan(1)) {
      if (field == Field::id || field == Field::group || order_of(other) != order_of(&first) ||
          body_.agree(first, *other, field))
        continue;
      doubt(fmt::format("both {} and {} could be the {}, and they differ", excerpt(first.name),
                        excerpt(other->name), name_of(field)),
            {{{first.as(field)}}, {{other->as(field)}}});
    }
  }

  /// An id that tells the rows apart goes before a surer one that does not. The mere numbers of the lines do
  /// so only if most of the other ids repeat.
  void choose_id() {
    const auto distinct = [&](const Column& column) {
      std::unordered_set<std::string_view> texts;
      for (const Cell* cell : body_.cells(column)) texts.insert(cell->text);
      return std::ssize(texts);
    };
    const auto id = chosen_.find(Field::id);
    const auto count = chosen_.find(Field::count);
    if (id == chosen_.end() && count != chosen_.end() && count->second.numbering == Numbering::sure)
      chosen_[Field::id] = count->second;
    if (id == chosen_.end() || is_users_choice(Field::id)) return;
    const auto own = distinct(id->second);
    if (own == std::ssize(body_.cells(id->second)) && own > 0) return;
    const auto rows = body_.distinct_rows();
    if (own == rows) return;
    std::vector<const Column*> others = candidates_[Field::id];
    std::ranges::stable_sort(others, {}, order_of);
    for (const Column& column : header_.columns) {
      const Title& title = column.title;
      if ((!title.field || title.field == Field::group) &&
          title.meanings.has_any({Meaning::id, Meaning::code, Meaning::number}))
        others.push_back(&column);
    }
    const auto better = std::ranges::find_if(others, [&](const Column* other) {
      const bool numbers_lines =
          other->title.meanings.has(Meaning::line) && other->title.rank < Title::by_some_words;
      return (!numbers_lines || 2 * own <= rows) && distinct(*other) == rows;
    });
    if (better != others.end()) id->second = **better;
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
      if (is_explained || body_.agree(chosen, *columns[0], Field::count)) continue;
      doubt(fmt::format("both {} and {} could count the pieces that were measured", excerpt(chosen.name),
                        excerpt(columns[0]->name)),
            {{{chosen.as(Field::count)}}, {{columns[0]->as(Field::count)}}});
    }
  }

  void refuse_suspects() {
    const auto count = chosen_.find(Field::count);
    const Column* const counts = count != chosen_.end() ? &count->second : nullptr;
    for (const Column& column : header_.columns) {
      const Title& title = column.title;
      const bool asks_how_many = !title.field && !title.suspect && !title.meanings.has(Meaning::other) &&
                                 title.meanings.has(Meaning::number_of) && title.counted == Counted::nothing;
      if (title.counted == Counted::content && counts != nullptr) refuse_content(column, *counts);
      if (title.suspect == Field::count || (asks_how_many && counts == nullptr)) {
        refuse_count(column, counts);
      } else if (title.suspect) {
        refuse_rule(column, *title.suspect);
      }
    }
  }

  static bool is_of_packages(const Column& counts) {
    return counts.title.rank < 0 || counts.title.counted == Counted::packages;
  }

  /// Refuses goods that are counted by the box, where no column counts the boxes.
  void refuse_content(const Column& content, const Column& counts) {
    const auto is_several = [](const Cell& cell) { return looks_numeric(cell) && cell.text != "1"; };
    if (content.title.meanings.has(Meaning::pallet) && !sizes_are_of(Meaning::pallet)) return;
    if (is_of_packages(counts) || counts.title.counted != Counted::goods || sizes_are_of(Meaning::product) ||
        body_.count(content, is_several) == 0)
      return;
    const bool fills_boxes = std::ranges::all_of(body_.cargo(), [&](const TableRow* row) {
      const double in_one = rough_number(row->at(content.index));
      return in_one > 0 && std::fmod(rough_number(row->at(counts.index)), in_one) == 0;
    });
    // A number of boxes is seldom a multiple of what is in one, row after row.
    const double by_chance = fills_boxes ? static_cast<double>(body_.cargo().size()) : 0;
    doubt(
        fmt::format("{} may count boxes or the goods in them, as {} suggests, and no column counts the boxes",
                    excerpt(counts.name), excerpt(content.name)),
        {{{content.as(Field::per_package)}, fills_boxes ? 0.0 : 1.0}, {{content.left_out()}, by_chance}});
  }

  void refuse_count(const Column& column, const Column* counts) {
    if (!body_.has_numbers(column) ||
        (counts != nullptr && (is_of_packages(*counts) || body_.agree(*counts, column, Field::count))))
      return;
    const bool names_packages = column.title.counted > Counted::goods;
    doubt(not_understood(column, "count", Field::count), {{{column.as(Field::count)},
                                                           counts == nullptr ? 0.0
                                                           : names_packages  ? 1.0
                                                                             : 3.0},
                                                          {{column.left_out()},
                                                           counts != nullptr      ? 0.0
                                                           : column.title.suspect ? 3.0
                                                                                  : 1.0}});
  }

  void refuse_rule(const Column& column, Field suspect) {
    const auto says_something = [&](const Cell& cell) {
      return !column.title.meanings.has_any({Meaning::rule, Meaning::fragile, Meaning::layers}) ||
             !meanings_of(cell.text).has(Meaning::no);
    };
    if (body_.count(column, says_something) > 0)
      doubt(not_understood(column, "rule", suspect), {{{column.left_out()}}});
  }

  static std::string not_understood(const Column& column, const char* what, Field suspect) {
    return fmt::format(
        "{} looks like a {}, and is not understood; give --column {}=HEADER or another "
        "field, or --ignore-column HEADER",
        excerpt(column.name), what, name_of(suspect));
  }

  /// Reading goes on with the likeliest guess, so that one message can name the other doubts too.
  void require_edges() {
    const std::vector<Field> missing = missing_edges(chosen_);
    const bool needs_flag = header_.is_missing && options_.header_row.empty();
    if (missing.empty() && !needs_flag) return;
    const std::vector<Guess> guesses = guess_columns(header_, body_, chosen_);
    std::vector<Remedy> remedies;
    for (const auto& [columns, oddness] : guesses) {
      Remedy& remedy = remedies.emplace_back(Remedy{{}, oddness});
      for (const auto& [field, column] : columns) remedy.flags.push_back(column.as(field));
    }
    if (needs_flag) {
      doubt(
          "the list has no header row; give --header-row none and name the columns by their letters, as in "
          "--column length=B, or give the header's line with --header-row",
          {{{{"header-row", "none"}}}});
    }
    for (const Field edge : needs_flag ? std::vector<Field>() : missing) {
      doubt(fmt::format("no header names the {0}; give --column {0}=HEADER, or the column's letter",
                        name_of(edge)),
            remedies);
    }
    if (!guesses.empty()) chosen_.insert(guesses[0].columns.begin(), guesses[0].columns.end());
  }

  const Header& header_;
  const Body& body_;
  const ReadOptions& options_;
  Doubts& doubts_;
  std::map<Field, std::vector<const Column*>> candidates_;
  Columns chosen_;
};

}  // namespace

Columns choose_columns(const Header& header, const Body& body, const ReadOptions& options, Doubts& doubts) {
  return ColumnChooser(header, body, options, doubts).choose();
}

}  // namespace trimpack::io
