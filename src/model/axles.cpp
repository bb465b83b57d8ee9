#include "model/axles.hpp"

#include "model/defaults.hpp"

namespace trimpack {
namespace {

/// A limit in the form per_mass·mass + per_moment·moment ≤ room.
struct HalfPlane {
  double per_mass = 0;
  double per_moment = 0;
  double room = 0;
  int axle = -1;  ///< This is −1 for an end of the hold.
  bool is_least_share = false;
};

template <class Visit>
void for_each_limit(const Hold& hold, const Visit& visit) {
  const std::vector<Axle>& axles = hold.axles;
  if (axles.empty()) return;
  double empty = 0;
  for (const Axle& axle : axles) empty += axle.empty;
  // Of a mass at x, the last axle bears (x − pivot) / span, and the others share the rest.
  const double pivot = hold.kingpin.value_or(axles[0].at);
  const double span = axles.back().at - pivot;
  const double on_second = (pivot - axles[0].at) / (axles[1].at - axles[0].at);
  for (int n = 0; n < std::ssize(axles); ++n) {
    const Axle& axle = axles[n];
    const bool is_last = n + 1 == std::ssize(axles);
    const double part = n == 0 ? 1 - on_second : on_second;
    const double per_mass = (is_last ? -pivot : part * axles.back().at) / span;
    const double per_moment = (is_last ? 1 : -part) / span;
    visit(HalfPlane{per_mass, per_moment, axle.max_mass - axle.empty, n, false});
    visit(HalfPlane{axle.min_share - per_mass, -per_moment, axle.empty - axle.min_share * empty, n, true});
  }
}

}  // namespace

std::string AxleMargin::name(const Hold& hold) const {
  return (is_least_share ? "the least share of axle " : "the mass limit of axle ") + hold.axles[axle].id;
}

AxleMargin tightest_axle(const Hold& hold, double mass, double moment) {
  AxleMargin tightest;
  for_each_limit(hold, [&](const HalfPlane& limit) {
    const double spare = limit.room - limit.per_mass * mass - limit.per_moment * moment;
    if (spare < tightest.spare) tightest = {spare, limit.axle, limit.is_least_share};
  });
  return tightest;
}

Interval axle_window(const Hold& hold, double mass) {
  Interval window;
  for_each_limit(hold, [&](const HalfPlane& limit) {
    const double room = limit.room - limit.per_mass * mass;
    const double slope = limit.per_moment * mass;
    if (slope > 0) window.intersect({.high = room / slope});
    if (slope < 0) window.intersect({.low = room / slope});
    if (slope == 0 && room < 0) window.intersect({hold.max[0], value_or(hold.min, 0, 0)});
  });
  return window;
}

AxlePayload axle_payload(const Hold& hold) {
  std::vector<HalfPlane> limits{{-hold.max[0], 1, 0}, {value_or(hold.min, 0, 0), -1, 0}};
  for_each_limit(hold, [&](const HalfPlane& limit) { limits.push_back(limit); });
  AxlePayload payload;
  // A limit that wants the cargo further forward and one that wants it further back add up to one on mass.
  for (const HalfPlane& forward : limits) {
    for (const HalfPlane& back : limits) {
      if (forward.per_moment < 0 || back.per_moment >= 0) continue;
      const double ratio = -forward.per_moment / back.per_moment;
      const double per_mass = forward.per_mass + ratio * back.per_mass;
      const double mass = per_mass > 0 ? (forward.room + ratio * back.room) / per_mass : infinity;
      const HalfPlane& named = forward.axle >= 0 ? forward : back;
      if (mass < payload.mass) payload = {std::max(mass, 0.0), {0, named.axle, named.is_least_share}};
    }
  }
  return payload;
}

}  // namespace trimpack
