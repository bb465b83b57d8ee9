// Reading problems, and reading and writing plans. Formats are described in docs/formats.md.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "trimpack/plan.hpp"
#include "trimpack/problem.hpp"

namespace trimpack {

/// What a file leaves unsaid, or what to change in it. Each field is the flag of the same name.
struct ReadOptions {
  std::string hold;         ///< A preset, a hold file, or LxWxH with an optional unit.
  std::string length_unit;  ///< The unit of the lengths in a manifest that name none.
  std::string mass_unit;
  std::string decimal;   ///< The decimal sign is "point" or "comma".
  std::string encoding;  ///< The encoding of a manifest that is not Unicode, such as "windows-1251".
  std::string mass_per;  ///< A mass beside a count is that of one "piece", or of the whole "line".
  std::string rotation;  ///< The rotation of the items that state none.
  std::string sheet;     ///< A sheet's name or number.
  /// Maps a field, such as "mass", to the header of its column, or to that column's letter or number.
  std::map<std::string, std::string> columns;
  std::optional<int> instance;  ///< Which instance of an OR-Library file to read, counted from 1.
  /// Flags that change the problem, without their dashes, and their values: {"support", "0.9"}.
  std::vector<std::pair<std::string, std::string>> settings;
  std::vector<std::string> ignore_columns;  ///< The headers of columns to leave out.
  bool skip_incomplete = false;             ///< Whether to leave out rows that have no usable size.
  /// The types of hold for a shipment, in place of `hold`, as TYPE[:COUNT[:COST]] with commas between them.
  /// On a flight, it chooses among the aircraft's own.
  std::string holds;
  std::string aircraft;    ///< The aircraft for a flight of ULDs: a preset, or an aircraft file.
  std::string header_row;  ///< The number of the header's line, or "none". By default it is looked for.
  /// A count that is merged over several rows is "shared" among them, or holds for "each".
  std::string merged_count;
  /// Whether to "load" or "skip" rows that give the list again after its total.
  std::string repeated_rows;
};

/// Reads a JSON problem, a CSV, TSV, xlsx, xls or ods manifest, or an OR-Library file. Throws InputError.
/// What was ignored or assumed is appended to `warnings`.
[[nodiscard]] Problem read_problem(const std::string& path, const ReadOptions& options = {},
                                   std::vector<std::string>* warnings = nullptr);
[[nodiscard]] Plan read_plan(const std::string& path);

[[nodiscard]] std::string to_json(const Problem& problem);
[[nodiscard]] std::string to_json(const Plan& plan);

/// Writes CSV or a workbook if the path ends in .csv or .xlsx, and JSON otherwise. The file appears whole or
/// not at all.
void write_plan(const std::string& path, const Problem& problem, const Plan& plan);

}  // namespace trimpack
