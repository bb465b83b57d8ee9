#include "search/self_checks.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace trimpack {

void require_agreement(bool agrees, std::string_view subject) {
  if (!agrees)
    throw std::logic_error(fmt::format("a fault of trimpack: {} differs from its plain version", subject));
}

void Rejections::add(const std::string& reason) {
  if (is_fatal_)
    throw std::logic_error("a fault of trimpack: one of its loads failed the verifier: " + reason);
  const std::scoped_lock lock(guard_);
  if (count_++ == 0) first_reason_ = reason;
}

void Rejections::add(const Rejections& others) {
  const std::scoped_lock lock(guard_, others.guard_);
  if (count_ == 0) first_reason_ = others.first_reason_;
  count_ += others.count_;
}

std::optional<std::string> Rejections::note() const {
  const std::scoped_lock lock(guard_);
  if (count_ == 0) return std::nullopt;
  return fmt::format(
      "the verifier rejected {} of the search's own loads, which is a fault of trimpack but does not affect "
      "this plan's validity; the first reason: {}",
      count_, first_reason_);
}

}  // namespace trimpack
