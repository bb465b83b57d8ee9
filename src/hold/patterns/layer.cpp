#include "hold/patterns/layer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace trimpack::patterns {
namespace {

Int2 flipped(const Int2& pair) { return {pair[1], pair[0]}; }

std::int64_t area_of(const Int2& outer, const Int2& inner) {
  return std::int64_t{outer[0]} * outer[1] - std::int64_t{outer[0] - inner[0]} * (outer[1] - inner[1]);
}

/// Returns how many cartons go into a rectangle if all lie the same way, and lists them if asked to.
int fill_rectangle(const Rect& rect, const Int2& carton, std::vector<Rect>* cartons) {
  const auto count_of = [&](const Int2& size) { return rect.size(0) / size[0] * (rect.size(1) / size[1]); };
  const Int2 size = count_of(carton) >= count_of(flipped(carton)) ? carton : flipped(carton);
  for (int x = rect.low[0]; cartons != nullptr && x + size[0] <= rect.high[0]; x += size[0]) {
    for (int y = rect.low[1]; y + size[1] <= rect.high[1]; y += size[1])
      cartons->push_back({{x, y}, {x + size[0], y + size[1]}});
  }
  return count_of(size);
}

}  // namespace

LayerSearch::LayerSearch(const Int2& floor, const Int2& carton)
    : carton_(carton), unit_(std::gcd(carton[0], carton[1])) {
  for (int& edge : carton_) edge /= unit_;
  const Int2 outer{floor[0] / unit_, floor[1] / unit_};
  const int longest = std::max(outer[0], outer[1]);
  if (static_cast<std::size_t>(longest / std::min(carton_[0], carton_[1])) > most_marks) return;
  for (int first = 0; first <= longest; first += carton_[0]) {
    for (int length = first; length <= longest; length += carton_[1]) marks_.push_back(length);
  }
  std::ranges::sort(marks_);
  marks_.erase(std::ranges::unique(marks_).begin(), marks_.end());
  if (marks_.size() > most_marks) return;
  stretch_bits_ = static_cast<int>(std::bit_width(static_cast<unsigned>(longest) >> 12U));
  for (int n = 0; n <= longest >> stretch_bits_; ++n)
    first_mark_.push_back(
        static_cast<int>(std::ranges::upper_bound(marks_, n << stretch_bits_) - marks_.begin()) - 1);
  floor_ = normalized({outer, outer});
  upper_bound_ = bound_of(floor_);
}

/// Returns the number of the longest mark within a length.
int LayerSearch::shortened(int length) const {
  int mark = first_mark_[length >> stretch_bits_];
  while (mark + 1 < std::ssize(marks_) && marks_[mark + 1] <= length) ++mark;
  return mark;
}

/// Shortens each edge to a mark, which loses no filling. A rectangle has its inner point at its outer one.
LayerSearch::Ell LayerSearch::normalized(Ell ell) const {
  auto& [outer, inner] = ell;
  for (int* length : {&outer[0], &outer[1], &inner[0], &inner[1]}) *length = marks_[shortened(*length)];
  if (inner[0] == 0) outer[1] = inner[1];
  if (inner[1] == 0) outer[0] = inner[0];
  if (inner[0] == outer[0] || inner[1] == outer[1]) inner = outer;
  return ell;
}

int LayerSearch::bound_of(const Ell& ell) const {
  return static_cast<int>(area_of(ell.outer, ell.inner) / (std::int64_t{carton_[0]} * carton_[1]));
}

LayerSearch::Known& LayerSearch::known(const Ell& ell) {
  std::uint32_t key = 0;
  for (const int length : {ell.outer[0], ell.outer[1], ell.inner[0], ell.inner[1]})
    key = key << 8U | static_cast<std::uint32_t>(shortened(length));
  const auto [entry, is_new] = known_.try_emplace(key);
  if (is_new) entry->second = {fill_with_rows(ell, nullptr), bound_of(ell)};
  return entry->second;
}

/// Visits the cuts of an L into two, but for the first few, until visit() is true. Each bends at marks p
/// along and q across. The same cuts are made a second time with the two axes exchanged.
template <class Visit>
bool LayerSearch::any_cut(const Ell& ell, int skipped, const Visit& visit) const {
  for (const bool flips : {false, true}) {
    const auto [length, width] = flips ? flipped(ell.outer) : ell.outer;
    const auto [x, y] = flips ? flipped(ell.inner) : ell.inner;
    const auto tries = [&](Part one, Part other) {
      if (skipped-- > 0) return false;
      Cut cut{one, other};
      for (Part& part : cut) {
        if (flips)
          part = {
              {flipped(part.ell.outer), flipped(part.ell.inner)}, flipped(part.corner), flipped(part.sign)};
        part.ell = normalized(part.ell);
      }
      return visit(cut);
    };
    for (const int p : marks_) {
      if (p > x) break;
      for (const int q : marks_) {
        if (q > width) break;
        if (x == length) {
          // A rectangle is cut by a step, from (r, 0) by way of (r, q) and (p, q) to (p, width).
          for (auto r = std::ranges::lower_bound(marks_, p);
               2 * q <= width && r != marks_.end() && *r <= length; ++r) {
            if (tries({{{*r, width}, {p, q}}},
                      {{{length - p, width}, {length - *r, width - q}}, {length, width}, {-1, -1}}))
              return true;
          }
        } else if (q <= y) {
          // The cut runs from the left side to the inner corner, or else from the top to the right side.
          if (tries({{{x, width - q}, {p, width - y}}, {0, width}, {1, -1}},
                    {{{length, y}, {length - p, q}}, {length, 0}, {-1, 1}}) ||
              (!flips &&
               tries({{{length, width}, {p, q}}}, {{{length - p, width - q}, {x - p, y - q}}, {p, q}})))
            return true;
        }
        // The cut runs from the left side to the inner corner, or else from the bottom to the upright arm.
        if (x < length && q >= y &&
            (tries({{{x, width - y}, {x - p, width - q}}, {x, width}, {-1, -1}}, {{{length, q}, {p, y}}}) ||
             tries({{{x, width}, {p, width - q}}, {0, width}, {1, -1}},
                   {{{length - p, q}, {x - p, y}}, {p, 0}})))
          return true;
      }
    }
  }
  return false;
}

bool LayerSearch::reaches(const Ell& ell, int count) {
  Known& facts = known(ell);
  if (facts.least >= count || facts.most < count) return facts.least >= count;
  if (std::exchange(facts.wanted, count) != count) facts.ruled_out = 0;
  const bool has_ended = any_cut(ell, facts.ruled_out, [&](const Cut& cut) {
    if (--budget_ < 0) return true;
    if (!reaches_by(cut, ell, count)) {
      facts.ruled_out += budget_ < 0 ? 0 : 1;
      return budget_ < 0;
    }
    facts.least = known(cut[0].ell).least + known(cut[1].ell).least;
    facts.cut = static_cast<int>(cuts_.size());
    cuts_.push_back(cut);
    return true;
  });
  if (!has_ended) facts.most = count - 1;
  return facts.least >= count;
}

bool LayerSearch::reaches_by(const Cut& cut, const Ell& whole, int count) {
  const auto area = [](const Ell& ell) { return area_of(ell.outer, ell.inner); };
  // The smaller part is the quicker to rule out.
  const bool is_in_order = area(cut[0].ell) <= area(cut[1].ell);
  const Ell& small = cut[is_in_order ? 0 : 1].ell;
  const Ell& large = cut[is_in_order ? 1 : 0].ell;
  if (area(large) >= area(whole) || bound_of(small) + bound_of(large) < count) return false;
  for (int own = known(small).most; own >= 0 && own + known(large).most >= count; --own) {
    if (reaches(small, own)) return reaches(large, count - own);
  }
  return false;
}

/// Fills the two arms of an L, which are parted in the better of the two ways.
int LayerSearch::fill_with_rows(const Ell& ell, std::vector<Rect>* cartons) const {
  const auto& [outer, inner] = ell;
  using Arms = std::array<Rect, 2>;
  const Arms lying{{{{}, {outer[0], inner[1]}}, {{0, inner[1]}, {inner[0], outer[1]}}}};
  const Arms upright{{{{}, {inner[0], outer[1]}}, {{inner[0], 0}, {outer[0], inner[1]}}}};
  const auto fill = [&](const Arms& arms, std::vector<Rect>* list) {
    return fill_rectangle(arms[0], carton_, list) + fill_rectangle(arms[1], carton_, list);
  };
  return fill(fill(lying, nullptr) >= fill(upright, nullptr) ? lying : upright, cartons);
}

std::vector<Rect> LayerSearch::cartons_of(const Ell& ell) {
  std::vector<Rect> cartons;
  const int cut = known(ell).cut;
  if (cut < 0) {
    fill_with_rows(ell, &cartons);
    return cartons;
  }
  for (const Part& part : cuts_[cut]) {
    for (const Rect& own : cartons_of(part.ell)) {
      Rect& carton = cartons.emplace_back();
      for (int k = 0; k < 2; ++k) {
        carton.low[k] = part.corner[k] + (part.sign[k] > 0 ? own.low[k] : -own.high[k]);
        carton.high[k] = carton.low[k] + own.size(k);
      }
    }
  }
  return cartons;
}

std::optional<std::vector<Rect>> LayerSearch::find(int count, std::int64_t& budget) {
  if (count > upper_bound()) return std::nullopt;
  budget_ = budget;
  const bool is_found = reaches(floor_, count);
  budget = budget_;
  upper_bound_ = known(floor_).most;
  if (!is_found) return std::nullopt;
  std::vector<Rect> cartons = cartons_of(floor_);
  for (Rect& carton : cartons) {
    for (int* length : {&carton.low[0], &carton.low[1], &carton.high[0], &carton.high[1]}) *length *= unit_;
  }
  return cartons;
}

}  // namespace trimpack::patterns
