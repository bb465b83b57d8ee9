// One row of cargo, as an item.
#pragma once

#include "io/manifest/figures.hpp"

namespace trimpack::io {

class Line {
 public:
  /// What is wrong with its cells goes to the doubts.
  Line(const Section& section, const TableRow& row, const Figures& figures, Doubts& doubts)
      : section_(section), row_(row), figures_(figures), doubts_(doubts) {}

  /// Whether its size, its count and its mass are all merged with those above: it lists more goods in those
  /// boxes.
  [[nodiscard]] bool is_in_the_boxes_above() const;
  /// Returns why the line has no usable size, if it has none. A size that is there but mistyped is an error
  /// instead.
  [[nodiscard]] std::optional<std::string> lack() const;
  /// Returns the line's item, still without an id.
  [[nodiscard]] Item item(const ReadOptions& options, Warnings& warnings) const;

 private:
  [[nodiscard]] bool is_shared(Field field) const;
  void complain(Field field, const std::string& cause) const;
  [[nodiscard]] Vector numbers(Field field, Need need) const;
  [[nodiscard]] std::optional<double> number(Field field, Need need) const;
  [[nodiscard]] Vector point(Field first, bool blank_is_zero) const;
  [[nodiscard]] std::optional<bool> yes_or_no(Field field) const;
  [[nodiscard]] Vector size() const;
  [[nodiscard]] int count(Warnings& warnings) const;
  [[nodiscard]] std::optional<double> mass(int count, const ReadOptions& options) const;
  [[nodiscard]] std::optional<Rotation> rotation() const;
  [[nodiscard]] std::optional<int> stop() const;
  [[nodiscard]] std::vector<std::string> codes() const;

  const Section& section_;
  const TableRow& row_;
  const Figures& figures_;
  Doubts& doubts_;
};

}  // namespace trimpack::io
