#include "io/suggest/plausibility.hpp"

#include <cmath>

#include "io/manifest/running_sums.hpp"
#include "model/defaults.hpp"

namespace trimpack::io {
namespace {

/// A figure whose logarithm is spread normally about that of a usual value.
struct Usual {
  double value;
  double spread;

  [[nodiscard]] double oddness_of(std::vector<double> figures) const {
    // One wild figure must not outweigh all else.
    constexpr double most = 8;
    const auto middle = figures.begin() + std::ssize(figures) / 2;
    std::ranges::nth_element(figures, middle);
    return std::min(std::pow(std::log(*middle / value) / spread, 2) / 2, most);
  }
};

/// Most pieces are between a shoe box and a pallet, in metres.
constexpr Usual usual_edge{0.55, 0.65};
/// Most cargo is between furniture and bagged goods, in kg/m³.
constexpr Usual usual_density{250, 1.1};

Vector sorted(Vector edges) {
  std::ranges::sort(edges);
  return edges;
}

bool suits(const Item& item, const Hold& hold) {
  Vector room = hold.max;
  for (std::size_t k = 0; k < hold.min.size(); ++k) room[k] -= hold.min[k];
  return std::ranges::equal(sorted(item.size), sorted(room), std::less_equal<>()) &&
         item.mass.value_or(0) <= hold.max_mass.value_or(infinity);
}

double share_unfit(const Problem& problem) {
  const auto is_unfit = [&](const Item& item) {
    const auto takes_it = [&](const HoldType& type) { return suits(item, type.hold); };
    return is_shipment(problem) ? std::ranges::none_of(problem.holds, takes_it)
                                : !problem.hold.max.empty() && !suits(item, problem.hold);
  };
  return static_cast<double>(std::ranges::count_if(problem.items, is_unfit)) /
         static_cast<double>(problem.items.size());
}

}  // namespace

double oddness_of(const Manifest& manifest) {
  // This is the mean oddness of a density, so that a reading gains nothing by having no masses.
  constexpr double unknown_density = 0.7;
  constexpr double all_unfit = 8;
  constexpr double against_a_total = 5;
  constexpr double inches_with_kilograms = 2.5;
  constexpr double metres_with_pounds = 4;
  const Problem& problem = manifest.problem;
  const Units& units = problem.units;
  std::vector<double> edges;
  std::vector<double> densities;
  for (const Item& item : problem.items) {
    const double volume = figure_of(item, Summed::volume, units);
    edges.push_back(std::cbrt(volume));
    if (item.mass > 0.0) densities.push_back(figure_of(item, Summed::mass, units) / volume);
  }
  const bool is_imperial = units.length == LengthUnit::in || units.length == LengthUnit::ft;
  const bool mixes_systems = !densities.empty() && is_imperial != (units.mass == MassUnit::lb);
  return usual_edge.oddness_of(edges) +
         (densities.empty() ? unknown_density : usual_density.oddness_of(densities)) +
         all_unfit * share_unfit(problem) + against_a_total * manifest.differences +
         (!mixes_systems ? 0
          : is_imperial  ? inches_with_kilograms
                         : metres_with_pounds);
}

}  // namespace trimpack::io
