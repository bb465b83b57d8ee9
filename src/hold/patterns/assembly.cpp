#include "hold/patterns/assembly.hpp"

#include <algorithm>

namespace trimpack::patterns {
namespace {

using kernels::Cuboid;
using kernels::Int3;

Int3 crossed(const Int3& size, bool crosses) { return crosses ? Int3{size[1], size[0], size[2]} : size; }

int draw_from(std::vector<int>& list, kernels::Random& random) {
  std::swap(list[random.below(list.size())], list.back());
  const int drawn = list.back();
  list.pop_back();
  return drawn;
}

}  // namespace

Assembly::Assembly(std::span<const kernels::Turn> turns, std::span<const kernels::Berth> pieces,
                   const Terms& terms, kernels::Random& random)
    : turns_(turns), terms_(terms) {
  const auto count = static_cast<int>(pieces.size());
  now_.parts.resize(2 * pieces.size());
  for (int piece = 0; piece < count; ++piece) {
    now_.parts[piece].turn = pieces[piece].turn;
    now_.unused.push_back(count + piece);
    take_apart(piece, random);
  }
  join_all(random);
}

/// A piece takes a random turn. A larger part falls into its members, and each of those may fall apart too.
void Assembly::take_apart(int part, kernels::Random& random) {
  Part& own = now_.parts[part];
  if (own.turn >= 0) {
    own.turn = turns_[own.turn].first + random.below(turns_[own.turn].end - turns_[own.turn].first);
    own.size = turns_[own.turn].shape.pitch;
    own.volume = Cuboid{{}, own.size}.volume();
    own.can_cross = turns_[own.turn].crossed >= 0;
    return fresh_.push_back(part);
  }
  now_.unused.push_back(part);
  for (const Member& member : std::span(own.members).first(own.count))
    random.below(own.count) == 0 ? take_apart(member.part, random) : fresh_.push_back(member.part);
}

bool Assembly::match(int length, int other) {
  ++comparisons_;
  return std::abs(length - other) <= terms_.tolerance * std::max(length, other);
}

void Assembly::list_alike(const Member& own, int axis) {
  alike_ = {own};
  for (const int part : now_.loose) {
    for (const bool crosses : {false, true}) {
      if (part == own.part || (crosses && !now_.parts[part].can_cross)) break;
      const Int3 size = crossed(now_.parts[part].size, crosses);
      if (match(size[axis], own.size[axis])) alike_.push_back({part, crosses, size});
    }
  }
}

void Assembly::offer(std::initializer_list<Member> members, Choice& choice) const {
  Part joined;
  for (const Member& member : members) {
    if (std::ranges::count(members, member.part, &Member::part) > 1) return;
    for (int k = 0; k < 3; ++k) joined.size[k] = std::max(joined.size[k], member.low[k] + member.size[k]);
    joined.volume += now_.parts[member.part].volume;
    joined.can_cross = joined.can_cross && now_.parts[member.part].can_cross;
    joined.members.at(joined.count++) = member;
  }
  for (const Member& member : members) {
    const Cuboid box = Cuboid::at(member.low, member.size);
    bool is_covered = false;
    for (const Member& upper : members) {
      const Cuboid above = Cuboid::at(upper.low, upper.size);
      const bool is_over =
          above.low[2] >= box.high[2] && above.base().meet(box.base()).area() > 0.1F * box.base().area();
      is_covered = is_covered || (is_over && above.low[2] == box.high[2]);
    }
    const bool is_level = now_.parts[member.part].is_level;
    if (terms_.gravity && is_covered && !is_level) return;
    joined.is_level = joined.is_level && (is_covered || (is_level && box.high[2] == joined.size[2]));
  }
  const Cuboid most{{}, terms_.longest};
  const bool fits =
      most.contains({{}, joined.size}) || most.contains({{}, crossed(joined.size, joined.can_cross)});
  // Slack adds up over the levels of a part, so it is bounded as a whole too.
  const bool is_solid = joined.volume >= (1 - 2 * terms_.tolerance - 1e-6) * Cuboid{{}, joined.size}.volume();
  if (fits && is_solid && choice.random.below(++choice.offers) == 0) choice.part = joined;
}

/// The two follow each other along the next axis, and so they have to match on the one after that too.
void Assembly::offer_pairs(const Member& own, int axis, Choice& choice) {
  const int along = (axis + 1) % 3;
  const int across = (axis + 2) % 3;
  const auto behind = [&](const Member& first, Member second) {
    second.low[along] = first.size[along];
    return second;
  };
  for (const Member& other : std::span(alike_).subspan(1)) {
    if (!match(other.size[across], own.size[across])) continue;
    offer({own, behind(own, other)}, choice);
    offer({other, behind(other, own)}, choice);
  }
}

/// Four wings go round a hub, each as long as the hub and the next wing together:
///
///     left   top  top
///     left   hub  right
///     bottom bottom right
void Assembly::offer_pinwheels(int part, int axis, Choice& choice) {
  // Among more parts of one thickness, the search would take long, and most of what it found would be chance.
  constexpr std::size_t most_alike = 24;
  // Modular sizes make pinwheels by the thousand, and a few of those will do.
  const std::int64_t last_comparison = comparisons_ + 100'000;
  if (alike_.size() < 5 || alike_.size() > most_alike) return;
  const int u = axis == 0 ? 1 : 0;
  const int v = axis == 2 ? 1 : 2;
  const auto at = [&](Member member, int along, int up) {
    member.low[u] = along;
    member.low[v] = up;
    return member;
  };
  for (const Member& hub : alike_) {
    const auto spans = [&](const Member& wing, const Member& next, int k) {
      return match(wing.size[k], next.size[k] + hub.size[k]);
    };
    for (const Member& left : alike_) {
      for (const Member& bottom : alike_) {
        if (comparisons_ > last_comparison) return;
        if (!spans(bottom, left, u)) continue;
        for (const Member& right : alike_) {
          if (!spans(right, bottom, v)) continue;
          for (const Member& top : alike_) {
            if (!spans(top, right, u) || !spans(left, top, v)) continue;
            // Weighing up an offer takes about as long as so many comparisons.
            comparisons_ += 20;
            const auto members = {
                bottom, at(left, 0, bottom.size[v]), at(hub, left.size[u], bottom.size[v]),
                at(right, std::max(bottom.size[u], left.size[u] + hub.size[u]), 0),
                at(top, left.size[u], std::max(right.size[v], bottom.size[v] + hub.size[v]))};
            if (std::ranges::count(members, part, &Member::part) > 0) offer(members, choice);
          }
        }
      }
    }
  }
}

/// Each fresh part joins others that it matches, and what comes of that is fresh again.
void Assembly::join_all(kernels::Random& random) {
  now_.loose.insert(now_.loose.end(), fresh_.begin(), fresh_.end());
  while (!fresh_.empty()) {
    const int part = draw_from(fresh_, random);
    const Member own{part, false, now_.parts[part].size};
    Choice pair{random};
    Choice pinwheel{random};
    for (int axis = 0; axis < 3; ++axis) {
      list_alike(own, axis);
      offer_pairs(own, axis, pair);
      offer_pinwheels(part, axis, pinwheel);
    }
    // Five parts seldom match by chance.
    const std::optional<Part>& joined =
        pinwheel.part && (!pair.part || random.chance(0.8)) ? pinwheel.part : pair.part;
    if (!joined) continue;
    for (const Member& member : std::span(joined->members).first(joined->count)) {
      std::erase(now_.loose, member.part);
      std::erase(fresh_, member.part);
    }
    const int place = now_.unused.back();
    now_.unused.pop_back();
    now_.parts[place] = *joined;
    now_.loose.push_back(place);
    fresh_.push_back(place);
  }
}

void Assembly::step(kernels::Random& random) {
  // Accepting one more part this often leads out of a set of wrong matches that support each other.
  constexpr double leniency = 0.2;
  before_ = now_;
  for (int n = 1 + random.below(4); n > 0 && !now_.loose.empty(); --n)
    take_apart(draw_from(now_.loose, random), random);
  join_all(random);
  if (now_.loose.size() > before_.loose.size() + (random.chance(leniency) ? 1 : 0)) std::swap(now_, before_);
}

void Assembly::place(const Member& member, std::vector<kernels::Berth>& berths) const {
  const Part& own = now_.parts[member.part];
  if (own.turn >= 0)
    berths[member.part] = {member.is_crossed ? turns_[own.turn].crossed : own.turn, member.low};
  for (Member inner : std::span(own.members).first(own.count)) {
    inner.low = Cuboid::at(member.low, crossed(inner.low, member.is_crossed)).high;
    inner.is_crossed = inner.is_crossed != member.is_crossed;
    place(inner, berths);
  }
}

std::vector<kernels::Berth> Assembly::berths() const {
  std::vector<kernels::Berth> berths(now_.parts.size() / 2);
  const int whole = now_.loose.front();
  place({whole, !Cuboid{{}, terms_.longest}.contains({{}, now_.parts[whole].size})}, berths);
  return berths;
}

}  // namespace trimpack::patterns
