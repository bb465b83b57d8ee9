#include "io/manifest/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace trimpack::io {

void Doubts::add(const std::string& message, const std::vector<Remedy>& remedies) {
  constexpr std::size_t most_messages = 20;
  constexpr std::size_t most_kinds = 100;
  if (first_remedies_.empty()) first_remedies_ = remedies;
  // A doubt that needs another flag is of a new kind, and must not be lost among many of one kind.
  const bool is_new_kind = !remedies.empty() && flags_seen_.size() < most_kinds &&
                           std::ranges::count(flags_seen_, remedies[0].flags) == 0;
  if (is_new_kind) flags_seen_.push_back(remedies[0].flags);
  if (std::ranges::count(messages_, message) > 0) return;
  if (is_new_kind || messages_.size() < most_messages) {
    messages_.push_back(message);
  } else {
    ++further_;
  }
}

std::string Doubts::text() const {
  const std::string all = fmt::format("{}", fmt::join(messages_, "\n  "));
  return further_ > 0 ? fmt::format("{}\n  and {} more", all, further_) : all;
}

}  // namespace trimpack::io
