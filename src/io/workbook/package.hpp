// An xlsx or ods file is a zip archive of XML parts. Those of xlsx name each other in relationships.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

struct zip;

namespace trimpack::io {

/// A visitor is told of each element, without namespaces. `close` gets the text inside a leaf.
struct XmlVisitor {
  using Attribute = std::function<std::string(std::string_view)>;

  std::function<void(std::string_view, const Attribute&)> open = [](std::string_view, const Attribute&) {};
  std::function<void(std::string_view, const std::string&)> close = [](std::string_view, const std::string&) {
  };
  /// Gets all text as it comes, also that between elements.
  std::function<void(std::string_view)> characters = [](std::string_view) {};
};

struct Relationship {
  std::string id;
  std::string type;  ///< The last word of its type, such as "styles".
  std::string part;
};

/// Every function of a package may throw InputError.
class Package {
 public:
  /// The bytes must outlive this.
  explicit Package(std::string_view bytes);

  [[nodiscard]] bool has(const std::string& part) const;
  void walk(const std::string& part, const XmlVisitor& visitor) const;
  /// Returns the relationships of a part, or of the whole package if `part` is empty.
  [[nodiscard]] std::vector<Relationship> relationships_of(const std::string& part) const;

 private:
  [[nodiscard]] std::string read(const std::string& name) const;

  mutable std::size_t expanded_ = 0;  ///< The bytes of all the parts that have been read.
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

int whole_number(std::string_view text, int fallback);

}  // namespace trimpack::io
