// The sums of the cargo that has been read, to hold stated totals against.
#pragma once

#include <cmath>
#include <set>

#include "io/manifest/totals.hpp"
#include "model/defaults.hpp"
#include "model/units.hpp"

namespace trimpack::io {

/// Returns the mass of one piece in kilograms, or its volume in cubic metres.
inline double figure_of(const Item& item, Summed of, const Units& units) {
  if (of == Summed::pieces) return 1;
  return of == Summed::mass ? item.mass.value_or(0) * si_factor(units.mass)
                            : volume_of(item) * std::pow(si_factor(units.length), 3);
}

/// Sums over stretches of the entries. A position is the number of entries before a place in the list.
class RunningSums {
 public:
  RunningSums(const std::vector<Entry>& entries, const std::vector<Total>& totals, const Units& units) {
    for (const Summed of : {Summed::pieces, Summed::mass, Summed::volume}) {
      auto& [whole, plain] = sums_[of] = {{0}, {0}};
      for (const Entry& entry : entries) {
        whole.push_back(whole.back() + entry.item.count * figure_of(entry.item, of, units));
        plain.push_back(plain.back() + figure_of(entry.item, of, units));
      }
    }
    for (const Entry& entry : entries) lines_.push_back(entry.row->line);
    breaks_ = {0, entries.size()};
    for (const Total& total : totals) breaks_.insert(position_of(total.line));
  }

  [[nodiscard]] std::size_t position_of(int line) const {
    return std::ranges::lower_bound(lines_, line) - lines_.begin();
  }
  [[nodiscard]] double up_to(std::size_t position, Summed of) const { return sums_.at(of).whole[position]; }

  /// Whether a total is that of the entries since the last one, up to the next, above it, or in all. In a
  /// plain sum each entry counts as one piece.
  [[nodiscard]] bool confirms(const Total& total, bool is_plain) const {
    const std::vector<double>& sums = is_plain ? sums_.at(total.of).plain : sums_.at(total.of).whole;
    const auto own = breaks_.find(position_of(total.line));
    const std::size_t before = own == breaks_.begin() ? 0 : *std::prev(own);
    const std::size_t after = std::next(own) == breaks_.end() ? *own : *std::next(own);
    return std::ranges::any_of(
        std::array{sums[*own] - sums[before], sums[after] - sums[*own], sums[*own], sums.back()},
        [&](double sum) { return sum > 0 && total.agrees_with(sum); });
  }

  /// Returns the figure that a total should most likely have been.
  [[nodiscard]] double expected(const Total& total) const {
    const std::vector<double>& sums = sums_.at(total.of).whole;
    const auto own = breaks_.find(position_of(total.line));
    return *own == 0 || *own == lines_.size() ? sums.back() : sums[*own] - sums[*std::prev(own)];
  }

 private:
  struct Sums {
    std::vector<double> whole;
    std::vector<double> plain;
  };

  std::map<Summed, Sums> sums_;
  std::vector<int> lines_;
  std::set<std::size_t> breaks_;
};

}  // namespace trimpack::io
