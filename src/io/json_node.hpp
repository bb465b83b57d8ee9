// Strict reading of JSON: every error names its key.
#pragma once

#include <initializer_list>
#include <nlohmann/json.hpp>

#include "model/names.hpp"

namespace trimpack::io {

using Json = nlohmann::ordered_json;

/// Refuses broken syntax, repeated keys and deep nesting.
nlohmann::json parse_json(std::string_view text);

/// Writes each entry of a top-level list on a line of its own, and breaks up nothing else.
std::string format_json(const Json& document);

/// A value, or its absence, and the path to it. A null counts as absent.
class Node {
 public:
  explicit Node(const nlohmann::json& document) : value_(&document) {}

  explicit operator bool() const { return value_ != nullptr && !value_->is_null(); }
  [[nodiscard]] Node operator[](const char* key) const;
  [[noreturn]] void refuse(std::string_view cause) const;
  /// Requires an object, if present, with no other keys.
  void allow(std::initializer_list<std::string_view> usual_keys,
             std::initializer_list<std::string_view> more_keys = {}) const;
  /// Refuses a document from a later release.
  void require_format(int newest) const;

  [[nodiscard]] bool is_text() const { return *this && value_->is_string(); }
  [[nodiscard]] bool is_list() const { return *this && value_->is_array(); }
  [[nodiscard]] double number() const;
  [[nodiscard]] std::int64_t integer(std::int64_t most = INT32_MAX) const;
  [[nodiscard]] std::uint64_t bits() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;
  /// Text, or a whole number as text.
  [[nodiscard]] std::string identifier() const;
  [[nodiscard]] Vector vector() const;
  template <class Enum>
  [[nodiscard]] Enum choice() const {
    return from_name<Enum>(text(), path_);
  }

  /// Returns no elements if the node is absent.
  [[nodiscard]] std::vector<Node> elements() const;
  [[nodiscard]] std::optional<double> optional_number() const {
    return *this ? std::optional(number()) : std::nullopt;
  }
  [[nodiscard]] Vector optional_vector() const { return *this ? vector() : Vector{}; }
  [[nodiscard]] PartialVector partial_vector() const;
  [[nodiscard]] std::vector<std::string> identifiers() const;
  /// Reads a list of pairs of identifiers. `sort` says in messages what they identify.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> pairs(const std::string& sort) const;

 private:
  Node(const nlohmann::json* value, std::string path) : value_(value), path_(std::move(path)) {}
  const nlohmann::json& expect(bool (nlohmann::json::*is)() const noexcept, std::string_view what) const;

  const nlohmann::json* value_;
  std::string path_;
};

}  // namespace trimpack::io
