// Which blocks go best into one space, and where in it.
#pragma once

#include "starts/builder.hpp"

namespace trimpack::starts {

struct Site {
  const Instance& instance;
  const Catalog& catalog;
  const Recipe& recipe;
  const Menu& menu;
  const Box& frame;
  const Stowage& load;
  const Space& space;
};

/// Fills `moves` with the `most` best ones that keep every rule, best first. Returns the work done.
std::int64_t rank_moves(const Site& site, std::size_t most, const Noise& noise, std::vector<Move>& moves);

}  // namespace trimpack::starts
