#include "hold/stages/leaps.hpp"

#include "search/tuning.hpp"

namespace trimpack::stages {

kernels::Leaps leaps_for(const Instance& instance, int pieces) {
  const LeapTuning& tuning = instance.tuning.leaps;
  if (pieces >= tuning.many_pieces) return {};
  const double share = static_cast<double>(pieces) / tuning.many_pieces;
  return {.share_of_patience = static_cast<float>(share * share),
          .chance = static_cast<float>(std::min(std::pow(tuning.few_pieces / pieces, 4), 1.0)),
          .reach = tuning.reach,
          .back = tuning.back};
}

}  // namespace trimpack::stages
