#include "verify/stops.hpp"

#include <fmt/format.h>

#include "verify/rules.hpp"
#include "verify/shadows.hpp"

namespace trimpack::verifier {

void for_each_blocked_exit(const Problem& problem, std::span<const Box> boxes,
                           const std::function<bool(int, int)>& leaves_before,
                           const std::function<void(int, int)>& visit) {
  for (const int axis : {0, 2}) {
    for_each_in_line(boxes, axis, geometric_tolerance(problem), [&](int inner, int outer) {
      if (axis == 0 && enters_at_min_x(problem)) std::swap(inner, outer);
      if (leaves_before(inner, outer)) visit(inner, outer);
    });
  }
}

void check_stops(const Cargo& cargo, Verdict& verdict) {
  const auto stop = [&](int piece) { return stop_of(*cargo.pieces[piece].item); };
  if (std::ranges::all_of(cargo.pieces, [&](const Loaded& piece) { return stop_of(*piece.item) == stop(0); }))
    return;
  int blocked = 0;
  for_each_blocked_exit(
      cargo.problem, cargo.boxes, [&](int one, int other) { return stop(one) < stop(other); },
      [&](int inner, int outer) {
        verdict.faults.push_back(
            fmt::format("{}: cannot come out at stop {}, since {} is in the way and stays in",
                        cargo.pieces[inner].item->id, stop(inner), cargo.pieces[outer].item->id));
        ++blocked;
      });
  verdict.margins.push_back({"blocked at their stop", "the load", 1.0 * blocked, 0, 0.0 - blocked, "pieces"});
}

}  // namespace trimpack::verifier
