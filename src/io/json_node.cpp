#include "io/json_node.hpp"

#include <fmt/format.h>

#include <set>

#include "io/text.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

/// A first pass that finds what the parser would accept in silence, or would not locate.
class Inspector final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Inspector(std::string_view text) : text_(text) {}

  bool null() override { return step(); }
  bool boolean(bool /*value*/) override { return step(); }
  bool number_integer(number_integer_t /*value*/) override { return step(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return step(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return step(); }
  bool string(string_t& /*value*/) override { return step(); }
  bool binary(binary_t& /*value*/) override { return step(); }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    levels_.back().key = name;
    if (!levels_.back().keys.insert(name).second) throw InputError(path() + ": this key is repeated");
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, position == 0 ? 0 : position - 1);
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    if (cause.starts_with("parse error")) cause.remove_prefix(cause.find(": ") + 2);
    throw InputError(fmt::format("line {}, column {}: broken JSON: {}", 1 + std::ranges::count(before, '\n'),
                                 before.size() - before.rfind('\n'),
                                 cause.substr(0, cause.find("; last read"))));
  }

 private:
  struct Level {
    std::set<std::string> keys;
    std::string key;
    int index = 0;
  };

  [[nodiscard]] std::string path() const {
    std::string path;
    for (const Level& level : levels_) {
      path += level.keys.empty() ? fmt::format("[{}]", level.index) : (path.empty() ? "" : ".") + level.key;
    }
    return path;
  }
  bool step() {
    if (!levels_.empty()) ++levels_.back().index;
    return true;
  }
  bool open() {
    if (levels_.size() == limits::nesting_depth) {
      throw InputError(
          fmt::format("{}: nested deeper than the limit of {} levels", path(), limits::nesting_depth));
    }
    levels_.emplace_back();
    return true;
  }
  bool close() {
    levels_.pop_back();
    return step();
  }

  std::string_view text_;
  std::vector<Level> levels_;
};

}  // namespace

nlohmann::json parse_json(std::string_view text) {
  Inspector inspector(text);
  nlohmann::json::sax_parse(text, &inspector);
  nlohmann::json document = nlohmann::json::parse(text);
  if (!document.is_object()) throw InputError("the document must be a JSON object");
  return document;
}

std::string format_json(const Json& document) {
  const auto compact = [](const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  std::string text = "{";
  for (const auto& [key, value] : document.items()) {
    text += (text.size() == 1 ? "\n  " : ",\n  ") + compact(key) + ": ";
    if (!value.is_array() || value.empty() || value[0].is_number()) {
      text += compact(value);
      continue;
    }
    for (const Json& entry : value) text += (&entry == &value[0] ? "[\n    " : ",\n    ") + compact(entry);
    text += "\n  ]";
  }
  return text + "\n}\n";
}

void Node::refuse(std::string_view cause) const { throw InputError(fmt::format("{}: {}", path_, cause)); }

const nlohmann::json& Node::expect(bool (nlohmann::json::*is)() const noexcept, std::string_view what) const {
  if (value_ == nullptr) refuse("is missing");
  if (!(value_->*is)())
    refuse(
        fmt::format("must be {}, not {}", what, value_->is_string() ? excerpt(text()) : value_->type_name()));
  return *value_;
}

Node Node::operator[](const char* key) const {
  std::string path = path_.empty() ? key : path_ + "." + key;
  if (!*this) return {nullptr, std::move(path)};
  const auto found = expect(&nlohmann::json::is_object, "an object").find(key);
  return {found == value_->end() ? nullptr : &*found, std::move(path)};
}

void Node::allow(std::initializer_list<std::string_view> usual_keys,
                 std::initializer_list<std::string_view> more_keys) const {
  if (!*this) return;
  std::vector keys(more_keys);
  keys.insert(keys.end(), usual_keys);
  for (const auto& [key, value] : expect(&nlohmann::json::is_object, "an object").items()) {
    if (std::ranges::find(keys, key) != keys.end()) continue;
    throw InputError(fmt::format("{}unknown key {}; the keys here are {}", path_.empty() ? "" : path_ + ": ",
                                 excerpt(key), fmt::join(keys, ", ")));
  }
}

void Node::require_format(int newest) const {
  const Node format = (*this)["format"];
  if (format && (format.integer() < 1 || format.integer() > newest)) {
    format.refuse(fmt::format("version {} is not known; this release reads up to version {}",
                              format.integer(), newest));
  }
}

double Node::number() const { return expect(&nlohmann::json::is_number, "a number").get<double>(); }
bool Node::boolean() const { return expect(&nlohmann::json::is_boolean, "true or false").get<bool>(); }
std::string Node::text() const { return expect(&nlohmann::json::is_string, "text").get<std::string>(); }
std::uint64_t Node::bits() const {
  return expect(&nlohmann::json::is_number_unsigned, "a whole number").get<std::uint64_t>();
}
std::string Node::identifier() const {
  return *this && value_->is_number_integer() ? value_->dump() : text();
}

std::int64_t Node::integer(std::int64_t most) const {
  const double value = number();
  if (value != std::floor(value)) refuse(fmt::format("must be a whole number, not {}", value));
  if (std::abs(value) > static_cast<double>(most)) refuse(fmt::format("{} is past the limit", value));
  return static_cast<std::int64_t>(value);
}

std::vector<Node> Node::elements() const {
  std::vector<Node> nodes;
  if (!*this) return nodes;
  for (const nlohmann::json& element : expect(&nlohmann::json::is_array, "a list")) {
    nodes.push_back({&element, fmt::format("{}[{}]", path_, nodes.size())});
  }
  return nodes;
}

Vector Node::vector() const {
  if (expect(&nlohmann::json::is_array, "a list of numbers").empty()) refuse("must not be empty");
  Vector values;
  for (const Node& element : elements()) values.push_back(element.number());
  return values;
}

std::vector<std::string> Node::identifiers() const {
  std::vector<std::string> ids;
  std::ranges::transform(elements(), std::back_inserter(ids), &Node::identifier);
  return ids;
}

std::vector<std::pair<std::string, std::string>> Node::pairs(const std::string& sort) const {
  std::vector<std::pair<std::string, std::string>> all;
  for (const Node& pair : elements()) {
    const std::vector<std::string> ids = pair.identifiers();
    if (ids.size() != 2) pair.refuse("must be a pair of " + sort);
    all.emplace_back(ids[0], ids[1]);
  }
  return all;
}

PartialVector Node::partial_vector() const {
  PartialVector values;
  for (const Node& element : elements()) values.push_back(element.optional_number());
  if (*this && values.empty()) refuse("must not be empty");
  return values;
}

}  // namespace trimpack::io
