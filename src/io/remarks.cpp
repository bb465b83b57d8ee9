#include "io/remarks.hpp"

#include <fmt/format.h>

#include "model/defaults.hpp"
#include "model/names.hpp"
#include "verify/orientation.hpp"

namespace trimpack::io {

Remarks::Remarks(const Problem& problem) : problem_(problem), tolerance_(geometric_tolerance(problem)) {}

std::string Remarks::on(const Item& item, const Placement& piece) const {
  std::vector<std::string> remarks;
  if (piece.axis.value_or(2) < 2)
    remarks.push_back(fmt::format("lies {}: chock both sides", piece.axis == 0 ? "lengthwise" : "crosswise"));
  if (piece.axis == 2) remarks.emplace_back("stands on its end");
  if (is_aboard(item)) remarks.emplace_back("already loaded");
  if (!is_stackable(item)) remarks.emplace_back("do not stack");
  if (item.floor_only) remarks.emplace_back("floor only");
  if (const double limit = verifier::top_load_as_turned(problem_, item, piece, tolerance_); limit < infinity)
    remarks.push_back(fmt::format("top load ≤ {:.7g} {}", limit, name_of(problem_.units.mass)));
  if (item.fragile) remarks.emplace_back("fragile");
  if (item.max_layers.value_or(1) > 1)
    remarks.push_back(fmt::format("layers ≤ {}", item.max_layers.value_or(1)));
  if (!item.stack_class.empty()) remarks.push_back("stacks only with " + item.stack_class);
  if (item.max_per_hold) remarks.push_back(fmt::format("≤ {} in a hold", *item.max_per_hold));
  if (!item.holds.empty()) remarks.push_back(fmt::format("only in {}", fmt::join(item.holds, " or ")));
  if (!item.group.empty()) remarks.push_back("group " + item.group);
  remarks.insert(remarks.end(), item.codes.begin(), item.codes.end());
  return fmt::format("{}", fmt::join(remarks, ", "));
}

}  // namespace trimpack::io
