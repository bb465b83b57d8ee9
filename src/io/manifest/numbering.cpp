#include "io/manifest/numbering.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>

#include "io/manifest/notation.hpp"

namespace trimpack::io {
namespace {

/// The packages from `first` to `last` of a series, as in A01-A12. `of` is the 3 of 1/3, or 0.
struct NumberRange {
  std::string series;
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::int64_t of = 0;

  auto operator<=>(const NumberRange&) const = default;
};

std::optional<NumberRange> range_in(std::string_view text) {
  constexpr std::size_t most_digits = 9;
  const Numerals numerals(text);
  const std::vector<std::string>& runs = numerals.runs;
  if (runs.empty() || std::ranges::any_of(runs, [](const auto& run) { return run.size() > most_digits; }))
    return std::nullopt;
  NumberRange range{numerals.gaps[0], std::stoll(runs[0]), std::stoll(runs[0])};
  for (std::size_t n = 1; n < runs.size(); ++n) {
    std::string_view gap = numerals.gaps[n];
    if (gap.size() > range.series.size() && gap.ends_with(range.series))
      gap.remove_suffix(range.series.size());
    const std::int64_t number = std::stoll(runs[n]);
    if (is_range_sign(gap)) {
      if (range.last != range.first || number < range.first) return std::nullopt;
      range.last = number;
    } else if (trimmed(gap) == "/" || meanings_of(gap).has(Meaning::filler)) {
      range.of = number;
    } else {
      return std::nullopt;
    }
  }
  return range;
}

/// Returns nothing unless the whole cell is ranges.
std::vector<NumberRange> ranges_in(const Cell& cell) {
  constexpr std::size_t longest_list = 200;
  std::vector<NumberRange> ranges;
  if (cell.text.size() > longest_list) return ranges;
  for (const std::string& part : split(replaced(narrowed(cell.text), "、", ","), ",;&+")) {
    const auto range = range_in(part);
    if (!range) return {};
    ranges.push_back(*range);
  }
  return ranges;
}

std::int64_t packages_in(const std::vector<NumberRange>& ranges) {
  std::int64_t packages = 0;
  for (const NumberRange& range : ranges) packages += range.last - range.first + 1;
  return std::max<std::int64_t>(packages, 1);
}

/// Returns a row's numbers as one cell, even if the two ends of its range have a column each.
Cell numbers_in(const TableRow& row, const Column& numbers) {
  Cell cell = row.at(numbers.index);
  const Cell* const last = numbers.last_numbers ? content_of(row, *numbers.last_numbers) : nullptr;
  if (last != nullptr) cell.text += "-" + last->text;
  return cell;
}

/// What the cells of a column say about it.
class NumberSurvey {
 public:
  NumberSurvey(const Body& body, const Column& column) {
    for (std::unordered_set<std::string> seen; const TableRow* row : body.cargo()) {
      if (content_of(*row, column.index) == nullptr) continue;
      const Cell cell = numbers_in(*row, column);
      // Rows of one package may repeat its number, and so may a second copy of the list.
      if (!seen.insert(cell.text).second) {
        has_repeats_ = has_repeats_ || cell.merged == Cell::Merged::no;
        continue;
      }
      const std::vector<NumberRange> own = ranges_in(cell);
      has_ranges_ = has_ranges_ || packages_in(own) > 1;
      is_all_numbers_ = is_all_numbers_ && !own.empty();
      if (!is_all_numbers_) return;
      ranges_.insert(ranges_.end(), own.begin(), own.end());
    }
    std::ranges::sort(ranges_);
  }

  [[nodiscard]] bool has_ranges() const { return has_ranges_; }
  [[nodiscard]] bool has_repeats() const { return has_repeats_; }
  [[nodiscard]] std::size_t size() const { return ranges_.size(); }

  /// Whether at least this share of the numbers begin where others end. "1-1, 1-2, 1-3" are names, and fail.
  [[nodiscard]] bool runs_on(double share) const {
    if (!is_all_numbers_ || ranges_.empty()) return false;
    if (ranges_.size() == 1) return ranges_[0].first == 1;
    double following = 0;
    for (std::size_t n = 1; n < ranges_.size(); ++n) {
      const bool is_same_series = ranges_[n].series == ranges_[n - 1].series;
      const bool follows = ranges_[n].first == ranges_[n - 1].last + 1;
      following += follows || (!is_same_series && ranges_[n].first == 1) ? 1 : 0;
    }
    return following >= share * static_cast<double>(ranges_.size() - 1);
  }

  /// Whether the cells say of how many packages each is one, as 1/3, 2/3 and 3/3 do.
  [[nodiscard]] bool says_of_how_many() const {
    return runs_on(1) && std::ranges::all_of(ranges_, [&](const NumberRange& range) {
             return range.of == ranges_.back().last;
           });
  }

 private:
  std::vector<NumberRange> ranges_;
  bool is_all_numbers_ = true;
  bool has_ranges_ = false;
  bool has_repeats_ = false;
};

class NumberingFinder {
  using enum Meaning;

 public:
  NumberingFinder(Header& header, const Body& body, Warnings& warnings)
      : header_(header), body_(body), warnings_(warnings) {}

  void find() {
    for (Column& column : header_.columns) {
      const bool reads_as_count = column.title.field == Field::count || column.title.suspect == Field::count;
      if (find_last_numbers(column) || (reads_as_count && is_numbering_by_its_cells(column)))
        return adopt(column);
    }
    const auto counts_packages = [&](const Column& column) {
      return column.title.field == Field::count && body_.has_numbers(column) &&
             (column.title.rank < 0 || column.title.counted == Counted::packages);
    };
    const auto is_size_of_product = [](const Column& column) {
      return column.title.is_size() && column.title.meanings.has(product);
    };
    const auto is_other_size = [&](const Column& column) {
      return column.title.is_size() && !is_size_of_product(column);
    };
    if (has_column(counts_packages) || (has_column(is_size_of_product) && !has_column(is_other_size))) return;
    // Where cartons stand on pallets, the numbers of the cartons count.
    for (const Meaning thing : {package, pallet, line}) {
      for (Column& column : header_.columns) {
        if (is_titled_as_numbers(column, thing)) column.numbering = numbering_of(column, thing);
        if (column.numbering == Numbering::sure) adopt(column);
        if (column.numbering != Numbering::none) return;
      }
    }
    // Under any other title, such ranges may be ages or sizes of clothes, so the user has to say.
    for (Column& column : header_.columns) {
      if (column.title.field || column.title.suspect || column.is_ignored) continue;
      const NumberSurvey survey(body_, column);
      if (survey.has_ranges() && survey.size() > 1 && survey.runs_on(1)) {
        column.title.suspect = Field::count;
        column.title.counted = Counted::packages;
      }
    }
  }

 private:
  template <class Test>
  [[nodiscard]] bool has_column(const Test& test) const {
    return std::ranges::any_of(header_.columns, test);
  }

  static bool is_titled_as_numbers(const Column& column, Meaning thing) {
    const Title& title = column.title;
    return title.field == Field::id && title.meanings.has(thing) &&
           title.meanings.has_any({number, id, line}) &&
           (thing != line || !title.meanings.has_any({package, pallet, product}));
  }

  /// The ends of the ranges may have a column each, side by side or with a column of dashes between them.
  bool find_last_numbers(Column& column) {
    const Title& title = column.title;
    if (!title.meanings.has_any({package, packages}) || title.counted == Counted::content ||
        (title.field && title.field != Field::id && title.field != Field::count))
      return false;
    for (Column& last : header_.columns) {
      if (last.index <= column.index || last.index > column.index + 2 || last.is_ignored ||
          !body_.has_numbers(last) || (last.title.field && last.title.field != title.field))
        continue;
      column.last_numbers = last.index;
      if (const NumberSurvey survey(body_, column);
          survey.has_ranges() && survey.size() > 1 && survey.runs_on(1)) {
        last.title = {};
        return true;
      }
    }
    column.last_numbers.reset();
    return false;
  }

  /// A title such as "№ of box" reads like a count.
  [[nodiscard]] bool is_numbering_by_its_cells(const Column& column) const {
    const NumberSurvey survey(body_, column);
    if (column.title.rank < 0) return survey.has_ranges() && survey.runs_on(0);
    const Meanings& meanings = column.title.meanings;
    if (!meanings.has_any({package, packages, pallet})) return false;
    const bool is_one_package = meanings.has_any({number, number_of}) && !meanings.has_any({packages, count});
    return survey.has_ranges() ? survey.runs_on(0.5)
                               : survey.says_of_how_many() || (is_one_package && survey.size() >= 3 &&
                                                               !survey.has_repeats() && survey.runs_on(1));
  }

  [[nodiscard]] Numbering numbering_of(const Column& column, Meaning thing) const {
    const NumberSurvey survey(body_, column);
    if (survey.has_ranges()) {
      if (survey.runs_on(thing == line ? 1 : 0.5)) return Numbering::sure;
      if (thing != line)
        warnings_.push_back(
            fmt::format("{} has ranges that do not follow on from each other, so they were read "
                        "as names; --column count=HEADER counts them",
                        excerpt(column.name)));
      return Numbering::none;
    }
    const auto is_quantity = [&](const Column& other) {
      return other.title.field == Field::count && other.title.counted == Counted::goods &&
             body_.count(other, [](const Cell& cell) { return rough_number(cell) > 1; }) > 0;
    };
    const auto counts_others = [](const Column& other) {
      return other.title.field == Field::count && other.title.counted != Counted::goods;
    };
    if (!has_column(is_quantity) || has_column(counts_others) || !survey.runs_on(0.5)) return Numbering::none;
    if (survey.says_of_how_many()) return Numbering::sure;
    if (thing == line || has_several_sizes_under_a_number(column)) return Numbering::none;
    return lists_goods() ? Numbering::sure : Numbering::perhaps;
  }

  /// A number that stands beside several sizes is that of something that they all go into.
  [[nodiscard]] bool has_several_sizes_under_a_number(const Column& numbers) const {
    std::unordered_map<std::string_view, const TableRow*> first_rows;
    for (std::string_view number; const TableRow* row : body_.cargo()) {
      if (const std::string& own = row->at(numbers.index).text; !own.empty()) number = own;
      const TableRow* const first = first_rows.try_emplace(number, row).first->second;
      const auto is_another_size = [&](const Column& column) {
        return column.title.is_size() && row->at(column.index).text != first->at(column.index).text;
      };
      if (has_column(is_another_size)) return true;
    }
    return false;
  }

  /// A shipper's list gives the unit in which goods are sold, or describes them beside the gross weight of
  /// the package. A list of kinds of box does neither.
  [[nodiscard]] bool lists_goods() const {
    const auto is_unit_of_goods = [&](const Column& column) {
      const auto names_goods = [](const Cell& cell) {
        return !looks_numeric(cell) && !meanings_of(cell.text).has_any({package, packages, pallet, pallets});
      };
      return column.title.meanings.has(unit_of_measure) && !column.has_units &&
             body_.mostly(column, names_goods);
    };
    const auto describes_goods = [&](const Column& column) {
      return column.title.meanings.has_any({description, name, product}) && !body_.has_numbers(column);
    };
    const auto is_gross_weight = [](const Column& column) {
      return column.title.meanings.has(gross) && !column.title.meanings.has_any({piece, total});
    };
    return has_column(is_unit_of_goods) || (has_column(describes_goods) && has_column(is_gross_weight));
  }

  void adopt(Column& column) {
    column.numbering = Numbering::sure;
    column.title.field = Field::count;
    column.title.suspect.reset();
    column.title.counted = Counted::packages;
    column.title.rank = std::min(column.title.rank, 0);
  }

  Header& header_;
  const Body& body_;
  Warnings& warnings_;
};

}  // namespace

std::int64_t packages_numbered_in(const TableRow& row, const Column& numbers) {
  return packages_in(ranges_in(numbers_in(row, numbers)));
}

void find_numbering(Header& header, const Body& body, Warnings& warnings) {
  NumberingFinder(header, body, warnings).find();
}

}  // namespace trimpack::io
