#include "hold/slide/contacts.hpp"

#include <numeric>

#include "search/tuning.hpp"
#include "verify/near_pairs.hpp"

namespace trimpack::slide {

Contacts::Contacts(const Instance& instance, const std::vector<Box>& boxes)
    : instance_(instance), boxes_(boxes), first_(2 * boxes.size() + 1), grips_(boxes.size()) {
  const double touching = 10 * instance.tolerance;
  std::vector<std::pair<int, int>> pairs;
  verifier::for_each_near_pair(boxes, {-touching, -touching, touching}, [&](int upper, int lower) {
    if (boxes[upper].low[2] < boxes[lower].low[2]) std::swap(upper, lower);
    if (boxes[upper].overlap(boxes[lower], 2) > touching ||
        boxes[upper].depth_from_above(boxes[lower]) <= touching)
      return;
    pairs.emplace_back(2 * upper, lower);
    pairs.emplace_back(2 * lower + 1, upper);
  });
  for (const auto& [list, piece] : pairs) ++first_[list];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  neighbours_.resize(pairs.size());
  for (const auto& [list, piece] : pairs) neighbours_[--first_[list]] = piece;
}

void Contacts::tie_to_supports(int axis, std::vector<Row>& rows) const {
  for (int piece = 0; piece < std::ssize(boxes_); ++piece) {
    const Box& box = boxes_[piece];
    double surplus = -instance_.support * box.base();
    double breadth = 0;
    for (const int other : under(piece)) {
      surplus += box.overlap(boxes_[other], 0) * box.overlap(boxes_[other], 1);
      breadth += box.overlap(boxes_[other], 1 - axis);
    }
    // The length that each contact may lose.
    const bool is_shared = under(piece).size() > 1;
    const double least = is_shared ? instance_.tuning.balance.least_loss_of_contact * box.size(axis) : 0;
    const double loss = surplus > least * breadth ? surplus / breadth : 0;
    // Sliding would move load between the supports of a piece, so those may have to stay put. The
    // area of a round contact is not linear in the move.
    const bool is_round =
        box.is_round || std::ranges::any_of(under(piece), [&](int other) { return boxes_[other].is_round; });
    const bool is_rigid =
        is_round || (!instance_.freedoms.shift_weight && (is_shared || instance_.freedoms.ignore_gravity));
    for (const int other : under(piece)) {
      const Box& base = boxes_[other];
      const double kept = std::max(box.overlap(base, axis) - loss, 0.0);
      rows.push_back({piece, other, is_rigid ? 0 : std::max(base.high[axis] - box.low[axis] - kept, 0.0)});
      rows.push_back({other, piece, is_rigid ? 0 : std::max(box.high[axis] - base.low[axis] - kept, 0.0)});
    }
  }
}

void Contacts::hold(int piece, std::vector<Row>& rows) {
  const std::size_t before = rows.size();
  for (int grip = 1; grip <= 2 && rows.size() == before; ++grip) hold_from(piece, grip, rows);
}

void Contacts::forbid_new(const std::vector<Box>& moved, int axis, std::vector<Row>& rows) const {
  const Contacts after(instance_, moved);
  for (int piece = 0; piece < std::ssize(moved); ++piece) {
    for (const int other : after.under(piece)) {
      if (std::ranges::count(under(piece), other) == 0)
        rows.push_back(row_between(boxes_, piece, other, axis));
    }
  }
}

void Contacts::hold_from(int piece, int grip, std::vector<Row>& rows) {
  for (std::vector<int> open{piece}; !open.empty();) {
    const int next = open.back();
    open.pop_back();
    if (grips_[next] >= grip) continue;
    for (const int other : under(next)) {
      if (grips_[next] == 0) rows.insert(rows.end(), {{next, other, 0}, {other, next, 0}});
      open.push_back(other);
    }
    if (grip == 2) open.insert(open.end(), over(next).begin(), over(next).end());
    grips_[next] = grip;
  }
}

}  // namespace trimpack::slide
