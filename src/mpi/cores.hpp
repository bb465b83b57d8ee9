// Divides the cores of one machine among its ranks.
#pragma once

#include <sched.h>

#include <algorithm>
#include <span>
#include <vector>

namespace trimpack {

/// How many threads each should run, given the cores that each may use. At least one.
inline std::vector<int> shares_of_cores(std::span<const cpu_set_t> masks) {
  std::vector<std::vector<int>> users(CPU_SETSIZE);
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    for (int rank = 0; rank < std::ssize(masks); ++rank) {
      if (CPU_ISSET(core, &masks[rank])) users[core].push_back(rank);
    }
  }
  // The cores that fewest may use go first, each to whoever has least so far.
  std::ranges::stable_sort(users, {}, [](const std::vector<int>& ranks) { return ranks.size(); });
  std::vector<int> shares(masks.size());
  for (const std::vector<int>& ranks : users) {
    if (!ranks.empty()) ++shares[std::ranges::min(ranks, {}, [&](int rank) { return shares[rank]; })];
  }
  for (int& share : shares) share = std::max(share, 1);
  return shares;
}

}  // namespace trimpack
