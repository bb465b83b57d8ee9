#include "tests/gpu/ptx/rejoining.hpp"

#include <ranges>

namespace trimpack::ptx {
namespace {

using Edges = std::vector<std::vector<int>>;

/// The number after the last instruction stands for the end.
Edges successors_in(const std::vector<Instruction>& code) {
  const int end = static_cast<int>(code.size());
  Edges successors(end + 1);
  for (int n = 0; n < end; ++n) {
    const bool leaves = code[n].action == Action::branch || code[n].action == Action::exit;
    if (leaves) successors[n].push_back(code[n].action == Action::exit ? end : code[n].jump);
    if (!leaves || code[n].guard != Instruction::none) successors[n].push_back(n + 1);
  }
  return successors;
}

/// Of a depth-first search from the end, against the flow.
std::vector<int> post_order(const Edges& successors) {
  const int end = static_cast<int>(successors.size()) - 1;
  Edges unvisited(end + 1);
  for (int n = 0; n < end; ++n) {
    for (const int next : successors[n]) unvisited[next].push_back(n);
  }
  std::vector<int> order;
  std::vector<bool> is_seen(end + 1);
  for (std::vector<int> path{end}; !path.empty();) {
    std::vector<int>& before = unvisited[path.back()];
    if (before.empty()) {
      order.push_back(path.back());
      path.pop_back();
      continue;
    }
    if (!is_seen[before.back()]) path.push_back(before.back());
    is_seen[before.back()] = true;
    before.pop_back();
  }
  return order;
}

}  // namespace

// The iterative method of Cooper, Harvey and Kennedy.
void find_rejoining_points(std::vector<Instruction>& code) {
  const int end = static_cast<int>(code.size());
  const Edges successors = successors_in(code);
  const std::vector<int> order = post_order(successors);
  std::vector<int> rank(end + 1);
  for (int n = 0; n < std::ssize(order); ++n) rank[order[n]] = n;
  std::vector<int> dominator(end + 1, Instruction::none);
  dominator[end] = end;
  const auto common = [&](int a, int b) {
    while (a != b) rank[a] < rank[b] ? a = dominator[a] : b = dominator[b];
    return a;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (const int n : order | std::views::reverse | std::views::drop(1)) {
      int found = Instruction::none;
      for (const int next : successors[n]) {
        if (dominator[next] != Instruction::none)
          found = found == Instruction::none ? next : common(found, next);
      }
      changed = changed || dominator[n] != found;
      dominator[n] = found;
    }
  }
  for (int n = 0; n < end; ++n) code[n].rejoin = dominator[n];
}

}  // namespace trimpack::ptx
