#include "io/manifest/apply_remarks.hpp"

#include <fmt/format.h>

#include "io/manifest/remarks.hpp"

namespace trimpack::io {
namespace {

/// More remarks with rules than this are no longer named one by one.
constexpr std::size_t most_remarks_named = 10;

/// A row's own cell says more than a remark for many rows.
RemarkedRules left_open_by(const Entry& entry, RemarkedRules rules) {
  const auto is_blank = [&](std::initializer_list<Field> fields) {
    return std::ranges::all_of(
        fields, [&](Field field) { return entry.section->cell(*entry.row, field) == nullptr; });
  };
  rules.is_not_stackable = rules.is_not_stackable && is_blank({Field::stackable, Field::not_stackable});
  rules.is_floor_only = rules.is_floor_only && is_blank({Field::floor_only, Field::stacks_on_others});
  rules.is_fragile = rules.is_fragile && is_blank({Field::fragile});
  rules.stays_upright =
      rules.stays_upright && is_blank({Field::rotation, Field::this_side_up, Field::tiltable});
  rules.keeps_its_turn =
      rules.keeps_its_turn && is_blank({Field::rotation, Field::rotatable, Field::orientation_locked});
  return rules;
}

bool has_star(const Entry& entry) {
  return std::ranges::any_of(entry.row->cells, [](const Cell& cell) {
    return cell.text.starts_with('*') || cell.text.ends_with('*');
  });
}

class RemarkApplier {
 public:
  RemarkApplier(std::vector<Entry>& entries, Warnings& lesser) : entries_(entries), lesser_(lesser) {}

  Warnings apply(const std::vector<Section>& sections) && {
    for (const Section& section : sections) {
      for (auto remark = section.remarks.begin(); remark != section.remarks.end(); ++remark) {
        const auto next = std::next(remark);
        apply_row(section, *remark, next != section.remarks.end() ? next->line : INT32_MAX);
      }
    }
    for (Entry& entry : entries_) {
      if (for_all_.any()) left_open_by(entry, for_all_).restrict(entry.item);
      if (has_star(entry)) for_starred_.restrict(entry.item);
      apply_cells(entry);
    }
    if (!in_cells_.empty())
      warnings_.push_back("rules were taken from the remarks on " + some_of(in_cells_, most_remarks_named));
    if (!unclear_.empty())
      warnings_.push_back("remarks speak of a rule that was not understood, and is not applied: " +
                          some_of(unclear_, most_remarks_named));
    return std::move(warnings_);
  }

 private:
  [[nodiscard]] std::vector<Entry>::iterator first_after(int line) const {
    return std::ranges::upper_bound(entries_, line, {}, [](const Entry& entry) { return entry.row->line; });
  }

  void apply_row(const Section& section, const Remark& remark, int next_line) {
    const RemarkedRules rules = rules_in(remark.text);
    const std::string named = fmt::format("line {} {}", remark.line, excerpt(remark.text));
    const bool is_in_title_block = remark.line < section.header.line;
    if (rules.is_unclear) unclear_.push_back(named);
    if (!rules.any()) {
      if (!is_in_title_block && !rules.is_unclear)
        lesser_.push_back(fmt::format("line {}: skipped the remark {}", remark.line, excerpt(remark.text)));
      return;
    }
    if (remark.text.starts_with('*') && has_stars_) {
      for_starred_ = for_starred_.with(rules);
      return note(named, "the rows that are marked with a star");
    }
    if (is_in_title_block || first_after(remark.line) == entries_.end()) {
      for_all_ = for_all_.with(rules);
      return note(named, "all rows");
    }
    const std::span<Entry> below(first_after(remark.line), first_after(next_line));
    if (below.empty()) return unclear_.push_back(named);
    for (Entry& entry : below) left_open_by(entry, rules).restrict(entry.item);
    note(named, fmt::format("the rows down to line {}", below.back().row->line));
  }

  void note(const std::string& remark, const std::string& rows) {
    if (warnings_.size() < most_remarks_named)
      warnings_.push_back(fmt::format("{} was read as a rule for {}", remark, rows));
  }

  void apply_cells(Entry& entry) {
    for (const Column& column : entry.section->header.columns) {
      const bool is_of_remarks = !column.title.field && !column.is_ignored &&
                                 (column.is_untitled || column.title.meanings.has(Meaning::remark));
      const Cell* const cell = is_of_remarks ? content_of(*entry.row, column.index) : nullptr;
      if (cell == nullptr || looks_numeric(*cell)) continue;
      const RemarkedRules rules = rules_in(cell->text);
      rules.restrict(entry.item);
      const std::string named = fmt::format("line {} {}", entry.row->line, excerpt(cell->text));
      if (rules.any()) in_cells_.push_back(named);
      if (rules.is_unclear) unclear_.push_back(named);
    }
  }

  std::vector<Entry>& entries_;
  Warnings& lesser_;
  Warnings warnings_;
  /// Without a row that has a star, a star before a remark only stresses it.
  bool has_stars_ = std::ranges::any_of(entries_, has_star);
  RemarkedRules for_starred_;
  RemarkedRules for_all_;
  std::vector<std::string> in_cells_;
  std::vector<std::string> unclear_;
};

}  // namespace

Warnings apply_remarks(std::vector<Entry>& entries, const std::vector<Section>& sections, Warnings& lesser) {
  return RemarkApplier(entries, lesser).apply(sections);
}

}  // namespace trimpack::io
