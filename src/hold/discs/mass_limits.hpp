// Keeps the zones and the running load of a hold while pieces are added one by one.
#pragma once

#include <map>

#include "model/instance.hpp"

namespace trimpack::discs {

class MassLimits {
 public:
  /// Begins with some pieces that keep the limits.
  MassLimits(const Instance& instance, const Layout& loaded);

  /// Adds a piece if the limits allow it, and returns whether they do.
  bool admit(const Piece& piece);

 private:
  [[nodiscard]] bool allow(const Box& box, double mass) const;
  void add(const Box& box, double mass);
  [[nodiscard]] double running_load_of(const Box& box, double mass) const;

  const Instance& instance_;
  const Hold& hold_;
  std::vector<double> in_zones_;
  std::map<double, double> running_loads_{{-infinity, 0}};  ///< Each load holds from its x up to the next.
};

}  // namespace trimpack::discs
