#include "hold/balance/shed.hpp"

#include <ranges>

#include "hold/slide/contacts.hpp"
#include "kernels/trim_penalty.hpp"

namespace trimpack {
namespace {

class Unloader {
 public:
  Unloader(const Instance& instance, const Layout& layout)
      : instance_(instance),
        layout_(layout),
        boxes_(instance.boxes_of(layout)),
        tally_(instance, layout),
        contacts_(instance, boxes_),
        burden_(layout.size()) {
    for (int i = 0; i < std::ssize(layout); ++i) {
      burden_[i] = static_cast<int>(contacts_.over(i).size());
      expose(i);
    }
  }

  /// The tally keeps the extents of the whole load.
  [[nodiscard]] const Tally& tally() const { return tally_; }

  /// Takes off the piece that lowers excess(tally) most for its value. Returns false if none can come off.
  template <class Excess>
  bool unload_one(const Excess& excess) {
    if (on_top_.empty()) return false;
    const double now = excess(tally_);
    const auto best = std::ranges::max_element(on_top_, {}, [&](int i) {
      return (now - excess(without(i))) / instance_.kinds[layout_[i].kind].value;
    });
    const int piece = gone_.emplace_back(*best);
    on_top_.erase(best);
    tally_ = without(piece);
    for (const int below : std::views::reverse(contacts_.under(piece))) {
      --burden_[below];
      expose(below);
    }
    return true;
  }

  [[nodiscard]] Layout rest() const {
    std::vector<bool> is_gone(layout_.size());
    for (const int piece : gone_) is_gone[piece] = true;
    Layout rest;
    for (std::size_t i = 0; i < layout_.size(); ++i) {
      if (!is_gone[i]) rest.push_back(layout_[i]);
    }
    return rest;
  }

 private:
  void expose(int piece) {
    if (burden_[piece] == 0 && !instance_.is_fixed(layout_[piece])) on_top_.push_back(piece);
  }

  [[nodiscard]] Tally without(int i) const {
    Tally tally = tally_;
    tally.add(instance_, instance_.kinds[layout_[i].kind], instance_.pose_of(layout_[i]), -1,
              boxes_[i].low.data(), boxes_[i].high.data());
    return tally;
  }

  const Instance& instance_;
  const Layout& layout_;
  std::vector<Box> boxes_;
  Tally tally_;
  slide::Contacts contacts_;
  std::vector<int> burden_;  ///< How many pieces still rest on each piece.
  std::vector<int> on_top_;
  std::vector<int> gone_;
};

}  // namespace

void shed_to_window(const Instance& instance, Layout& layout) {
  const auto excess = [&](const Tally& tally) { return window_excess(instance, tally); };
  Unloader unloader(instance, layout);
  while (excess(unloader.tally()) > 0 && unloader.unload_one(excess)) {
  }
  layout = unloader.rest();
}

std::optional<Layout> shed_to_trim(const Instance& instance, const Layout& layout) {
  const auto excess = [&](const Tally& tally) {
    return kernels::excess_over(kernels::trim_grace, trim_offset(instance, tally, 0),
                                trim_offset(instance, tally, 1));
  };
  const Tally whole(instance, layout);
  const Rank rank(instance, whole);
  if (rank.complete() || excess(whole) == 0) return {};
  Unloader unloader(instance, layout);
  const Tally& tally = unloader.tally();
  const auto may_pay = [&] { return tally.value / instance.value > rank.worth; };
  while (excess(tally) > 0 && may_pay() && unloader.unload_one(excess)) {
  }
  // A load could else gain just by having too few pieces left to be judged by its trim.
  const bool is_still_judged = prefers_trim(instance, tally, 0) || prefers_trim(instance, tally, 1);
  if (is_still_judged && Rank(instance, tally).better_than(rank) && window_excess(instance, tally) == 0)
    return unloader.rest();
  return {};
}

}  // namespace trimpack
