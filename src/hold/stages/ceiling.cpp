#include "hold/stages/ceiling.hpp"

#include "hold/stages/frames.hpp"

namespace trimpack::stages {
namespace {

/// Shares of the cargo, fitted to passes over 100 to 1,000 supported crates.
struct Expectation {
  /// `progress` is the share of its moves that a pass has decided.
  Expectation(const CeilingTuning& tuning, int pieces, double progress) {
    const double undecided = (1 - progress) * (1 - progress);
    const double at_first = tuning.first_shortfall + tuning.first_shortfall_in_pieces / pieces;
    shortfall = at_first * undecided - 0.001;
    chance = tuning.chance / std::sqrt(pieces);
    margin = std::lerp(1.5 * chance, 0.6 * at_first, undecided);
  }

  double shortfall;  ///< What a pass still leaves over that will just succeed.
  double chance;     ///< Roll-outs differ by this much by luck.
  double margin;     ///< A pass that is further behind hardly ever catches up.
};

}  // namespace

bool CeilingControl::suits(const Instance& instance, const BuiltLoad& load) {
  return load.rank.complete() && load.placements->size() >= instance.tuning.ceiling.fewest_blocks;
}

Advice CeilingControl::advise(const blocks::Catalog& catalog, const Box& frame, std::size_t decided,
                              const Tally& rival) {
  using enum Advice::Verdict;
  const CeilingTuning& tuning = catalog.instance.tuning.ceiling;
  if (best_.tally.pieces == 0) return {};
  const double progress =
      std::min(1.0, static_cast<double>(decided) / static_cast<double>(best_.placements->size()));
  const bool is_complete = best_.rank.complete();
  if (progress < last_look_ + tuning.between_looks && !is_complete) return {};
  last_look_ = progress;

  const Expectation expected(tuning, rival.pieces, progress);
  const double behind = 1 - best_.tally.volume / rival.volume - expected.shortfall;
  const double height = is_complete ? best_.tally.extent(2) : frame.size(2);
  const auto height_for = [&](double more_cargo) {
    return height * (1 + tuning.height_for_cargo * more_cargo);
  };
  const double highest = highest_ceiling(catalog, frame, rival);
  if (!is_complete && height_for(behind - expected.margin) > highest) return {too_tight};
  // A pass that just fails is lost altogether, so the ceiling rises more readily than it drops.
  const bool rises = behind > expected.chance / 2 && progress <= tuning.last_rise;
  const bool drops = behind < -expected.chance && progress <= tuning.last_drop;
  if (!rises && !drops) return {};

  const double wanted = useful_length(catalog, 2, std::min(height_for(behind), highest));
  if (wanted < (1 - tuning.largest_drop) * frame.size(2) && progress < tuning.last_fresh_start)
    return {too_loose};
  Box moved = frame;
  moved.high[2] = frame.low[2] + wanted;
  return {std::abs(wanted - frame.size(2)) > catalog.grid.cell() ? move_ceiling : go_on, moved};
}

}  // namespace trimpack::stages
