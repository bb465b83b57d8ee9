// The niche of a piece is the room that it has among its neighbours, with what it stands on and what it
// carries. Niches tell at a glance which of all pieces could trade places, so few moves are tried in vain.
// They may be out of date, since they only guide the choice.
#pragma once

#include "kernels/jostle/forest.hpp"

namespace trimpack::kernels {

/// A stretch along one axis.
struct Stretch {
  int low = 0;
  int high = 0;
};

/// What a piece wants of a partner.
enum class Trade : std::uint8_t {
  swap,        ///< The two pieces trade places.
  swap_piles,  ///< They trade places with all that they carry.
  insert       ///< The piece goes between the partner and what that carries.
};

template <class Team>
class Niches {
 public:
  TRIMPACK_HD Niches(const Team& team, const Forest& forest) : team_(team), forest_(forest) {}

  /// Returns the stretch between the neighbours of a piece along an axis, within the frame.
  [[nodiscard]] TRIMPACK_PHASE Stretch gap_around(int piece, int k) const {
    const int* const low = forest_.low(k);
    const int* const high = forest_.high(k);
    const auto shared = [&](const auto& at, int axis) {
      return lesser(at(forest_.high(axis)), forest_.high(axis)[piece]) -
             greater(at(forest_.low(axis)), forest_.low(axis)[piece]);
    };
    // A piece that only clips this one from the side is easier to escape along another axis.
    const auto is_in_line = [&](const auto& at) {
      const auto depth = lesser(at(high) - low[piece], high[piece] - at(low));
      return (lesser(shared(at, k == 0 ? 1 : 0), shared(at, k == 2 ? 1 : 2)) > greater(depth >> 1, 0)) &
             (at.index() != piece);
    };
    int* const in_line = forest_.space.ints(Workspace::near);
    Stretch gap{forest_.frame().low[k], forest_.frame().high[k]};
    TRIMPACK_SHORT_LOOP
    for (const int other : List<int>{in_line, team_.select(forest_.task.pieces, is_in_line, in_line)}) {
      const bool is_before = low[other] - low[piece] < high[piece] - high[other];
      gap.low = greater(gap.low, is_before ? high[other] : gap.low);
      gap.high = lesser(gap.high, is_before ? gap.high : low[other]);
    }
    return gap;
  }

  TRIMPACK_PHASE void describe(int piece) const {
    if (!forest_.is_loose(piece)) return;
    TRIMPACK_SHORT_LOOP
    for (int k = 0; k < forest_.free_axes(); ++k) {
      const Stretch gap = gap_around(piece, k);
      team_.solo([&] { column(Workspace::rooms + k)[piece] = real(gap.high - gap.low); });
    }
    team_.solo([&] { describe_pile(piece); });
  }

  /// Returns the loose piece that suits a trade best, give or take some noise.
  template <Trade Wanted>
  [[nodiscard]] TRIMPACK_PHASE int partner_for(int piece, Random32& random) const {
    const JostleManner& manner = forest_.task.manner;
    const std::uint32_t salt = random.bits();
    const float noise = manner.partner_noise * random.exponential();
    const int* const roots = forest_.space.ints(Workspace::roots);
    const int* const kinds = forest_.space.ints(Workspace::kinds);
    // The last bits of a float give way to the number of the piece.
    constexpr int numbers = (1 << 12) - 1;
    const int key = team_.least(forest_.task.loose, [&](const auto& at) {
      const auto own = [&](const auto* values) { return at.all(values[piece]); };
      auto cost = noise * uniform_at(bits_as<unsigned>(at.index()) + salt);
      const auto in_one_pile = at(roots) == roots[piece];
      cost += misfit<Wanted>(own, at, in_one_pile);
      if constexpr (Wanted != Trade::insert) cost += manner.own_niche * misfit<Wanted>(at, own, in_one_pile);
      if (forest_.tables.has_stops) cost += at(forest_.stops()) != forest_.stops()[piece] ? noise / 2 : 0.0F;
      const auto is_pointless = Wanted == Trade::swap         ? at(kinds) == kinds[piece]
                                : Wanted == Trade::swap_piles ? in_one_pile
                                                              : at.index() == piece;
      return is_pointless ? INT32_MAX : (bits_as<int>(cost) & ~numbers) | at.index();
    });
    return key == INT32_MAX ? Forest::none : key & numbers;
  }

 private:
  [[nodiscard]] TRIMPACK_HD float* column(int number) const { return forest_.space.floats(number); }

  TRIMPACK_HD void describe_pile(int piece) const {
    const Workspace& space = forest_.space;
    const int parent = forest_.parent(piece);
    const int child = forest_.node(piece).first_child;
    TRIMPACK_UNROLL
    for (int k = 0; k < 2; ++k) {
      // A piece that bridges has more ground than its parent's top.
      const float bridged = space.accounts()[piece].contact / real(forest_.size(piece, 1 - k));
      column(Workspace::grounds + k)[piece] =
          parent == Forest::none ? real(most_cells) : greater(real(forest_.size(parent, k)), bridged);
      column(Workspace::burdens + k)[piece] = child == Forest::none ? 0 : real(forest_.size(child, k));
    }
    int top = 0;
    forest_.for_pile(piece, [&](int member) { top = greater(top, forest_.top(member)); });
    column(Workspace::pile_heights)[piece] = real(top - forest_.low(2)[piece]);
    if (forest_.tables.gravity())
      column(Workspace::rooms + 2)[piece] = real(forest_.size(piece, 2) + forest_.frame().high[2] - top);
    space.ints(Workspace::roots)[piece] = forest_.root_of(piece);
    space.ints(Workspace::kinds)[piece] = forest_.turn_of(piece).first;
    space.ints(Workspace::crossings)[piece] = forest_.turn_of(piece).crossed;
  }

  /// Estimates what a guest would cost in the niche of a host. Each of the two reads a column.
  template <Trade Wanted, class Guest, class Host, class Mask>
  [[nodiscard]] TRIMPACK_HD auto misfit(const Guest& guest, const Host& host, Mask in_one_pile) const {
    const JostleManner& manner = forest_.task.manner;
    const float scale = 1 / forest_.task.unit;
    const float length_cost = (manner.depth_cost + manner.volume_cost) * scale;
    const float support = forest_.tables.support;
    const auto size = [&](const auto& who, int k) {
      return real(who(forest_.high(k)) - who(forest_.low(k)));
    };
    const auto niche = [&](int number) { return host(column(number)); };
    const auto missing = [&](auto x, auto y, auto ground_x, auto ground_y) {
      return greater(support * x * y - lesser(x, ground_x) * lesser(y, ground_y), 0.0F);
    };
    const auto sideways = [&](auto x, auto y) {
      auto area = Wanted == Trade::insert
                      ? missing(x, y, size(host, 0), size(host, 1))
                      : missing(x, y, niche(Workspace::grounds), niche(Workspace::grounds + 1));
      if constexpr (Wanted != Trade::swap_piles)
        area += missing(niche(Workspace::burdens), niche(Workspace::burdens + 1), x, y);
      return length_cost * (greater(x - niche(Workspace::rooms), 0.0F) +
                            greater(y - niche(Workspace::rooms + 1), 0.0F)) +
             manner.support_cost * scale * scale * area;
    };
    const auto straight = sideways(size(guest, 0), size(guest, 1));
    const auto crossed = sideways(size(guest, 1), size(guest, 0));
    auto too_high = size(guest, 2) - niche(Workspace::rooms + 2);
    if constexpr (Wanted == Trade::insert) too_high += size(host, 2);
    if constexpr (Wanted == Trade::swap_piles)
      too_high =
          guest(column(Workspace::pile_heights)) - real(forest_.frame().high[2] - host(forest_.low(2)));
    return ((guest(forest_.space.ints(Workspace::crossings)) >= 0) & (crossed < straight) ? crossed
                                                                                          : straight) +
           (in_one_pile ? 0.0F : manner.side_cost * length_cost * greater(too_high, 0.0F));
  }

  const Team& team_;
  const Forest& forest_;
};

}  // namespace trimpack::kernels
