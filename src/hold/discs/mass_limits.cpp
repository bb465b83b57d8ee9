#include "hold/discs/mass_limits.hpp"

#include "model/units.hpp"

namespace trimpack::discs {
namespace {

double share_in(const Zone& zone, const Box& box) {
  return std::max(std::min(box.high[0], zone.to) - std::max(box.low[0], zone.from), 0.0) / box.size(0);
}

/// Sums may pass a limit by this factor, which is rounding.
constexpr double leeway = 1 + 1e-9;

}  // namespace

MassLimits::MassLimits(const Instance& instance, const Layout& loaded)
    : instance_(instance), hold_(instance.problem.hold), in_zones_(hold_.zones.size()) {
  for (const Piece& piece : loaded) add(instance.box_of(piece), instance.kinds[piece.kind].mass);
}

bool MassLimits::admit(const Piece& piece) {
  const Box box = instance_.box_of(piece);
  const double mass = instance_.kinds[piece.kind].mass;
  if (!allow(box, mass)) return false;
  add(box, mass);
  return true;
}

double MassLimits::running_load_of(const Box& box, double mass) const {
  return mass / (box.size(0) * si_factor(instance_.problem.units.length));
}

bool MassLimits::allow(const Box& box, double mass) const {
  for (std::size_t n = 0; n < in_zones_.size(); ++n) {
    if (in_zones_[n] + mass * share_in(hold_.zones[n], box) > leeway * hold_.zones[n].max_mass) return false;
  }
  if (!hold_.max_running_load) return true;
  const double spare = leeway * *hold_.max_running_load - running_load_of(box, mass);
  return std::all_of(std::prev(running_loads_.upper_bound(box.low[0] + instance_.tolerance)),
                     running_loads_.lower_bound(box.high[0] - instance_.tolerance),
                     [&](const auto& stretch) { return stretch.second <= spare; });
}

void MassLimits::add(const Box& box, double mass) {
  for (std::size_t n = 0; n < in_zones_.size(); ++n) in_zones_[n] += mass * share_in(hold_.zones[n], box);
  if (!hold_.max_running_load) return;
  const auto split_at = [&](double x) {
    return running_loads_.emplace(x, std::prev(running_loads_.upper_bound(x))->second).first;
  };
  const auto end = split_at(box.high[0] - instance_.tolerance);
  for (auto stretch = split_at(box.low[0] + instance_.tolerance); stretch != end; ++stretch)
    stretch->second += running_load_of(box, mass);
}

}  // namespace trimpack::discs
