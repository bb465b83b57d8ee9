#include "io/manifest/guess_columns.hpp"

#include <cmath>

#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

class ColumnGuesser {
 public:
  ColumnGuesser(const Header& header, const Body& body, const Columns& chosen)
      : header_(header), body_(body), chosen_(chosen), missing_(missing_edges(chosen)) {}

  std::vector<Guess> guess() && {
    constexpr std::size_t most_numbers = 12;
    constexpr std::size_t most_guesses = 24;
    if (missing_.empty()) return {};
    for (const Column& column : header_.columns) {
      if (is_free(column) && numbers_.size() < most_numbers && has_plain_numbers(column))
        numbers_.push_back(&column);
    }
    guess_size_cells();
    guess_edges();
    std::ranges::stable_sort(guesses_, {}, &Guess::oddness);
    guesses_.resize(std::min(guesses_.size(), most_guesses));
    return std::move(guesses_);
  }

 private:
  static bool is_free(const Column& column) {
    const Title& title = column.title;
    return !title.field && !title.suspect && !column.is_ignored && title.counted == Counted::nothing &&
           !title.meanings.has(Meaning::other);
  }

  /// The numbers of the lines are no figures of the cargo.
  [[nodiscard]] bool has_plain_numbers(const Column& column) const {
    const auto is_plain = [](const Cell& cell) {
      return rough_number(cell) > 0 && Numerals(cell.text, ".,' ").runs.size() == 1;
    };
    double line = 0;
    const auto is_next_line = [&](const Cell* cell) { return rough_number(*cell) == ++line; };
    const bool numbers_lines =
        &column == header_.columns.data() && std::ranges::all_of(body_.cells(column), is_next_line);
    return !numbers_lines && body_.mostly(column, is_plain);
  }

  void guess_size_cells() {
    const auto is_plain_size = [](const Cell& cell) {
      return edges_in(cell) == 3 && cell.text.find('/') == std::string::npos;
    };
    const auto has_size = [](const Cell& cell) { return has_size_within(cell.text); };
    for (const Column& column : header_.columns) {
      if (column.is_ignored || column.title.rank < 0 || !body_.mostly(column, has_size)) continue;
      // A size in a description may be that of the product in the package.
      add({{{Field::size, column}}, body_.mostly(column, is_plain_size) ? -2.0 : 1.0});
    }
  }

  /// The edges of a size stand side by side.
  void guess_edges() {
    for (std::size_t first = 0; first + missing_.size() <= numbers_.size(); ++first) {
      Guess guess;
      std::vector<std::size_t> places;
      for (std::size_t n = 0; n < missing_.size(); ++n) {
        const Column& column = guess.columns[missing_[n]] = *numbers_[first + n];
        places.push_back(column.index);
        if (const auto unit = column.title.unit) guess.oddness += unit->measure == Measure::length ? -1 : 10;
      }
      for (const Field edge : edge_fields) {
        if (chosen_.contains(edge)) places.push_back(chosen_.at(edge).index);
      }
      if (std::ranges::max(places) - std::ranges::min(places) > 2) guess.oddness += 3;
      add(std::move(guess));
    }
  }

  /// Adds a guess at the sizes, with each way in which the other columns could be the mass and the count.
  void add(Guess guess) {
    const bool knows_no_figure = missing_.size() == 3 && !chosen_.contains(Field::mass) &&
                                 !chosen_.contains(Field::line_mass) && !chosen_.contains(Field::count);
    const bool has_odd_titles =
        header_.is_missing ||
        std::ranges::none_of(header_.columns, [](const Column& column) { return column.title.is_all_known; });
    if (!knows_no_figure && !has_odd_titles) return guesses_.push_back(std::move(guess));
    const std::size_t first_size = guess.columns.begin()->second.index;
    add_id(guess);
    std::vector<const Column*> spare{nullptr};
    for (const Column* column : numbers_) {
      const auto is_it = [&](const auto& entry) { return entry.second.index == column->index; };
      if (std::ranges::none_of(guess.columns, is_it)) spare.push_back(column);
    }
    const bool has_mass = chosen_.contains(Field::mass) || chosen_.contains(Field::line_mass);
    for (const Column* mass : spare) {
      for (const Column* count : spare) {
        if ((mass != nullptr && (mass == count || has_mass)) || (count != nullptr && !may_count(*count)))
          continue;
        Guess whole = guess;
        if (mass != nullptr) whole.columns[Field::mass] = *mass;
        if (count != nullptr) whole.columns[Field::count] = *count;
        const auto unexplained =
            std::ssize(spare) - 1 - (std::ssize(whole.columns) - std::ssize(guess.columns));
        whole.oddness += 2.5 * static_cast<double>(unexplained) +
                         (mass != nullptr && mass->index < first_size ? 1 : 0) +
                         (count != nullptr ? oddness_as_count(*count) : 0);
        guesses_.push_back(std::move(whole));
      }
    }
  }

  void add_id(Guess& guess) const {
    const auto is_text = [](const Cell& cell) { return !looks_numeric(cell) && !has_size_within(cell.text); };
    const auto id = std::ranges::find_if(header_.columns, [&](const Column& column) {
      return is_free(column) && !column.has_units && body_.mostly(column, is_text);
    });
    if (id != header_.columns.end() && !chosen_.contains(Field::id)) guess.columns[Field::id] = *id;
  }

  [[nodiscard]] bool may_count(const Column& column) const {
    const auto is_whole = [](const Cell* cell) { return std::fmod(rough_number(*cell), 1) == 0; };
    return !chosen_.contains(Field::count) && !column.title.unit &&
           std::ranges::all_of(body_.cells(column), is_whole);
  }

  /// Most counts are small.
  [[nodiscard]] double oddness_as_count(const Column& column) const {
    return body_.mostly(column, [](const Cell& cell) { return rough_number(cell) > 20; }) ? 0.5 : 0;
  }

  const Header& header_;
  const Body& body_;
  const Columns& chosen_;
  std::vector<Field> missing_;
  std::vector<const Column*> numbers_;  ///< The columns of numbers that have no meaning yet.
  std::vector<Guess> guesses_;
};

}  // namespace

std::vector<Field> missing_edges(const Columns& chosen) {
  if (chosen.contains(Field::diameter) && !chosen.contains(Field::size)) {
    const bool has_axis = std::ranges::any_of(edge_fields, [&](Field edge) { return chosen.contains(edge); });
    return has_axis ? std::vector<Field>() : std::vector{Field::height};
  }
  std::vector<Field> missing;
  for (const Field edge : edge_fields) {
    if (!chosen.contains(edge) && !chosen.contains(Field::size)) missing.push_back(edge);
  }
  return missing;
}

std::vector<Guess> guess_columns(const Header& header, const Body& body, const Columns& chosen) {
  return ColumnGuesser(header, body, chosen).guess();
}

}  // namespace trimpack::io
