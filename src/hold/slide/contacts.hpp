// What rests on what, and the rows that keep it so.
#pragma once

#include <span>

#include "hold/slide/rows.hpp"

namespace trimpack::slide {

class Contacts {
 public:
  /// The boxes must outlive the contacts.
  Contacts(const Instance& instance, const std::vector<Box>& boxes);

  [[nodiscard]] std::span<const int> under(int piece) const { return neighbours(2 * piece); }
  [[nodiscard]] std::span<const int> over(int piece) const { return neighbours(2 * piece + 1); }

  /// A piece with more support than it needs may lose the surplus.
  void tie_to_supports(int axis, std::vector<Row>& rows) const;
  /// Makes a piece move as one with all that is under it, which keeps it from tipping. If it does already, it
  /// stands by a counterweight, and so its whole pile is held.
  void hold(int piece, std::vector<Row>& rows);
  /// A new contact would pass load to a piece that may not bear it. Adds rows against those that `moved` has.
  void forbid_new(const std::vector<Box>& moved, int axis, std::vector<Row>& rows) const;

 private:
  [[nodiscard]] std::span<const int> neighbours(int list) const {
    return std::span(neighbours_).subspan(first_[list], first_[list + 1] - first_[list]);
  }
  void hold_from(int piece, int grip, std::vector<Row>& rows);

  const Instance& instance_;
  const std::vector<Box>& boxes_;
  std::vector<int> first_;
  std::vector<int> neighbours_;
  std::vector<int> grips_;  ///< 1 for a piece that is held with what is under it, and 2 with its pile.
};

}  // namespace trimpack::slide
