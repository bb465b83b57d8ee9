#include "report/shares.hpp"

#include "io/files.hpp"
#include "io/problem_json.hpp"
#include "model/defaults.hpp"

namespace trimpack::report {
namespace {

using stats::Json;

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
    if (key == "quantiles" || key == "target" || key == "from" || key == "to" || key == "median_interval" ||
        key == "median_difference_interval") {
      scale(figure, factor);
    } else if (key == "best_so_far") {
      for (Json& point : figure) scale(point[1], factor);
    } else if (figure.is_structured()) {
      scale_measures(figure, factor);
    }
  }
}

}  // namespace

Json with_shares(Json figures, const stats::Run& run) {
  if (figures["measure"] != "value") return figures;
  const Problem problem = io::at_place(run.name, [&] { return io::problem_from_json(run.header.problem); });
  double cargo = 0;
  for (const Item& item : problem.items)
    cargo += item.penalty ? 0 : item.count * item.value.value_or(volume_of(item));
  if (cargo <= 0) return figures;
  scale_measures(figures, 100 / cargo);
  figures["measure"] = "% of the cargo";
  return figures;
}

}  // namespace trimpack::report
