// The tables and indices of constructions stay on the device, since many batches in a row use the same ones.
#pragma once

#include <unordered_map>
#include <utility>

#include "kernels/cuda/buffer.hpp"

namespace trimpack::gpu {

/// They follow each other in one buffer. When that is full, it starts again with those of the present batch.
class Residents {
 public:
  using Indices = std::span<const std::shared_ptr<const OwnedIndex>>;

  /// Sends those that are not there yet. All have the same tables.
  void admit(Indices indices) {
    if (used_ + missing_bytes(indices) > memory_.on_host().size()) {
      entries_.clear();
      used_ = 0;
      // The spare room lets a few indices come and go before the tables have to be sent again.
      memory_.resize(std::max(memory_.on_host().size(), 2 * missing_bytes(indices)));
    }
    const std::size_t first = used_;
    pack(indices.front()->tables);
    for (const auto& index : indices) pack(index);
    memory_.send(first, used_ - first);
  }

  /// What a kernel sees of tables or an index that the last call has admitted.
  template <class Owned>
  [[nodiscard]] auto view_of(const Owned& owned) const {
    const std::byte* next = memory_.on_device() + entries_.at(&owned).first_byte;
    return owned.view([&]<class T>(const std::vector<T>& values) {
      const auto* const first = reinterpret_cast<const T*>(std::exchange(next, next + padded_bytes(values)));
      return kernels::List<T>{first, static_cast<int>(values.size())};
    });
  }

 private:
  struct Entry {
    std::weak_ptr<const void> owner;  ///< Once it has expired, another object may have the same address.
    std::size_t first_byte = 0;
  };

  template <class T>
  static std::size_t padded_bytes(const std::vector<T>& values) {
    constexpr std::size_t alignment = 16;
    return (values.size() * sizeof(T) / alignment + 1) * alignment;
  }

  [[nodiscard]] bool has(const void* owned) const {
    const auto found = entries_.find(owned);
    return found != entries_.end() && !found->second.owner.expired();
  }

  [[nodiscard]] std::size_t missing_bytes(Indices indices) const {
    std::size_t bytes = 0;
    const auto count = [&](const auto& values) {
      bytes += padded_bytes(values);
      return OnHost()(values);
    };
    if (const OwnedTables& tables = *indices.front()->tables; !has(&tables))
      static_cast<void>(tables.view(count));
    for (const auto& index : indices) {
      if (!has(index.get())) static_cast<void>(index->view(count));
    }
    return bytes;
  }

  template <class Owned>
  void pack(const std::shared_ptr<const Owned>& owned) {
    if (has(owned.get())) return;
    entries_[owned.get()] = {owned, used_};
    static_cast<void>(owned->view([&](const auto& values) {
      std::ranges::copy(std::as_bytes(std::span(values)), memory_.on_host().data() + used_);
      used_ += padded_bytes(values);
      return OnHost()(values);
    }));
  }

  Buffer<std::byte> memory_;
  std::size_t used_ = 0;
  std::unordered_map<const void*, Entry> entries_;
};

}  // namespace trimpack::gpu
