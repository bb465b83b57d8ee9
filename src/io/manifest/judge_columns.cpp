#include "io/manifest/judge_columns.hpp"

#include <fmt/format.h>

#include <set>

#include "io/manifest/notation.hpp"
#include "io/manifest/numbering.hpp"

namespace trimpack::io {
namespace {

class ColumnJudge {
 public:
  ColumnJudge(Header& header, const Body& body, Warnings& warnings)
      : columns_(header.columns), body_(body), warnings_(warnings) {}

  void judge() {
    if (body_.cargo().empty()) return;
    for (const Measure measure : {Measure::length, Measure::mass}) find_unit_columns(measure);
    drop_empty_columns();
    judge_sizes();
    judge_misspelt();
    judge_stacking();
    settle_counts_by_their_product();
    for (const Measure measure : {Measure::length, Measure::mass}) link_unit_columns(measure);
  }

 private:
  static bool is_open(const Column& column) { return column.title.rank >= 0 && !column.is_ignored; }
  [[nodiscard]] bool has_rival(const Column& column, Field field) const {
    return std::ranges::any_of(
        columns_, [&](const Column& other) { return &other != &column && other.title.field == field; });
  }

  [[nodiscard]] bool has_units(const Column& column, Measure measure) const {
    return body_.mostly(column, [&](const Cell& cell) { return unit_in(cell, measure).has_value(); });
  }

  void find_unit_columns(Measure measure) {
    for (const Column* before = nullptr; Column & column : columns_) {
      const bool follows_count = before != nullptr && before->title.field == Field::count;
      before = &column;
      if (!is_open(column) || !has_units(column, measure)) continue;
      // M may be a size of clothes, IN a country, and what follows a quantity is the unit of the goods.
      const Meanings& title = column.title.meanings;
      const bool is_of_figures = title.has_any({Meaning::size, Meaning::length, Meaning::mass});
      const auto is_clear = [](const Cell& cell) {
        return cell.text.size() > 1 && !meanings_of(cell.text).has(Meaning::preposition);
      };
      const bool has_clear_units = body_.count(column, is_clear) > 0;
      if ((!title.has(Meaning::unit_of_measure) && !has_clear_units) ||
          (follows_count && !is_of_figures && (measure == Measure::mass || !has_clear_units)))
        continue;
      column.has_units = true;
      column.title = {.meanings = title};
    }
  }

  /// A unit stands after its figures, or else before them.
  void link_unit_columns(Measure measure) {
    std::vector<std::size_t> places;
    for (const Column& column : columns_) {
      if (column.has_units && has_units(column, measure)) places.push_back(column.index);
    }
    for (Column& column : columns_) {
      if (places.empty() || !column.title.field || measure_of(*column.title.field) != measure) continue;
      const auto after = std::ranges::upper_bound(places, column.index);
      column.unit_column = after != places.end() ? *after : places.back();
    }
  }

  /// Forms have columns that nobody has filled in.
  void drop_empty_columns() {
    for (Column& column : columns_) {
      const auto field = column.title.field;
      const bool may_go = field == Field::mass || field == Field::line_mass || field == Field::count ||
                          column.title.is_size();
      if (!is_open(column) || !may_go || !body_.cells(column).empty()) continue;
      if (field == Field::count && !has_rival(column, Field::count))
        warnings_.push_back(
            fmt::format("{} is empty, so each row was read as one piece", excerpt(column.name)));
      column.title = {};
    }
  }

  void judge_sizes() {
    const auto is_size = [](const Cell& cell) { return edges_in(cell) == 3 || has_size_within(cell.text); };
    const auto holds_sizes = [&](const Column& column) { return body_.mostly(column, is_size); };
    const auto edges = std::ranges::count_if(columns_, [](const Column& column) {
      return column.title.is_size() && column.title.field < Field::diameter;
    });
    for (auto column = columns_.begin(); column != columns_.end(); ++column) {
      if (column->title.field != Field::size || holds_sizes(*column) || split_into_edges(column)) continue;
      if (column->title.meanings.has(Meaning::diameter)) continue;
      const bool has_two_edges = body_.mostly(*column, [](const Cell& cell) { return edges_in(cell) == 2; });
      if (has_two_edges && edges == 1 && has_rival(*column, Field::height)) continue;
      // "Size" may also be S, M and L. With nothing else to go by, its cells are refused one by one.
      if (is_open(*column) && (edges >= 2 || std::ranges::any_of(columns_, holds_sizes))) column->title = {};
    }
  }

  /// One title may stand over three columns of numbers, which may have columns of times signs between them.
  bool split_into_edges(std::vector<Column>::iterator first) {
    std::vector<Column*> edges;
    for (auto column = first; column != columns_.end() && edges.size() < 3; ++column) {
      if (column != first && !column->is_untitled && !column->name.starts_with(first->name + " #")) break;
      if (body_.mostly(*column, [](const Cell& cell) { return edges_in(cell) == 1; }))
        edges.push_back(&*column);
    }
    if (edges.size() < 3 || edges[0] != &*first) return false;
    const Title title = first->title;
    for (auto column = first; &*column != edges.back(); ++column) column->title = {};
    std::rotate(edges.begin() + title.height_place, edges.begin() + title.height_place + 1, edges.end());
    for (std::size_t k = 0; k < 3; ++k) {
      edges[k]->title = title;
      edges[k]->title.field = edge_fields.at(k);
    }
    return true;
  }

  void judge_misspelt() {
    for (Column& column : columns_) {
      const auto field = column.title.field;
      if (!column.title.is_misspelt || !field) continue;
      if (has_rival(column, *field) || (!is_rule(*field) && !body_.has_numbers(column))) {
        column.title = {};
      } else {
        warnings_.push_back(fmt::format("{} was taken for a misspelt title of the {}", excerpt(column.name),
                                        name_of(*field)));
      }
    }
  }

  /// Beside a column that says whether a piece can carry others, "can be stacked" says whether it can go on
  /// top of them.
  void judge_stacking() {
    const auto is_answer = [](const Cell& cell) {
      return meanings_of(cell.text).has_any({Meaning::yes, Meaning::no});
    };
    const auto is_yes_or_no = [&](const Cell& cell) { return !looks_numeric(cell) && is_answer(cell); };
    std::set<const Column*> bearers;
    for (Column& column : columns_) {
      Title& title = column.title;
      if (!is_open(column)) continue;
      if (title.field == Field::max_top_load && body_.mostly(column, is_yes_or_no)) {
        title = {.field = Field::stackable};
        bearers.insert(&column);
      } else if (title.field && is_rule(*title.field) && title.meanings.has(Meaning::support)) {
        // "Support" may also be a share of the base, or a kind of stand.
        if (!body_.mostly(column, is_answer)) title = {};
        if (title.field) bearers.insert(&column);
      }
    }
    for (Column& column : columns_) {
      if (bearers.empty() || bearers.contains(&column) || !is_open(column)) continue;
      if (column.title.field == Field::stackable) column.title.field = Field::stacks_on_others;
      if (column.title.field == Field::not_stackable) column.title.field = Field::floor_only;
    }
  }

  /// Where the pieces in a package times the packages give the pieces in all, each of the three is known.
  void settle_counts_by_their_product() {
    constexpr std::size_t most_counts = 6;
    std::vector<Column*> counts;
    for (Column& column : columns_) {
      if (is_open(column) && column.title.counted != Counted::nothing && body_.has_numbers(column))
        counts.push_back(&column);
    }
    if (counts.size() > most_counts) return;
    for (Column* outer : counts) {
      if (!outer->title.meanings.has_any({Meaning::packages, Meaning::pallets}) ||
          outer->title.counted == Counted::content)
        continue;
      for (Column* inner : counts) {
        for (Column* all : counts) {
          if (all->title.counted != Counted::goods || inner->title.counted == Counted::goods ||
              inner == outer || !is_product(*all, *outer, *inner))
            continue;
          inner->title = {.counted = Counted::content, .meanings = inner->title.meanings};
          for (Column* known : {outer, all}) {
            known->title.field = Field::count;
            known->title.suspect.reset();
          }
        }
      }
    }
  }

  [[nodiscard]] bool is_product(const Column& all, const Column& outer, const Column& inner) const {
    return std::ranges::all_of(body_.cargo(), [&](const TableRow* row) {
      return rough_number(row->at(all.index)) ==
             rough_number(row->at(outer.index)) * rough_number(row->at(inner.index));
    });
  }

  std::vector<Column>& columns_;
  const Body& body_;
  Warnings& warnings_;
};

}  // namespace

void judge_columns(Header& header, const Body& body, Warnings& warnings) {
  ColumnJudge(header, body, warnings).judge();
  find_numbering(header, body, warnings);
}

}  // namespace trimpack::io
