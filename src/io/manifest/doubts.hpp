// All that is unclear in a manifest. Reading goes on with a guess for each, so that one run can say
// everything.
#pragma once

#include <string>
#include <vector>

namespace trimpack::io {

struct Flag {
  std::string name;  ///< The name is without its dashes.
  std::string value;

  bool operator==(const Flag&) const = default;
};

/// One way to settle a doubt. It is only a candidate until the manifest has been read with it.
struct Remedy {
  std::vector<Flag> flags;
  /// How seldom this is the right way, before the cargo is known: see oddness_of() for the scale.
  double oddness = 0;
};

class Doubts {
 public:
  /// A doubt without remedies needs a change in the file, or a flag that loses something.
  void add(const std::string& message, const std::vector<Remedy>& remedies = {});
  [[nodiscard]] bool any() const { return !messages_.empty(); }

  /// Returns the remedies of the first doubt that has any. Later doubts may only follow from that one.
  [[nodiscard]] const std::vector<Remedy>& first_remedies() const { return first_remedies_; }
  /// Returns the messages, one on each line.
  [[nodiscard]] std::string text() const;

 private:
  std::vector<std::string> messages_;
  std::size_t further_ = 0;
  std::vector<Remedy> first_remedies_;
  std::vector<std::vector<Flag>> flags_seen_;
};

}  // namespace trimpack::io
