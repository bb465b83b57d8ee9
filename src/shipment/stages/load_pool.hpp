// The loads that have been built lately, by any stage on any thread.
#pragma once

#include <mutex>
#include <unordered_set>

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

using SharedLoad = std::shared_ptr<const PackedHold>;

class LoadPool {
 public:
  static constexpr std::size_t most_loads = 20'000;

  /// Adds the loads that are new to the pool.
  void add(std::span<const PackedHold> loads) {
    const std::scoped_lock lock(guard_);
    for (const PackedHold& load : loads) {
      if (load.empty() || !signatures_.insert(load.signature()).second) continue;
      loads_.push_back(std::make_shared<PackedHold>(load));
      ++added_;
    }
    for (; loads_.size() > most_loads; loads_.pop_front()) signatures_.erase(loads_.front()->signature());
  }

  /// Brings a reader's copy up to date. `seen` is the reader's too.
  void update(std::deque<SharedLoad>& copy, std::size_t& seen) const {
    const std::scoped_lock lock(guard_);
    const std::size_t news = std::min(added_ - std::exchange(seen, added_), loads_.size());
    copy.insert(copy.end(), loads_.end() - static_cast<std::ptrdiff_t>(news), loads_.end());
    while (copy.size() > most_loads) copy.pop_front();
  }

 private:
  mutable std::mutex guard_;
  std::deque<SharedLoad> loads_;
  std::unordered_set<std::uint64_t> signatures_;
  std::size_t added_ = 0;
};

}  // namespace trimpack::shipment
