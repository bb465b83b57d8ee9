// A flight's aircraft as the search sees it: positions and types by number, and each limit where it applies.
#pragma once

#include "model/defaults.hpp"

namespace trimpack::flight {

struct Station {
  double arm = 0;
  double side_arm = 0;
  double max_mass = infinity;
  std::vector<char> takes;    ///< Whether the position takes each type of ULD.
  std::vector<int> blockers;  ///< Itself, and all that have to be clear to reach it.
  std::vector<int> overlaps;
  std::vector<int> limits;  ///< The limits on mass that the position counts towards.
};

struct Airframe {
  /// The problem must be a valid flight, and outlive this.
  explicit Airframe(const Problem& problem);

  /// Returns the airframe to build ULDs against, which has only the limits on mass of the first leg. All ULDs
  /// are aboard on that leg, and half a load says nothing about the trim of the whole.
  [[nodiscard]] Airframe with_first_masses_only() const;

  [[nodiscard]] int legs() const { return static_cast<int>(limits.size()); }
  [[nodiscard]] int positions() const { return static_cast<int>(stations.size()); }
  [[nodiscard]] int position_named(const std::string& id) const;
  /// Down to where sums of masses are exact, so that they can be kept up for any number of changes.
  [[nodiscard]] double rounded(double mass) const;
  /// The most that any ULD of a type may weigh, with its tare.
  [[nodiscard]] double heaviest(int type) const;
  /// Returns the most that all ULDs together may weigh on the first leg.
  [[nodiscard]] double payload() const;

  const Aircraft* aircraft;
  std::vector<Leg> flown;
  std::vector<Station> stations;
  std::vector<std::vector<int>> stations_for;  ///< The positions that take each type.
  /// The limits on mass for each leg: the aircraft's own, and then what the end of the envelope leaves for
  /// all ULDs.
  std::vector<std::vector<double>> limits;
  double lever = 1;       ///< About how far a ULD goes when the trim is changed.
  double side_lever = 0;  ///< The longest side arm.
  double max_side_moment = infinity;
  double grain = 0;  ///< Masses are rounded to multiples of this.
  bool is_trimmed = true;
};

}  // namespace trimpack::flight
