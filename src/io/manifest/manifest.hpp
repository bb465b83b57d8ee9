// Manifests: tables of cargo, as people and spreadsheets save them.
#pragma once

#include "io/manifest/doubts.hpp"
#include "io/manifest/table.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

/// Splits at whichever of comma, semicolon, tab and bar gives the best header.
Table read_delimited(std::string_view text, const ReadOptions& options);

/// How a manifest was read, for the summary and the report.
struct Reading {
  std::string columns;   ///< A description of which column became which field.
  std::string left_out;  ///< The rows that `skip_incomplete` has left out.

  /// A plan that lacks those rows must say so, and its report then does.
  void mark(Plan& plan) const {
    if (!left_out.empty() && std::ranges::count(plan.warnings, left_out) == 0)
      plan.warnings.push_back(left_out);
  }
};

/// What a column was taken for.
struct ColumnUse {
  std::string letters;
  std::optional<std::string> title;
  std::string use;  ///< Its fields, with a question mark if they are a guess, or why it has none.
  std::vector<std::string> first_cells;
};

struct Manifest {
  Problem problem;  ///< The problem, still without a hold.
  bool mixes_units = false;
  Reading reading;
  std::vector<int> lines;  ///< The line of each of its items.
  int differences = 0;     ///< In how many ways the cargo differs from the totals that the manifest states.
  /// What is unclear. With any doubt, nothing else here but `column_uses` means anything.
  Doubts doubts;
  std::vector<ColumnUse> column_uses;
};

/// Throws InputError only for what no flag could settle.
Manifest read_manifest(const Table& table, const ReadOptions& options, Warnings& warnings);

}  // namespace trimpack::io
