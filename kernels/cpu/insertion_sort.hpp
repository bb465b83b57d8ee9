#pragma once

#include <span>

namespace trimpack::kernels {

/// Sorts a list that is short or nearly in order. Unlike std::sort it can be inlined whole into code with
/// wide instructions.
template <class T, class Key>
void insertion_sort(std::span<T> values, const Key& key) {
  for (auto next = values.begin(); next != values.end(); ++next) {
    const T value = *next;
    auto place = next;
    for (; place != values.begin() && key(place[-1]) > key(value); --place) *place = place[-1];
    *place = value;
  }
}

}  // namespace trimpack::kernels
