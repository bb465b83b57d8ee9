// All the strategies. docs/method.md says what each is for.
#pragma once

#include "strategies/constructor.hpp"

namespace trimpack::strategies {

/// The items' own starting centres. Throws InputError if they will not do.
std::unique_ptr<Strategy> make_given(const Instance& instance);
/// Independent starts for the paper's models: every centre uniform in a region around the target.
std::unique_ptr<Strategy> make_uniform(const Instance& instance);
/// One such start.
Layout uniform_layout(const Instance& instance, Random random);
/// Independent starts for `load`: each is a short search of its own.
std::unique_ptr<Strategy> make_restart(const blocks::Catalog& catalog);
/// The same for a large load.
std::unique_ptr<Strategy> make_wall_restart(const blocks::Catalog& catalog);

std::unique_ptr<Strategy> make_walls(Constructor& constructor, bool is_helper);
std::unique_ptr<Strategy> make_regions(Constructor& constructor);
std::unique_ptr<Strategy> make_greedy(Constructor& constructor);
std::unique_ptr<Strategy> make_beam(Constructor& constructor);
std::unique_ptr<Strategy> make_rebuild(Constructor& constructor);

/// Elites with pieces swapped or moved, parts mirrored, or walls reordered.
std::unique_ptr<Strategy> make_hop(const Instance& instance);
/// Elites, sent through shrink and separate.
std::unique_ptr<Strategy> make_squeeze(const Instance& instance);

}  // namespace trimpack::strategies
