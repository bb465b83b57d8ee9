// Text as people save it. Everything past decode() is UTF-8.
#pragma once

#include "io/text.hpp"

namespace trimpack::io {

/// Follows a byte-order mark, then `encoding`, then the evidence in the bytes. Throws if that is ambiguous.
std::string decode(std::string_view bytes, const std::string& encoding, Warnings& warnings);

}  // namespace trimpack::io
