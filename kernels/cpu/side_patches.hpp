// All rows at a side share its unknown, so they would be a clique of the Gram matrix, and make its factor
// dense. So the factor sees each side as small patches, which share its inertia and are linked rigidly. That
// leaves the step as it is, whichever patch a row acts on.
#pragma once

#include <array>

#include "kernels/cpu/insertion_sort.hpp"

namespace trimpack::kernels {

/// Where on its side a row acts.
struct SideContact {
  std::array<double, 2> place;
  int row = 0;
};

/// Halves the contacts across and along in turn, and calls visit(patch) for each small part, neighbours in a
/// row.
template <class Visit>
void for_each_patch(std::span<SideContact> contacts, const Visit& visit) {
  constexpr std::size_t largest_patch = 6;
  struct Part {
    std::span<SideContact> contacts;
    int depth = 0;
  };
  std::array<Part, 32> open{Part{contacts}};
  for (int count = 1; count > 0;) {
    const auto [part, depth] = open[--count];
    if (part.size() <= largest_patch) {
      visit(part);
      continue;
    }
    const std::size_t half = part.size() / 2;
    insertion_sort(part, [axis = depth % 2](const SideContact& contact) { return contact.place[axis]; });
    open[count++] = {part.subspan(half), depth + 1};
    open[count++] = {part.first(half), depth + 1};
  }
}

}  // namespace trimpack::kernels
