#pragma once

#include <stdexcept>
#include <string>

namespace trimpack::serve {

/// The HTTP statuses that the workbench answers with.
enum class Status : int {  // NOLINT(performance-enum-size): the library takes an int.
  ok = 200,
  accepted = 202,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  conflict = 409,
  length_required = 411,
  too_large = 413,
  unsupported_type = 415,
  breaks_a_rule = 422,
  too_many = 429,
  failure = 500,
};

/// Why a request is not carried out. An InputError stands for a bad request.
struct Refusal : std::runtime_error {
  Refusal(Status status, const std::string& message) : std::runtime_error(message), status(status) {}

  Status status;
};

}  // namespace trimpack::serve
