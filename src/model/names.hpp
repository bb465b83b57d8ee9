// The words that stand for enumerations in files and on the command line.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "trimpack/solve.hpp"

namespace trimpack {

/// Specializations list the words in the order of the enumerators.
template <class Enum>
inline constexpr std::array<std::string_view, 0> enum_words{};

using namespace std::string_view_literals;
template <>
inline constexpr std::array enum_words<Model>{"load"sv, "symmetric"sv, "asymmetric"sv};
template <>
inline constexpr std::array enum_words<LengthUnit>{"m"sv, "cm"sv, "mm"sv, "in"sv, "ft"sv};
template <>
inline constexpr std::array enum_words<MassUnit>{"kg"sv, "t"sv, "lb"sv};
template <>
inline constexpr std::array enum_words<ItemShape>{"box"sv, "cylinder"sv, "ball"sv};
template <>
inline constexpr std::array enum_words<Groups>{"few"sv, "whole"sv, "together"sv};
template <>
inline constexpr std::array enum_words<Strategy>{"auto"sv, "multistart"sv, "given"sv};
template <>
inline constexpr std::array enum_words<BackendKind>{"auto"sv, "cpu"sv, "cpu-dense"sv, "cuda"sv,
                                                    "cuda-dense"sv};
template <>
inline constexpr std::array enum_words<Stow>{"centre"sv, "front"sv, "spread"sv};

template <class Enum>
std::string name_of(Enum value) {
  return std::string(enum_words<Enum>.at(static_cast<std::size_t>(value)));
}

/// Throws an InputError that starts with `place` and lists the choices.
template <class Enum>
Enum from_name(std::string_view word, const std::string& place) {
  std::string choices;
  for (std::size_t i = 0; i < enum_words<Enum>.size(); ++i) {
    if (enum_words<Enum>[i] == word) return static_cast<Enum>(i);
    choices.append(i == 0 ? "" : ", ").append(enum_words<Enum>[i]);
  }
  throw InputError(place + ": \"" + std::string(word) + "\" is not one of " + choices);
}

inline char axis_name(int axis) { return axis < 3 ? "xyz"[axis] : static_cast<char>('1' + axis); }

}  // namespace trimpack
