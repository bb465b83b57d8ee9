// Finds the header of a manifest, and what each of its columns holds.
#pragma once

#include <map>

#include "io/manifest/manifest.hpp"
#include "io/quantity.hpp"

namespace trimpack::io {

enum class Field : std::uint8_t {
  id,
  length,
  width,
  height,
  size,
  mass,
  line_mass,
  count,
  rotation,
  this_side_up,
  stackable,
  not_stackable,
  max_top_load,
  floor_only,
  value,
  fixed_x,
  fixed_y,
  fixed_z,
  cg_offset_x,
  cg_offset_y,
  cg_offset_z,
};

Measure measure_of(Field field);

struct Column {
  std::size_t index = 0;
  std::string title;
  std::optional<Unit> unit;
  int rank = 0;  ///< How surely the title names the field: 0 is surest.
};

struct Header {
  std::size_t row = 0;  ///< Its last one: the units may have a row of their own.
  std::size_t width = 0;
  std::map<Field, Column> columns;
};

/// A title block may be this long.
inline constexpr std::size_t header_search_rows = 50;

/// How many fields the likeliest header row names.
int best_header_score(const Table& table, const ReadOptions& options);

/// Warns of the columns that are not used. Throws InputError if there is no header, or it is ambiguous.
Header find_header(const Table& table, const ReadOptions& options, Warnings& warnings);

/// The words of a text, in lower case.
std::vector<std::string> words_of(std::string_view text);

/// Whether the word is in a list separated by bars.
bool is_among(std::string_view word, std::string_view list);

}  // namespace trimpack::io
