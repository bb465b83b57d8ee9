// Whether a load stands: the quick test first, and the linear program only around the pieces that fail it.
#include "verify/firm_regions.hpp"
#include "verify/rules.hpp"
#include "verify/statics.hpp"

namespace trimpack::verifier {
namespace {

/// The raised pieces of a load that rest on each other. A piece on the floor passes no force sideways, so the
/// piles that it carries stand or tip apart from each other.
class Piles {
 public:
  explicit Piles(const Cargo& cargo) : cargo_(cargo), touching_(cargo.pieces.size()) {
    for (int i = 0; i < std::ssize(cargo.pieces); ++i) {
      for (const Contact& contact : cargo.pieces[i].rests_on) {
        if (cargo.pieces[i].is_grounded() || cargo.pieces[contact.below].is_grounded()) continue;
        touching_[i].push_back(contact.below);
        touching_[contact.below].push_back(i);
      }
    }
  }

  /// The pile of one piece, once the first `loaded` pieces of the plan are in.
  [[nodiscard]] std::vector<int> pile_of(int piece, int loaded) const {
    return reach({piece}, [&](int /*from*/, int to) { return to < loaded; });
  }

  /// What tips in a pile, given all the load's doubtful pieces.
  [[nodiscard]] std::vector<int> tipping(const std::vector<int>& pile,
                                         const std::vector<int>& doubtful) const {
    std::vector<int> core;
    std::ranges::copy_if(pile, std::back_inserter(core),
                         [&](int i) { return std::ranges::binary_search(doubtful, i); });
    // If the doubtful pieces stand with only what is under them, the firm pieces cannot upset them.
    core = reach(std::move(core),
                 [&](int from, int to) { return cargo_.boxes[to].low[2] < cargo_.boxes[from].low[2]; });
    if (core.size() < pile.size() && unbalanced_pieces(cargo_, core).empty()) return {};
    return unbalanced_pieces(cargo_, pile);
  }

 private:
  template <class Follows>
  [[nodiscard]] std::vector<int> reach(std::vector<int> found, const Follows& follows) const {
    std::vector<bool> seen(touching_.size());
    for (const int i : found) seen[i] = true;
    for (std::size_t next = 0; next < found.size(); ++next) {
      const int from = found[next];
      for (const int to : touching_[from]) {
        if (seen[to] || !follows(from, to)) continue;
        seen[to] = true;
        found.push_back(to);
      }
    }
    return found;
  }

  const Cargo& cargo_;
  std::vector<std::vector<int>> touching_;
};

std::vector<int> tipping_pieces(const Cargo& cargo) {
  const std::vector<int> doubtful = doubtful_pieces(cargo);
  if (doubtful.empty()) return {};
  const Piles piles(cargo);
  std::vector<bool> tested(cargo.pieces.size());
  std::vector<int> tipping;
  for (const int piece : doubtful) {
    if (tested[piece]) continue;
    const std::vector<int> pile = piles.pile_of(piece, static_cast<int>(cargo.pieces.size()));
    for (const int i : pile) tested[i] = true;
    std::ranges::copy(piles.tipping(pile, doubtful), std::back_inserter(tipping));
  }
  return tipping;
}

}  // namespace

void check_equilibrium(const Cargo& cargo, Verdict& verdict) {
  if (support_share(cargo.problem) == 0) return;
  const std::vector<int> tipping = tipping_pieces(cargo);
  for (const int i : tipping) {
    const Placement& piece = *cargo.pieces[i].placement;
    verdict.faults.push_back(
        fmt::format("{}: tips over at ({:g}, {:g}, {:g}) {}, under its own weight and what it carries",
                    piece.id, piece.center[0], piece.center[1], piece.center[2], cargo.length_unit));
  }
  const auto count = static_cast<double>(tipping.size());
  verdict.margins.push_back({"out of equilibrium", "the load", count, 0, 0.0 - count, "pieces"});
}

std::optional<int> first_step_that_tips(const Cargo& cargo) {
  const std::vector<int> doubtful = doubtful_pieces(cargo);
  if (doubtful.empty()) return std::nullopt;
  const Piles piles(cargo);
  // Cargo that is already loaded comes first in the plan, and is there all at once.
  const auto fixed = static_cast<int>(
      std::ranges::count_if(cargo.pieces, [](const Loaded& piece) { return is_aboard(*piece.item); }));
  for (const int piece : doubtful) {
    if (!piles.tipping(piles.pile_of(piece, std::max(piece + 1, fixed)), doubtful).empty()) return piece;
  }
  return std::nullopt;
}

}  // namespace trimpack::verifier
