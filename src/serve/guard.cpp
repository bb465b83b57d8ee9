#include "serve/guard.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <system_error>

#include "io/text.hpp"

namespace trimpack::serve {
namespace {

/// The library would read a body of any length that comes in chunks, and unpack one of any size.
void require_plain_body(const httplib::Request& request) {
  const std::size_t lengths = request.get_header_value_count("Content-Length");
  const bool may_lack_a_body = request.method == "GET" || request.method == "DELETE";
  if (request.has_header("Transfer-Encoding") || lengths > 1 || (lengths == 0 && !may_lack_a_body))
    throw Refusal(Status::length_required, "a body needs one Content-Length, and no chunks");
  if (request.has_header("Content-Encoding") || request.is_multipart_form_data())
    throw Refusal(Status::unsupported_type, "a body must be neither compressed nor a form");
  const std::string length = lengths == 0 ? "0" : request.get_header_value("Content-Length");
  std::size_t bytes = 0;
  const auto [end, error] = std::from_chars(length.data(), length.data() + length.size(), bytes);
  if (error == std::errc::result_out_of_range || bytes > most_upload_bytes)
    throw Refusal(Status::too_large,
                  fmt::format("an upload may have at most {} MiB", most_upload_bytes >> 20U));
  if (error != std::errc() || *end != '\0')
    throw Refusal(Status::bad_request, "the Content-Length is no number");
}

}  // namespace

Guard::Guard(int port) : port_(port) {
  std::array<unsigned char, 24> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot draw a token");
  token_ = fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string Guard::address() const { return fmt::format("http://{}:{}/?token={}", loopback, port_, token_); }

bool Guard::is_own_host(const std::string& host) const {
  constexpr int unspoken_port = 80;
  return std::ranges::any_of(std::array{loopback, "localhost"}, [&](const char* name) {
    return io::lower_case(host) == fmt::format("{}:{}", name, port_) ||
           (port_ == unspoken_port && host == name);
  });
}

bool Guard::is_token(const std::string& text) const {
  if (text.size() != token_.size()) return false;
  // The time that this takes does not tell how much of a guess was right.
  unsigned differences = 0;
  for (std::size_t n = 0; n < text.size(); ++n) differences |= static_cast<unsigned>(text[n] ^ token_[n]);
  return differences == 0;
}

void Guard::admit(const httplib::Request& request) const {
  // Another site's page could else reach the server through a name of its own for the loopback address.
  if (request.get_header_value_count("Host") != 1 || !is_own_host(request.get_header_value("Host")))
    throw Refusal(Status::forbidden, "the Host is not this server's");
  constexpr std::string_view scheme = "http://";
  for (std::size_t n = 0; n < request.get_header_value_count("Origin"); ++n) {
    const std::string origin = request.get_header_value("Origin", n);
    if (!origin.starts_with(scheme) || !is_own_host(origin.substr(scheme.size())))
      throw Refusal(Status::forbidden, "the Origin is not this server's");
  }
  constexpr std::string_view bearer = "bearer ";
  const std::string authorization = request.get_header_value("Authorization");
  const bool has_token =
      io::lower_case(authorization).starts_with(bearer) && is_token(authorization.substr(bearer.size()));
  if (!has_token && !(request.path == "/" && is_token(request.get_param_value("token"))))
    throw Refusal(Status::unauthorized,
                  "the token is missing or wrong; use the address that `trimpack serve` has printed");
  require_plain_body(request);
}

}  // namespace trimpack::serve
