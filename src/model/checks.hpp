// The checks of single values that validation is made of. Each throws an InputError that names the place.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include "model/limits.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::checks {

enum class Sign : std::uint8_t { any, not_negative, positive };

inline void require(bool holds, std::string_view place, std::string_view cause) {
  if (!holds) throw InputError(fmt::format("{}: {}", place, cause));
}

inline void check_number(std::optional<double> value, std::string_view place, Sign sign = Sign::any) {
  if (!value) return;
  const auto refuse = [&](std::string_view need) {
    throw InputError(fmt::format("{}: must be {}, not {}", place, need, *value));
  };
  if (!std::isfinite(*value)) refuse("finite");
  if (std::abs(*value) > limits::magnitude) refuse(fmt::format("within ±{:g}", limits::magnitude));
  if (sign == Sign::positive && *value <= 0) refuse("positive");
  if (sign == Sign::not_negative && *value < 0) refuse("zero or more");
}

template <class Values>
void check_vector(const Values& values, int dims, const std::string& place, Sign sign = Sign::any) {
  if (std::ssize(values) != dims) {
    throw InputError(fmt::format("{}: needs {} numbers, not {}", place, dims, values.size()));
  }
  for (int k = 0; k < dims; ++k) check_number(values[k], fmt::format("{}[{}]", place, k), sign);
}

template <class Values>
void check_if_given(const Values& values, int dims, const std::string& place, Sign sign = Sign::any) {
  if (!values.empty()) check_vector(values, dims, place, sign);
}

template <class Feature, class Check>
void check_each(const std::vector<Feature>& features, std::string_view place, Check check,
                std::size_t most = limits::hold_features) {
  require(features.size() <= most, place, fmt::format("more than the limit of {} entries", most));
  for (std::size_t i = 0; i < features.size(); ++i) check(features[i], fmt::format("{}[{}]", place, i));
}

}  // namespace trimpack::checks
