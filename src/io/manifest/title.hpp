// What the title of a column says that it holds.
#pragma once

#include "io/quantity.hpp"
#include "model/names.hpp"

namespace trimpack::io {

// clang-format off
enum class Field : std::uint8_t {
  id, length, width, height, depth, diameter, size, mass, line_mass, count, per_package,
  rotation, this_side_up, tiltable, rotatable, orientation_locked, stackable, not_stackable, max_top_load,
  floor_only, stacks_on_others, max_layers, fragile, stack_class, stop, max_per_hold, holds, codes, group, penalty,
  value, fixed_x, fixed_y, fixed_z, cg_offset_x, cg_offset_y, cg_offset_z,
};
// clang-format on

inline constexpr std::array edge_fields{Field::length, Field::width, Field::height};
inline constexpr std::array size_fields{Field::size, Field::length, Field::width, Field::height,
                                        Field::diameter};

/// The rotation of a cylinder that may not stand on its end.
inline constexpr Rotation lying{.length_up = true, .width_up = true};

/// Returns the meanings by which a text speaks of how pieces may stand.
Meanings words_of_rules();

/// Returns the field that --column knows by this word. Throws InputError.
Field field_named(const std::string& word);
Measure measure_of(Field field);
bool is_rule(Field field);
/// Whether it only matters among several holds.
bool is_of_shipments(Field field);

/// What a column of numbers counts.
enum class Counted : std::uint8_t {
  nothing,
  goods,     ///< Pieces of cargo, unless another column counts their packages.
  packages,  ///< "Number of boxes"
  either,    ///< "Box quantity" may be that of the boxes, or that in each.
  pallets,
  content,  ///< "Units per box"
};

struct Title {
  /// A title with words that are not known ranks this much lower.
  static constexpr int by_some_words = 10;

  std::optional<Field> field;
  int rank = 0;  ///< How surely it names the field: 0 is surest, and −1 is the user's choice.
  std::optional<Unit> unit;
  Counted counted = Counted::nothing;
  /// What it looks like, if it has to be understood and is not.
  std::optional<Field> suspect;
  int height_place = 2;  ///< Where the height stands in a cell of three sizes.
  Meanings meanings;     ///< The meanings of all its words.
  bool is_all_known = false;
  bool is_misspelt = false;  ///< It names its field only once a word has been corrected.

  /// Returns whether it names an edge or a diameter, or a whole size.
  [[nodiscard]] bool is_size() const { return field >= Field::length && field <= Field::size; }
};

/// A longer text is no title.
inline constexpr std::size_t longest_title = 200;

Title read_title(std::string_view text);

}  // namespace trimpack::io

namespace trimpack {

// clang-format off
template <>
inline constexpr std::array enum_words<io::Field>{
    "id"sv, "length"sv, "width"sv, "height"sv, "depth"sv, "diameter"sv, "size"sv, "mass"sv, "line_mass"sv, "count"sv, "per_package"sv,
    "rotation"sv, "this_side_up"sv, "tiltable"sv, "rotatable"sv, "orientation_locked"sv, "stackable"sv,
    "not_stackable"sv, "max_top_load"sv, "floor_only"sv, "stacks_on_others"sv, "max_layers"sv, "fragile"sv,
    "stack_class"sv, "stop"sv, "max_per_hold"sv, "holds"sv,
    "codes"sv, "group"sv, "penalty"sv, "value"sv, "fixed_x"sv, "fixed_y"sv, "fixed_z"sv, "cg_offset_x"sv, "cg_offset_y"sv, "cg_offset_z"sv};
// clang-format on

}  // namespace trimpack
