// The linear program that covers some cargo with loads. It has a row for each kind and then for each type.
// Its columns are the pieces that are left of each kind, and then the loads.
//
// A flight adds a row for its payload, one for the positions of each type, and one for each set of uses of
// positions that exclude each other. Those uses are columns too, before the loads.
#pragma once

#include "mip/linear_program.hpp"
#include "shipment/flight/position_supply.hpp"
#include "shipment/stages/load_pool.hpp"

namespace trimpack::shipment {

using mip::LinearProgram;

class MasterProblem {
 public:
  /// Makes the program for some cargo and holds, still without any load.
  MasterProblem(const ShipmentModel& model, const Leftovers& leftovers);

  [[nodiscard]] std::size_t kinds() const { return kinds_.size(); }
  [[nodiscard]] const std::vector<SharedLoad>& loads() const { return loads_; }
  void add(SharedLoad load);
  /// Some of the cargo and holds that it was made for.
  void restrict_to(const Leftovers& leftovers);

  /// Returns whether it has found the optimum, which the next four are about.
  bool relax(const Stop& stop) { return program_.relax(stop); }
  /// Pieces that are left count at their worth.
  [[nodiscard]] double cost() const { return unit_ * program_.objective(); }
  [[nodiscard]] double price_of(int kind) const {
    return rows_[kind] < 0
               ? 0
               : unit_ * (program_.dual(rows_[kind]) + mass_dual() * model_.commodities[kind].mass);
  }
  struct Use {
    SharedLoad load;
    double times;
  };
  [[nodiscard]] std::vector<Use> uses() const { return uses_in(program_.values()); }
  /// Returns up to so many of some loads, the best first: those that would lower the cost, or raise it by
  /// less than `gap`.
  template <class Loads>
  [[nodiscard]] std::vector<SharedLoad> best_of(const Loads& loads, std::size_t most, double gap) const {
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t n = 0; n < loads.size(); ++n) {
      if (const double rise = reduced_cost(*loads[n]); rise < gap - slack * unit_)
        ranked.emplace_back(rise, n);
    }
    const auto end = ranked.begin() + std::min(std::ssize(ranked), static_cast<std::ptrdiff_t>(most));
    std::ranges::partial_sort(ranked, end);
    std::vector<SharedLoad> best;
    std::transform(ranked.begin(), end, std::back_inserter(best),
                   [&](const auto& entry) { return loads[entry.second]; });
    return best;
  }

  /// Chooses whole loads. Returns none if no choice was found that costs less than the cutoff.
  std::vector<Use> whole_uses(double cutoff, int most_nodes, const Stop& stop);

 private:
  static constexpr double slack = 1e-6;

  [[nodiscard]] std::vector<Interval> limits_for(const Leftovers& leftovers) const;
  [[nodiscard]] int row_of(int type) const { return static_cast<int>(kinds_.size()) + type; }
  [[nodiscard]] int payload_row() const { return row_of(static_cast<int>(model_.types.size())); }
  [[nodiscard]] int positions_row(int type) const { return payload_row() + 1 + type; }
  [[nodiscard]] double mass_dual() const {
    return model_.airframe ? program_.dual(payload_row()) / mass_unit_ : 0;
  }
  void add_positions();
  [[nodiscard]] double reduced_cost(const PackedHold& load) const;
  [[nodiscard]] std::vector<Use> uses_in(std::span<const double> values) const;

  const ShipmentModel& model_;
  std::vector<int> kinds_;
  std::vector<int> rows_;  ///< The row of each kind, or −1.
  flight::PositionSupply positions_;
  double mass_unit_ = 1;
  LinearProgram program_;
  double unit_ = 0;  ///< The unit of the program's costs, which is the cost of the dearest hold.
  std::vector<SharedLoad> loads_;
};

}  // namespace trimpack::shipment
