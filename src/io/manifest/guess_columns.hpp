// Guesses from the cells which columns hold the sizes that no title names. A guess is only ever suggested.
#pragma once

#include "io/manifest/columns.hpp"

namespace trimpack::io {

struct Guess {
  Columns columns;
  double oddness = 0;  ///< How seldom lists are laid out so: see oddness_of() for the scale.
};

/// Returns the edges that the chosen columns do not give.
std::vector<Field> missing_edges(const Columns& chosen);

/// Returns the ways to find the missing edges, the likeliest first. Where no title names any edge, the
/// language is probably unknown, and the id, the mass and the count are guessed too.
std::vector<Guess> guess_columns(const Header& header, const Body& body, const Columns& chosen);

}  // namespace trimpack::io
