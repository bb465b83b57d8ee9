// The one start of the strategy `given`, which the user has written into the problem.
#include <fmt/format.h>

#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Given final : public HoldStage {
 public:
  /// Keeps the order of the items, by which ties in the subgradient are broken.
  explicit Given(const Instance& instance) : layout_(instance.problem.items.size()) {
    for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
      for (const int i : instance.kinds[kind].items) layout_[i] = piece_at_start(instance, kind, i);
    }
  }

  [[nodiscard]] std::string_view name() const override { return "given"; }
  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    std::vector<Start> starts;
    for (const std::int64_t index : round.claim(1))
      starts.push_back({.index = index, .layout = layout_, .is_unchecked = true});
    return starts;
  }

 private:
  static Piece piece_at_start(const Instance& instance, int kind, int index) {
    const Item& item = instance.problem.items[index];
    const auto refuse = [&](const char* cause) {
      return InputError(fmt::format("items[{}]: {}", index, cause));
    };
    const Vector& start = item.fixed.empty() ? item.start : item.fixed;
    if (start.empty()) throw refuse("the strategy \"given\" needs a \"start\" for every item");
    if (item.count != 1) throw refuse("the strategy \"given\" needs a count of 1");
    Pose listed;
    std::ranges::copy(item.size, listed.size.begin());
    std::ranges::copy(item.cg_offset, listed.cg_offset.begin());
    const std::vector<Pose>& poses = instance.kinds[kind].poses;
    const auto pose = std::ranges::find_if(poses, [&](const Pose& other) {
      return other.size == listed.size && other.cg_offset == listed.cg_offset && other.axis.value_or(2) == 2;
    });
    if (pose == poses.end())
      throw refuse("the strategy \"given\" needs it to be loadable as listed, without turning");
    Piece piece{kind, static_cast<int>(pose - poses.begin()), {}};
    std::ranges::copy(start, piece.center.begin());
    return piece;
  }

  Layout layout_;
};

}  // namespace

std::unique_ptr<HoldStage> make_given(const Instance& instance) { return std::make_unique<Given>(instance); }

}  // namespace trimpack::stages
