#include "verify/loading_order.hpp"

#include <numeric>
#include <queue>

#include "verify/rules.hpp"
#include "verify/shadows.hpp"

namespace trimpack::verifier {
namespace {

/// Calls visit(first, second) where `first` lies under `second`, and with `behind` also where it lies
/// behind it as seen from the door. Some pairs that follow from others are left out.
template <class Visit>
void for_each_precedence(const Problem& problem, std::span<const Box> boxes, bool behind, Visit visit) {
  const double tolerance = geometric_tolerance(problem);
  for_each_in_line(boxes, 2, tolerance, visit);
  if (!behind) return;
  for_each_in_line(boxes, 0, tolerance,
                   [&](int i, int j) { enters_at_min_x(problem) ? visit(j, i) : visit(i, j); });
}

/// A topological order that takes `preferred` pieces first. It is cut short if pieces block each other in a
/// ring.
std::vector<int> unblocked_order(const Problem& problem, std::span<const Box> boxes,
                                 const std::vector<const Item*>& items, const std::vector<int>& preferred,
                                 bool behind) {
  std::vector<std::vector<int>> unblocks(boxes.size());
  std::vector<int> waits_for(boxes.size());
  for_each_precedence(problem, boxes, behind, [&](int first, int second) {
    if (is_aboard(*items[second])) return;
    unblocks[first].push_back(second);
    ++waits_for[second];
  });
  std::vector<int> rank(boxes.size());
  std::priority_queue<int, std::vector<int>, std::greater<>> ready;
  for (int r = 0; r < std::ssize(preferred); ++r) {
    rank[preferred[r]] = r;
    if (waits_for[preferred[r]] == 0) ready.push(r);
  }
  std::vector<int> order;
  while (!ready.empty()) {
    order.push_back(preferred[ready.top()]);
    ready.pop();
    for (const int next : unblocks[order.back()]) {
      if (--waits_for[next] == 0) ready.push(rank[next]);
    }
  }
  return order;
}

void warn_of_fixed_cargo_in_the_way(const Problem& problem, std::span<const Box> boxes,
                                    const std::vector<const Item*>& items, Plan& plan) {
  if (std::ranges::none_of(items, [](const Item* item) { return is_aboard(*item); })) return;
  std::string warning;
  for_each_precedence(problem, boxes, true, [&](int first, int second) {
    if (!warning.empty() || is_aboard(*items[first]) || !is_aboard(*items[second])) return;
    warning =
        fmt::format("no straight loading order exists: {} goes under or behind {}, which is already loaded",
                    items[first]->id, items[second]->id);
  });
  if (!warning.empty()) plan.warnings.push_back(warning);
}

}  // namespace

void put_in_loading_order(const Problem& problem, const std::vector<const Item*>& items, Plan& plan) {
  std::vector<Box> boxes;
  boxes.reserve(items.size());
  for (const Placement& placement : plan.placements) boxes.push_back(box_of(placement));
  std::vector<int> preferred(boxes.size());
  std::iota(preferred.begin(), preferred.end(), 0);
  const bool reversed = enters_at_min_x(problem);
  std::ranges::stable_sort(preferred, {}, [&](int i) {
    const Box& box = boxes[i];
    return std::tuple(!is_aboard(*items[i]), -stop_of(*items[i]), reversed ? -box.high[0] : box.low[0],
                      box.low[2], box.low[1]);
  });
  std::vector<int> order = unblocked_order(problem, boxes, items, preferred, true);
  if (order.size() < boxes.size()) {
    plan.warnings.emplace_back(
        "no straight loading order exists: some pieces interlock, so the order is only from the floor up");
    order = unblocked_order(problem, boxes, items, preferred, false);
  }
  if (order.size() < boxes.size()) order = preferred;
  warn_of_fixed_cargo_in_the_way(problem, boxes, items, plan);
  std::vector<Placement> sorted;
  sorted.reserve(order.size());
  for (const int i : order) sorted.push_back(std::move(plan.placements[i]));
  plan.placements = std::move(sorted);
}

bool has_loading_order(const Problem& problem, std::span<const Box> boxes) {
  const Item loose;
  std::vector<int> any_order(boxes.size());
  std::iota(any_order.begin(), any_order.end(), 0);
  return unblocked_order(problem, boxes, std::vector(boxes.size(), &loose), any_order, true).size() ==
         boxes.size();
}

void check_loading_order(const Cargo& cargo, Verdict& verdict) {
  if (cargo.problem.hold.door) check_for_blocked_pieces(cargo, verdict);
}

void check_for_blocked_pieces(const Cargo& cargo, Verdict& verdict) {
  int blocked = 0;
  for_each_precedence(cargo.problem, cargo.boxes, true, [&](int first, int second) {
    const Item& inner = *cargo.pieces[first].item;
    const Item& outer = *cargo.pieces[second].item;
    if (is_aboard(inner) || (first < second && !is_aboard(outer))) return;
    verdict.faults.push_back(
        fmt::format("{}: has to go under or behind {}, which is loaded before it", inner.id, outer.id));
    ++blocked;
  });
  verdict.margins.push_back(
      {"blocked in the loading order", "the load", 1.0 * blocked, 0, 0.0 - blocked, "pieces"});
}

}  // namespace trimpack::verifier
