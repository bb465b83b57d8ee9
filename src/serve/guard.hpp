// Decides which requests are let in, before their bodies are read.
#pragma once

#include <httplib.h>

#include "serve/refusal.hpp"

namespace trimpack::serve {

inline constexpr const char* loopback = "127.0.0.1";
/// No request may have a larger body.
inline constexpr std::size_t most_upload_bytes = std::size_t{64} << 20U;

class Guard {
 public:
  /// Draws a new token.
  explicit Guard(int port);

  /// Returns the address of the page, with the token.
  [[nodiscard]] std::string address() const;
  /// Throws a Refusal unless the request is this user's own, and within the limits.
  void admit(const httplib::Request& request) const;

 private:
  [[nodiscard]] bool is_own_host(const std::string& host) const;
  [[nodiscard]] bool is_token(const std::string& text) const;

  int port_;
  std::string token_;
};

}  // namespace trimpack::serve
