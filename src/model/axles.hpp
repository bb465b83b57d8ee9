// What the axles of a vehicle ask of its cargo, as the search sees it. Each axle's load is linear in the
// cargo's mass and in its moment along the hold, so the limits leave a window for the centre of gravity.
#pragma once

#include <string>

#include "model/geometry.hpp"
#include "trimpack/problem.hpp"

namespace trimpack {

/// One limit of one axle, and the mass by which some cargo keeps it. That is negative for a breach.
struct AxleMargin {
  double spare = infinity;
  int axle = 0;
  bool is_least_share = false;

  /// Names the limit, as in "the mass limit of axle drive".
  [[nodiscard]] std::string name(const Hold& hold) const;
};

/// Returns the limit that cargo of this mass and moment comes nearest to, or breaks most.
AxleMargin tightest_axle(const Hold& hold, double mass, double moment);

/// Returns where along the hold the centre of gravity of cargo with this mass may be. That may be nowhere.
Interval axle_window(const Hold& hold, double mass);

struct AxlePayload {
  double mass = infinity;
  AxleMargin limit;  ///< A limit that any heavier cargo breaks, where it keeps the others.
};

/// Returns the most cargo for which any place in the hold keeps all limits of the axles.
AxlePayload axle_payload(const Hold& hold);

}  // namespace trimpack
