#include <fmt/format.h>

#include <unordered_map>

#include "io/plan_io.hpp"
#include "io/text.hpp"
#include "model/defaults.hpp"
#include "model/names.hpp"

namespace trimpack::io {
namespace {

/// An apostrophe makes a spreadsheet take a would-be formula as text.
std::string text_cell(const std::string& text) {
  const bool risky = trimmed(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  const std::string safe = risky ? "'" + text : text;
  return safe.find_first_of(",;\"\t\r\n") == std::string::npos ? safe
                                                               : '"' + replaced(safe, "\"", "\"\"") + '"';
}

}  // namespace

std::string plan_to_csv(const Problem& problem, const Plan& plan) {
  const int dims = dimensions(problem);
  std::unordered_map<std::string_view, std::string> mass_cell;
  for (const Item& item : problem.items) mass_cell[item.id] = item.mass ? fmt::format("{}", *item.mass) : "";

  // The byte-order mark is what makes Excel read UTF-8.
  std::string csv = plan.cost ? "\uFEFFload,hold,order,id" : "\uFEFForder,id";
  for (const char* what : {"center", "size"}) {
    for (int k = 0; k < dims; ++k)
      csv += fmt::format(",{} {} ({})", what, axis_name(k), name_of(problem.units.length));
  }
  csv += fmt::format(",mass ({}),count,status", name_of(problem.units.mass));
  const std::size_t legs = is_flight(problem) ? legs_of(*problem.aircraft).size() : 0;
  for (std::size_t leg = 0; leg < legs; ++leg) csv += fmt::format(",position on leg {}", leg + 1);
  const bool has_axes = has_cylinders(plan);
  csv += has_axes ? ",axis\r\n" : "\r\n";
  const auto position_cells = [&](std::vector<std::string> positions) {
    positions.resize(legs);
    std::string cells;
    for (const std::string& position : positions) cells += "," + text_cell(position);
    return cells;
  };
  const auto ending = [&](std::optional<int> axis) {
    return std::string(has_axes ? "," : "") + (axis ? std::string{axis_name(*axis)} : "") + "\r\n";
  };
  const auto add_rows = [&](const std::string& first_cells, const std::vector<Placement>& placements,
                            const std::string& last_cells) {
    for (int order = 0; const Placement& piece : placements) {
      csv += fmt::format("{}{},{},{},{},{},1,loaded{}", first_cells, ++order, text_cell(piece.id),
                         fmt::join(piece.center, ","), fmt::join(piece.size, ","), mass_cell[piece.id],
                         last_cells + ending(piece.axis));
    }
  };
  add_rows("", plan.placements, position_cells({}));
  for (int number = 0; const LoadedHold& load : plan.loads)
    add_rows(fmt::format("{},{},", ++number, text_cell(load.hold)), load.placements,
             position_cells(load.positions));
  for (const Unplaced& left : plan.unplaced) {
    csv += fmt::format("{},{},{}{},{},{}{}", plan.cost ? ",," : "", text_cell(left.id),
                       std::string(2UL * dims, ','), mass_cell[left.id], left.count,
                       text_cell("left out: " + left.reason), position_cells({}) + ending({}));
  }
  return csv;
}

}  // namespace trimpack::io
