#include "report/shares.hpp"

#include "io/files.hpp"
#include "io/problem_json.hpp"
#include "model/defaults.hpp"

namespace trimpack::report {
namespace {

using stats::Json;

constexpr std::array keys_of_measures{
    "quantiles", "target", "from", "to", "median_interval", "median_difference_interval", "quality", "gain"};

void scale(Json& numbers, double factor) {
  if (numbers.is_number()) {
    numbers = factor * numbers.get<double>();
  } else if (numbers.is_structured()) {
    for (Json& number : numbers) scale(number, factor);
  }
}

/// Wherever a figure is in the unit of the measure.
void scale_measures(Json& figures, double factor) {
  for (const auto& [key, figure] : figures.items()) {
    if (std::ranges::count(keys_of_measures, key) > 0) {
      scale(figure, factor);
    } else if (key == "best_so_far") {
      for (Json& point : figure) scale(point[1], factor);
    } else if (key == "forecast") {
      for (Json& row : figure) {
        for (const char* column : {"best", "low", "high"}) scale(row[column], factor);
      }
    } else if (figure.is_structured()) {
      scale_measures(figure, factor);
    }
  }
}

}  // namespace

Json with_shares(Json figures, const stats::Run& run) {
  if (figures["measure"] != "value") return figures;
  const Problem problem = io::at_place(run.name, [&] { return io::problem_from_json(run.header.problem); });
  const double cargo = value_of_cargo(problem);
  if (cargo <= 0) return figures;
  scale_measures(figures, 100 / cargo);
  figures["measure"] = "% of the cargo";
  return figures;
}

}  // namespace trimpack::report
