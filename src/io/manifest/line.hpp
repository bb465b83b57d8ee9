// One row of cargo, as an item.
#pragma once

#include "io/manifest/figures.hpp"

namespace trimpack::io {

class Line {
 public:
  /// The line is the row of this number among the section's cargo. What is wrong with its cells goes to the
  /// doubts.
  Line(const Section& section, std::size_t number, const Figures& figures, const ReadOptions& options,
       Doubts& doubts)
      : section_(section),
        number_(number),
        row_(*section.cargo[number]),
        figures_(figures),
        options_(options),
        doubts_(doubts) {}

  /// Whether it shares its size, its count and its mass with the row above: it lists more goods in those
  /// boxes.
  [[nodiscard]] bool is_in_the_boxes_above() const;
  [[nodiscard]] bool has_count_of_zero() const;
  [[nodiscard]] bool has_range_of_masses() const;
  /// Returns how many rows with sizes of their own share the count, if this is the first of them, and else 0.
  [[nodiscard]] int rows_under_its_count() const;
  /// Returns why the line has no usable size, if it has none. A size that is there but mistyped is an error
  /// instead, unless such rows are to be skipped.
  [[nodiscard]] std::optional<std::string> lack() const;
  /// Returns the line's item, still without an id. So many rows share its count.
  [[nodiscard]] Item item(int sharers, Warnings& warnings) const;

 private:
  [[nodiscard]] bool is_shared(Field field) const;
  void complain(Field field, const std::string& cause) const;
  [[nodiscard]] Vector numbers(Field field, Need need) const;
  [[nodiscard]] std::optional<double> number(Field field, Need need) const;
  [[nodiscard]] Vector point(Field first, bool blank_is_zero) const;
  [[nodiscard]] std::optional<bool> yes_or_no(Field field) const;
  /// Returns the fields that give the line's size. Those of a cylinder are its diameter, and then its axis.
  [[nodiscard]] std::vector<Field> fields_of_size() const;
  [[nodiscard]] Vector size() const;
  void make_round(Item& item) const;
  [[nodiscard]] int count(int sharers, Warnings& warnings) const;
  [[nodiscard]] double share_of(double count, int sharers) const;
  [[nodiscard]] std::optional<double> mass(int count) const;
  [[nodiscard]] std::optional<Rotation> rotation() const;
  [[nodiscard]] std::optional<int> whole_number(Field field) const;
  [[nodiscard]] std::string text(Field field) const;
  [[nodiscard]] std::vector<std::string> words(Field field, std::string_view separators) const;

  const Section& section_;
  std::size_t number_;
  const TableRow& row_;
  const Figures& figures_;
  const ReadOptions& options_;
  Doubts& doubts_;
};

}  // namespace trimpack::io
