#include <fmt/format.h>

#include "io/plan_io.hpp"
#include "io/remarks.hpp"
#include "io/workbook/writer.hpp"
#include "model/defaults.hpp"
#include "model/names.hpp"
#include "model/shipment.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

Value cell_of(const std::optional<double>& number) { return number ? Value(tidy(*number)) : Value(); }

class PlanSheets {
 public:
  PlanSheets(const Problem& problem, const Plan& plan)
      : problem_(problem), plan_(plan), directory_(problem), remarks_(problem) {
    if (!plan.cost) loads_ = {{"", plan.placements, plan.objective, plan.center_of_gravity, plan.extent}};
  }

  [[nodiscard]] std::vector<SheetToWrite> all() const {
    std::vector sheets{summary()};
    for (std::size_t n = 0; n < loads_.size(); ++n) sheets.push_back(load_sheet(n));
    sheets.push_back(left_behind());
    return sheets;
  }

 private:
  [[nodiscard]] std::string as_length(std::string_view title) const {
    return fmt::format("{} ({})", title, name_of(problem_.units.length));
  }
  [[nodiscard]] std::string as_mass(std::string_view title) const {
    return fmt::format("{} ({})", title, name_of(problem_.units.mass));
  }
  [[nodiscard]] std::string name_of_load(std::size_t n) const {
    return plan_.cost ? fmt::format("{}. {}", n + 1, loads_[n].hold) : "Load";
  }
  [[nodiscard]] const Hold& hold_of(const LoadedHold& load) const {
    return plan_.cost ? directory_.type(load.hold)->hold : problem_.hold;
  }

  [[nodiscard]] SheetToWrite summary() const {
    SheetToWrite sheet{
        "Summary",
        {fmt::format("{} of {} pieces are loaded", pieces_placed(plan_), piece_count(problem_)),
         fmt::format("The {} is {:.9g}.", plan_.cost ? "cost" : "objective", plan_.objective),
         "This is a planning aid. It does not replace approved weight-and-balance data."},
        {"Hold", "Pieces", as_mass("Cargo"), as_mass("Payload"), "Fill (%)"}};
    sheet.notes.insert(sheet.notes.end(), plan_.warnings.begin(), plan_.warnings.end());
    for (int k = 0; k < dimensions(problem_); ++k)
      sheet.header.push_back(as_length(fmt::format("Centre of gravity {}", axis_name(k))));
    for (std::size_t leg = 0; is_flight(problem_) && leg < legs_of(*problem_.aircraft).size(); ++leg)
      sheet.header.push_back(fmt::format("Position on leg {}", leg + 1));
    for (std::size_t n = 0; n < loads_.size(); ++n) sheet.rows.push_back(summary_row(n));
    return sheet;
  }

  [[nodiscard]] std::vector<Value> summary_row(std::size_t n) const {
    const LoadedHold& load = loads_[n];
    const Hold& hold = hold_of(load);
    double mass = 0;
    double fill = 0;
    for (const Item* item : directory_.item_of_each(load.placements)) {
      mass += item->mass.value_or(0);
      fill += 100 * volume_of(*item);
    }
    for (int k = 0; k < dimensions(problem_); ++k) fill /= hold.max[k] - value_or(hold.min, k, 0);
    std::vector<Value> row{name_of_load(n), static_cast<double>(load.placements.size()),
                           has_masses(problem_) ? cell_of(mass) : Value(), cell_of(hold.max_mass),
                           std::round(10 * fill) / 10};
    for (const double coordinate : load.center_of_gravity) row.emplace_back(as_measured(coordinate));
    row.insert(row.end(), load.positions.begin(), load.positions.end());
    return row;
  }

  /// Rounds a length to what a tape can measure, which is a tenth of a millimetre or less.
  [[nodiscard]] double as_measured(double length) const {
    const double steps = std::pow(10.0, std::ceil(std::log10(si_factor(problem_.units.length)) - 1e-9) + 4);
    return std::round(length * steps) / steps + 0.0;
  }

  /// The paper's models have no door and no floor, so there a place is the piece's centre.
  [[nodiscard]] Vector place_of(const Hold& hold, const Placement& piece) const {
    if (problem_.model != Model::load) return piece.center;
    const bool is_reversed = enters_at_min_x(hold);
    Vector place;
    for (int k = 0; k < 3; ++k) {
      const double to_center =
          is_reversed && k < 2 ? hold.max[k] - piece.center[k] : piece.center[k] - value_or(hold.min, k, 0);
      place.push_back(as_measured(to_center - piece.size[k] / 2));
    }
    return place;
  }

  [[nodiscard]] SheetToWrite load_sheet(std::size_t n) const {
    SheetToWrite sheet{name_of_load(n), {name_of_load(n) + ", in loading order"}, {"No.", "Id"}};
    if (problem_.model == Model::load) {
      sheet.notes.emplace_back(
          "Distances are to the nearest side of each piece. Left is as seen from the door.");
      for (const char* title :
           {"From the far end", "From the left wall", "Above the floor", "Along", "Across", "Height"})
        sheet.header.push_back(as_length(title));
    } else {
      for (const char* what : {"Centre", "Size"}) {
        for (int k = 0; k < dimensions(problem_); ++k)
          sheet.header.push_back(as_length(fmt::format("{} {}", what, axis_name(k))));
      }
    }
    sheet.header.insert(sheet.header.end(), {as_mass("Mass"), as_mass("Running total"), "Stop", "Remarks"});
    double total = 0;
    for (const Placement& piece : loads_[n].placements) {
      const Item& item = *directory_.item(piece.id);
      const Vector place = place_of(hold_of(loads_[n]), piece);
      std::vector<Value> row{static_cast<double>(sheet.rows.size() + 1), piece.id};
      row.insert(row.end(), place.begin(), place.end());
      row.insert(row.end(), piece.size.begin(), piece.size.end());
      total += item.mass.value_or(0);
      row.insert(row.end(), {cell_of(item.mass), item.mass ? cell_of(total) : Value(), cell_of(item.stop),
                             remarks_.on(item, piece)});
      sheet.rows.push_back(std::move(row));
    }
    return sheet;
  }

  [[nodiscard]] SheetToWrite left_behind() const {
    SheetToWrite sheet{"Left behind",
                       {plan_.complete() ? "Nothing stays behind" : "What stays behind"},
                       {"Id", "Count", as_mass("Mass of one"), "Reason"}};
    for (const auto& [id, count, reason] : plan_.unplaced)
      sheet.rows.push_back({id, static_cast<double>(count), cell_of(directory_.item(id)->mass), reason});
    return sheet;
  }

  const Problem& problem_;
  const Plan& plan_;
  Directory directory_;
  Remarks remarks_;
  std::vector<LoadedHold> loads_ = plan_.loads;
};

}  // namespace

std::string plan_to_xlsx(const Problem& problem, const Plan& plan) {
  // A crew loads from this file, and its sheets rely on the plan being one for this problem.
  if (const Verdict verdict = verify(problem, plan); !verdict.valid())
    throw std::runtime_error("the plan is not valid: " + verdict.faults.front());
  return write_workbook(PlanSheets(problem, plan).all());
}

}  // namespace trimpack::io
