#include "search/specimens.hpp"

#include "search/planning.hpp"

namespace trimpack {
namespace {

// These keep the layouts of a store to a few megabytes.
constexpr int most_specimens = 100;
constexpr int most_pieces_in_specimens = 20'000;

bool is_drawn_before(const Record& a, const Record& b) {
  return kernels::hash_pair(0, a.index) < kernels::hash_pair(0, b.index);
}

}  // namespace

Specimens::Specimens(const Instance& instance)
    : instance_(instance),
      capacity_(std::min(most_specimens, most_pieces_in_specimens / std::max(instance.pieces, 1))) {}

bool Specimens::displace_kin(const Outcome& outcome) {
  const auto is_kin = [&](const Specimen& leader) {
    return leader.family == outcome.family ||
           (leader.record.signature == outcome.record.signature &&
            std::abs(leader.record.objective - outcome.record.objective) <= objective_tolerance(instance_));
  };
  const auto best_kin = std::ranges::find_if(leaders_, is_kin);
  if (best_kin != leaders_.end() && !precedes(outcome.record, best_kin->record)) return false;
  std::erase_if(leaders_, is_kin);
  return true;
}

void Specimens::offer(const Outcome& outcome) {
  const Record& record = outcome.record;
  if (record.ending == Ending::failed) return;
  std::shared_ptr<const Layout> layout;
  const auto insert = [&](std::vector<Specimen>& list, auto comes_before) {
    const auto place = std::ranges::upper_bound(list, record, comes_before, &Specimen::record);
    if (static_cast<std::size_t>(place - list.begin()) >= capacity_) return;
    if (!layout)
      layout = std::make_shared<Layout>(
          outcome.layout.empty() && outcome.plan ? to_layout(instance_, *outcome.plan) : outcome.layout);
    list.insert(place, {record, outcome.family, layout});
    list.resize(std::min(list.size(), capacity_));
  };
  if (displace_kin(outcome)) insert(leaders_, precedes);
  // A resumed run offers a stored layout once for each table that has it.
  const auto is_same = [&](const Specimen& other) { return other.record.index == record.index; };
  if (std::ranges::none_of(drawn_, is_same)) insert(drawn_, is_drawn_before);
}

}  // namespace trimpack
