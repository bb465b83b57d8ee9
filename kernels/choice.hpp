#pragma once

#include "kernels/portable.hpp"

namespace trimpack::kernels {

/// The cheapest of several options.
struct Choice {
  int index = 0;
  float cost = 0;
  float first_cost = 0;  ///< Of option 0.
};

/// Packs a cost and an index into one integer whose minimum is the cheapest option. Costs must not be
/// negative. The salt breaks ties at random.
class ChoiceKey {
 public:
  static constexpr std::int64_t none = INT64_MAX;

  TRIMPACK_HD explicit ChoiceKey(std::uint64_t salt) : salt_(static_cast<std::uint32_t>(salt)) {}

  [[nodiscard]] TRIMPACK_HD std::int64_t pack(float cost, int index) const {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &cost, sizeof bits);
    return static_cast<std::int64_t>(std::uint64_t{bits} << 32U |
                                     (static_cast<std::uint32_t>(index) ^ salt_));
  }

  [[nodiscard]] TRIMPACK_HD Choice unpack(std::int64_t key, float first_cost) const {
    Choice choice{static_cast<int>(static_cast<std::uint32_t>(key) ^ salt_), 0, first_cost};
    const auto bits = static_cast<std::uint32_t>(static_cast<std::uint64_t>(key) >> 32U);
    std::memcpy(&choice.cost, &bits, sizeof bits);
    return choice;
  }

 private:
  std::uint32_t salt_;
};

}  // namespace trimpack::kernels
