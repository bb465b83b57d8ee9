// Which ULD is on which position on each leg. What that costs, and how far it is from keeping every limit,
// are kept up as it changes.
#pragma once

#include <span>

#include "shipment/flight/airframe.hpp"

namespace trimpack::flight {

struct Uld {
  int type = 0;
  int legs = 1;
  double mass = 0;  ///< The mass of the ULD, with its tare.
};

/// A position for each leg.
using Route = std::vector<int>;

/// Two positions trade what they have, or lack, on some legs in a row.
struct Swap {
  int one = 0;
  int other = 0;
  int first_leg = 0;
  int end_leg = 0;
};

class Stowage {
 public:
  /// What the envelope and the best arm ask of the ULDs' moment about the empty aircraft's arm, on one leg.
  struct Trim {
    Interval window;
    double aim = 0;
    double cost = 0;   ///< The cost of each unit of moment off the aim.
    double gross = 0;  ///< The mass of the loaded aircraft, with its fuel.
  };

  /// The airframe must outlive the stowage.
  explicit Stowage(const Airframe& airframe);

  [[nodiscard]] const Airframe& airframe() const { return *airframe_; }
  [[nodiscard]] int size() const { return static_cast<int>(ulds_.size()); }
  [[nodiscard]] const Uld& uld(int number) const { return ulds_[number]; }
  [[nodiscard]] const Route& route(int number) const { return routes_[number]; }
  [[nodiscard]] const Trim& trim(int leg) const { return legs_[leg].trim; }
  /// Whether nothing is on it, or on one that it overlaps, on the first so many legs.
  [[nodiscard]] bool is_free(int position, int legs) const;

  /// Adds a ULD as the last one: on its route where that is vacant, and else where there is most room. Others
  /// may have to shift. Returns false if there are not enough positions for it, overlapping or not.
  bool add(Uld uld, std::span<const int> route = {});
  /// Removes a ULD, and gives its number to the last one.
  void remove(int number);
  void set_mass(int number, double mass);
  /// Whether each position takes what it would get.
  [[nodiscard]] bool allows(const Swap& swap) const;
  /// Applying the same swap again undoes it.
  void apply(const Swap& swap);

  /// The sum of all breaches, as a mass. Zero if it keeps every limit.
  [[nodiscard]] double excess() const;
  [[nodiscard]] double trim_cost() const;
  /// The sum over the legs of how far the aircraft is from its best arm, or the middle of its envelope.
  [[nodiscard]] double off_trim() const;
  /// Returns the mean over the legs of the side moment, as a share of the most that the ULDs could have.
  [[nodiscard]] double unevenness() const;
  [[nodiscard]] int moves() const { return moves_; }
  [[nodiscard]] double cost() const { return trim_cost() + moves_ * airframe_->aircraft->move_cost; }
  /// How much more one may weigh where it is, as far as the limits on masses go.
  [[nodiscard]] double headroom(int number) const;
  /// Names the largest breach, and its leg.
  [[nodiscard]] std::string binding_limit() const;

 private:
  struct OnLeg {
    std::vector<int> uld_on;     ///< The ULD on each position, or −1.
    std::vector<double> masses;  ///< The mass under each limit. The last is that of all ULDs.
    double moment = 0;
    double side_moment = 0;
    Trim trim;
    // Whether each position changes at the stop that ends this leg.
    std::vector<char> changes;
    std::vector<char> flies_on;
    std::vector<int> cleared_for;  ///< How many positions that change need it to be clear.
  };

  /// Onto a position with a sign of 1, and off it with −1.
  void weigh(int leg, int position, int number, int sign);
  void put(int leg, int position, int number);
  /// Counts the moves again, after what is on a position has changed on some legs.
  void recount_moves(int position, int first_leg, int end_leg);
  void retrim();
  /// A position for a type, made vacant by shifting others if need be. −1 if there is none.
  int vacate(int type, int leg, std::vector<char>& is_tried);
  [[nodiscard]] double room_on(int leg, int position) const;
  /// Returns how far a leg passes the limit on its side moment, as a mass.
  [[nodiscard]] double side_excess(const OnLeg& on) const;

  const Airframe* airframe_;
  std::vector<Uld> ulds_;
  std::vector<Route> routes_;
  std::vector<OnLeg> legs_;
  double mass_excess_ = 0;
  int clashes_ = 0;
  int moves_ = 0;
};

}  // namespace trimpack::flight
