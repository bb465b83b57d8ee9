#include "shipment/flight/exact.hpp"

#include "mip/linear_program.hpp"

namespace trimpack::flight {
namespace {

using mip::LinearProgram;

/// A column says whether a ULD is on a position on a leg. Masses are in heaviest ULDs, and arms in levers.
class PositionProgram {
 public:
  explicit PositionProgram(const Stowage& stowage) : stowage_(stowage), airframe_(stowage.airframe()) {
    for (int number = 0; number < stowage.size(); ++number)
      mass_unit_ = std::max(mass_unit_, stowage.uld(number).mass);
    for (int leg = 0; leg < airframe_.legs(); ++leg) {
      add_choices(leg);
      add_limits(leg);
      add_trim(leg);
      if (airframe_.max_side_moment < infinity) add_sides(leg);
    }
    for (int leg = 0; leg + 1 < airframe_.legs() && airframe_.aircraft->move_cost > 0; ++leg) add_moves(leg);
  }

  LinearProgram::Solution solve(double cutoff, int most_nodes, const Stop& stop) {
    LinearProgram program(rows_);
    for (LinearProgram::Column& column : columns_) program.add(std::move(column));
    return program.solve(cutoff, most_nodes, stop);
  }

  [[nodiscard]] Stowage stowage_of(const std::vector<double>& values) const {
    std::vector<Route> routes(stowage_.size());
    for (const Choices& choices : legs_) {
      for (const auto& [number, position, column] : choices) {
        if (values[column] > 0.5) routes[number].push_back(position);
      }
    }
    Stowage chosen(airframe_);
    for (int number = 0; number < stowage_.size(); ++number) chosen.add(stowage_.uld(number), routes[number]);
    return chosen;
  }

 private:
  struct Choice {
    int number;
    int position;
    int column;
  };
  using Choices = std::vector<Choice>;

  int new_row(const Interval& limits) {
    rows_.push_back(limits);
    return static_cast<int>(rows_.size()) - 1;
  }
  int new_column(LinearProgram::Column column) {
    columns_.push_back(std::move(column));
    return static_cast<int>(columns_.size()) - 1;
  }
  template <class Factor>
  void add_terms(int row, int leg, const Factor& factor_of) {
    for (const Choice& choice : legs_[leg]) {
      if (const double factor = factor_of(choice); factor != 0)
        columns_[choice.column].terms.push_back({row, factor});
    }
  }
  [[nodiscard]] double mass_of(const Choice& choice) const {
    return stowage_.uld(choice.number).mass / mass_unit_;
  }

  void add_choices(int leg) {
    Choices& choices = legs_.emplace_back();
    for (int number = 0; number < stowage_.size(); ++number) {
      const Uld& uld = stowage_.uld(number);
      if (leg >= uld.legs) continue;
      const int row = new_row({1, 1});
      for (const int position : airframe_.stations_for[uld.type]) {
        if (uld.mass <= airframe_.stations[position].max_mass)
          choices.push_back(
              {number, position, new_column({.most = 1, .is_whole = true, .terms = {{row, 1}}})});
      }
    }
  }

  void add_limits(int leg) {
    const auto allow_one_on = [&](int one, int other) {
      add_terms(new_row({.high = 1}), leg,
                [&](const Choice& choice) { return choice.position == one || choice.position == other; });
    };
    for (int position = 0; position < airframe_.positions(); ++position) {
      const std::vector<int>& overlaps = airframe_.stations[position].overlaps;
      if (overlaps.empty()) allow_one_on(position, position);
      for (const int other : overlaps) {
        if (other > position) allow_one_on(position, other);
      }
    }
    for (int limit = 0; limit < std::ssize(airframe_.limits[leg]); ++limit) {
      add_terms(new_row({.high = airframe_.limits[leg][limit] / mass_unit_}), leg, [&](const Choice& choice) {
        return std::ranges::binary_search(airframe_.stations[choice.position].limits, limit) ? mass_of(choice)
                                                                                             : 0;
      });
    }
  }

  void add_trim(int leg) {
    const Stowage::Trim& trim = stowage_.trim(leg);
    const double unit = mass_unit_ * airframe_.lever;
    const int window = new_row({trim.window.low / unit, trim.window.high / unit});
    const int aim = new_row({trim.aim / unit, trim.aim / unit});
    for (const int row : {window, aim}) {
      add_terms(row, leg, [&](const Choice& choice) {
        return mass_of(choice) * (airframe_.stations[choice.position].arm - airframe_.aircraft->empty.arm) /
               airframe_.lever;
      });
    }
    for (const double side : {1.0, -1.0}) new_column({.cost = trim.cost * unit, .terms = {{aim, side}}});
  }

  void add_sides(int leg) {
    const double most = airframe_.max_side_moment / mass_unit_ / airframe_.side_lever;
    add_terms(new_row({-most, most}), leg, [&](const Choice& choice) {
      return mass_of(choice) * airframe_.stations[choice.position].side_arm / airframe_.side_lever;
    });
  }

  /// A position is cleared if any ULD comes or goes, or if it blocks one that is cleared. That is a move if
  /// its ULD flies on.
  void add_moves(int leg) {
    const int first = static_cast<int>(columns_.size());
    columns_.resize(columns_.size() + airframe_.stations.size(), {.most = 1});
    const auto at_most_cleared = [&](int position, double slack) {
      const int row = new_row({.high = slack});
      columns_[first + position].terms.push_back({row, -1});
      return row;
    };
    for (const Choice& choice : legs_[leg]) {
      const auto is_same = [&](const Choice& other) {
        return other.number == choice.number && other.position == choice.position;
      };
      for (const double sign : {1.0, -1.0}) {
        const int row = at_most_cleared(choice.position, 0);
        columns_[choice.column].terms.push_back({row, sign});
        add_terms(row, leg + 1, [&](const Choice& other) { return is_same(other) ? -sign : 0; });
      }
    }
    for (int position = 0; position < airframe_.positions(); ++position) {
      for (const int blocker : std::span(airframe_.stations[position].blockers).subspan(1))
        columns_[first + position].terms.push_back({at_most_cleared(blocker, 0), 1});
      const int row = new_row({.high = 1});
      columns_[first + position].terms.push_back({row, 1});
      add_terms(row, leg, [&](const Choice& choice) {
        return choice.position == position && stowage_.uld(choice.number).legs > leg + 1;
      });
      new_column({.cost = airframe_.aircraft->move_cost, .most = 1, .terms = {{row, -1}}});
    }
  }

  const Stowage& stowage_;
  const Airframe& airframe_;
  double mass_unit_ = airframe_.grain;
  std::vector<Choices> legs_;
  std::vector<Interval> rows_;
  std::vector<LinearProgram::Column> columns_;
};

}  // namespace

bool suits_a_program(const Stowage& stowage) {
  constexpr std::size_t most_choices = 200;
  constexpr int most_positions = 100;
  std::size_t choices = 0;
  for (int number = 0; number < stowage.size(); ++number)
    choices += stowage.uld(number).legs * stowage.airframe().stations_for[stowage.uld(number).type].size();
  return choices > 0 && choices <= most_choices && stowage.airframe().positions() <= most_positions;
}

bool place_exactly(Stowage& stowage, int most_nodes, const Stop& stop) {
  constexpr double least_gain = 1e-7;
  const auto cutoff = [&] { return stowage.excess() > 0 ? infinity : (1 - least_gain) * stowage.cost(); };
  PositionProgram program(stowage);
  const LinearProgram::Solution solution = program.solve(cutoff(), most_nodes, stop);
  if (!solution.values.empty()) {
    // Cbc's tolerances are wider than ours, so its solution is checked again.
    Stowage chosen = program.stowage_of(solution.values);
    if (chosen.excess() == 0 && chosen.cost() < cutoff()) stowage = std::move(chosen);
  }
  return solution.bound >= cutoff();
}

}  // namespace trimpack::flight
