// What every rule tells the host, once for each problem. docs/architecture.md shows how a rule is added.
#pragma once

#include <span>

#include "kernels/load/tables.hpp"
#include "model/instance.hpp"

namespace trimpack::kernels {

/// A count of cells or units that is this near to a whole number is that number.
inline constexpr double whole_number_slack = 1e-5;

/// Turns masses into the kernel's whole units. Masses round up and limits down, so no limit is ever passed.
struct MassScale {
  double unit = 1;

  [[nodiscard]] int mass(double amount) const {
    return static_cast<int>(std::ceil(amount / unit - whole_number_slack));
  }
  [[nodiscard]] int limit(double amount) const {
    return static_cast<int>(std::clamp<double>(amount / unit + whole_number_slack, 0, unlimited));
  }
};

/// A rule derives from this, and hides the functions that it has a use for. It also has to define
/// `static bool is_in_force(const Instance&)`, and all but the first function here are called only where that
/// holds.
struct Rule {
  /// Appends the figures of an item that the rule reads. Items that differ in any are not of one kind.
  static void add_traits(const Item& /*item*/, std::vector<double>& /*traits*/) {}
  /// Takes away the freedoms that could break the rule.
  static void restrict(const Instance& /*instance*/, Freedoms& /*freedoms*/) {}
  /// Writes the rule's figures for the whole problem into the kernel's tables.
  static void describe_problem(const Instance& /*instance*/, Tables& /*tables*/) {}
  /// Writes the rule's figures for each turn of each kind. The shapes say which they are.
  static void describe_shapes(const Instance& /*instance*/, const MassScale& /*scale*/,
                              std::span<Shape> /*shapes*/) {}
};

template <class... Listed>
struct RuleList {
  static std::vector<double> traits_of(const Item& item) {
    std::vector<double> traits;
    (Listed::add_traits(item, traits), ...);
    return traits;
  }

  /// Calls visit<Rule>() for each rule that the problem has.
  template <class Visit>
  static void for_each_in_force(const Instance& instance, const Visit& visit) {
    ((Listed::is_in_force(instance) ? visit.template operator()<Listed>() : void()), ...);
  }
};

}  // namespace trimpack::kernels
