#pragma once

#include <span>

namespace trimpack::kernels {

/// For lists that are short or nearly in order. Unlike std::sort it can be inlined whole, which code with
/// wide instructions needs.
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
