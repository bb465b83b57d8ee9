#include "io/manifest/reconcile.hpp"

#include <fmt/format.h>

#include "io/manifest/running_sums.hpp"
#include "io/manifest/second_copy.hpp"

namespace trimpack::io {
namespace {

class Reconciler {
 public:
  Reconciler(std::vector<Entry>& entries, const std::vector<Section>& sections, const Figures& figures,
             const ReadOptions& options)
      : entries_(entries),
        sections_(sections),
        units_(figures.units()),
        options_(options),
        totals_(totals_stated_in(sections, figures)) {}

  Reconciliation reconcile() && {
    if (options_.repeated_rows != "load") {
      if (auto found =
              drop_second_copy(entries_, sections_, totals_, units_, options_.repeated_rows == "skip"))
        warn(std::move(*found));
    }
    settle_quantities();
    settle_masses();
    compare_totals();
    compare_volumes();
    return std::move(result_);
  }

 private:
  [[nodiscard]] RunningSums sums() const { return {entries_, totals_, units_}; }
  void warn(std::string text) { result_.warnings.push_back(std::move(text)); }

  /// Whether the totals of a kind are those of the rows taken once each, and not those of all their pieces.
  [[nodiscard]] bool counts_rows_once(Summed of) const {
    const RunningSums running = sums();
    int plain = 0;
    int whole = 0;
    for (const Total& total : totals_) {
      if (total.of != of || total.is_thoughtless) continue;
      plain += running.confirms(total, true) ? 1 : 0;
      whole += running.confirms(total, false) ? 1 : 0;
    }
    return plain > whole;
  }

  /// A quantity beside the number of a package may be that of the goods in it.
  void settle_quantities() {
    const Section& section = sections_.front();
    const auto numbers = std::ranges::find(section.header.columns, Numbering::perhaps, &Column::numbering);
    if (numbers == section.header.columns.end() || !section.has(Field::count)) return;
    const std::string quantity = excerpt(section.columns.at(Field::count).name);
    const bool has_plain_mass = is_open(section) && counts_rows_once(Summed::mass);
    if (sections_.size() > 1 || (!counts_rows_once(Summed::pieces) && !has_plain_mass)) {
      return warn(
          fmt::format("{} was read as a number of packages; if it is that of the goods in the one that {} "
                      "numbers, leave it out with --ignore-column",
                      quantity, excerpt(numbers->name)));
    }
    const RunningSums of_goods = sums();
    std::erase_if(totals_, [&](const Total& total) {
      return total.of == Summed::pieces && of_goods.confirms(total, false);
    });
    for (Entry& entry : entries_) {
      if (section.has(Field::line_mass))
        entry.item.mass = tidy(entry.item.mass.value_or(0) * entry.item.count);
      entry.item.count = 1;
    }
    warn(
        fmt::format("by the total, {} is the quantity in each package, and each row is one package; --column "
                    "count=HEADER makes it the count",
                    quantity));
  }

  /// Whether neither a title nor a flag says what a section's masses are of.
  [[nodiscard]] bool is_open(const Section& section) const {
    const auto is_line_mass = [](const Column& column) { return column.title.field == Field::line_mass; };
    return options_.mass_per.empty() && section.has(Field::mass) &&
           std::ranges::none_of(section.header.columns, is_line_mass) &&
           !read_title(section.columns.at(Field::mass).name)
                .meanings.has_any({Meaning::piece, Meaning::package, Meaning::pallet, Meaning::product});
  }

  void settle_masses() {
    // A total that adds up the masses of single pieces by mistake would make them lighter than any cargo is.
    constexpr double lightest_density = 5;
    const auto is_open_section = [&](const Section& section) { return is_open(section); };
    if (!std::ranges::all_of(sections_, is_open_section) || !counts_rows_once(Summed::mass)) return;
    double mass = 0;
    for (const Entry& entry : entries_) mass += figure_of(entry.item, Summed::mass, units_);
    if (mass < lightest_density * sums().up_to(entries_.size(), Summed::volume)) return;
    for (Entry& entry : entries_) entry.item.mass = tidy(entry.item.mass.value_or(0) / entry.item.count);
    result_.has_masses_of_lines = true;
    warn(fmt::format(
        "by the total, {} is the mass of the whole line; give --mass-per piece if it is that of one",
        excerpt(sections_.front().columns.at(Field::mass).name)));
  }

  void compare_totals() {
    constexpr std::size_t most_warnings = 10;
    const RunningSums running = sums();
    std::set<Summed> differing;
    for (const Total& total : totals_) {
      if (running.confirms(total, false) || (total.may_be_plain_sum && running.confirms(total, true)))
        continue;
      differing.insert(total.of);
      const double expected = running.expected(total);
      const std::string read = total.of == Summed::pieces ? fmt::format("{} pieces", expected)
                               : total.of == Summed::mass ? fmt::format("{:.6g} kg", expected)
                                                          : fmt::format("{:.4g} m³", expected);
      if (result_.warnings.size() < most_warnings)
        warn(fmt::format("line {}: the total is {}, but the cargo as it was read has {}", total.line,
                         excerpt(total.text), read));
    }
    result_.differences += static_cast<int>(differing.size());
  }

  /// A column of volumes is a check on the unit of the sizes.
  void compare_volumes() {
    constexpr std::size_t sample = 200;
    int lead = 0;
    for (const auto& [item, section, row] : std::span(entries_).first(std::min(entries_.size(), sample))) {
      const std::optional<Total> stated = volume_stated_in(*section, *row);
      const double volume = figure_of(item, Summed::volume, units_);
      if (stated) lead += stated->agrees_with(volume) || stated->agrees_with(volume * item.count) ? 1 : -1;
    }
    if (lead >= 0) return;
    ++result_.differences;
    warn("most rows state another volume than their sizes give; check the unit of the sizes, and the counts");
  }

  std::vector<Entry>& entries_;
  const std::vector<Section>& sections_;
  Units units_;
  const ReadOptions& options_;
  std::vector<Total> totals_;
  Reconciliation result_;
};

}  // namespace

Reconciliation reconcile(std::vector<Entry>& entries, const std::vector<Section>& sections,
                         const Figures& figures, const ReadOptions& options) {
  return Reconciler(entries, sections, figures, options).reconcile();
}

}  // namespace trimpack::io
