#include "hold/slide/rings.hpp"

#include "verify/loading_order.hpp"
#include "verify/shadows.hpp"
#include "verify/stops.hpp"

namespace trimpack::slide {
namespace {

/// A piece that has to be in first.
struct Wait {
  int piece = 0;
  bool is_new = false;
};

/// A depth-first walk along the waits, which takes the new ones out of each ring that it closes.
class RingCutter {
 public:
  explicit RingCutter(std::vector<std::vector<Wait>> waits)
      : waits_(std::move(waits)), marks_(waits_.size()) {}

  /// Calls cut(piece, the one that it waited for).
  template <class Cut>
  void run(const Cut& cut) {
    for (int root = 0; root < std::ssize(waits_); ++root) {
      if (marks_[root] == Mark::unseen) enter(root);
      while (!path_.empty()) step(cut);
    }
  }

 private:
  enum class Mark : std::uint8_t { unseen, on_path, in_order };

  void enter(int piece) {
    marks_[piece] = Mark::on_path;
    path_.push_back(piece);
  }

  void leave(Mark mark) {
    marks_[path_.back()] = mark;
    path_.pop_back();
  }

  /// Each piece on the path follows its last wait.
  template <class Cut>
  void step(const Cut& cut) {
    std::vector<Wait>& waits = waits_[path_.back()];
    if (waits.empty()) return leave(Mark::in_order);
    const int next = waits.back().piece;
    if (marks_[next] == Mark::in_order) return waits.pop_back();
    if (marks_[next] == Mark::unseen) return enter(next);
    while (!waits_[path_.back()].back().is_new && path_.back() != next) leave(Mark::unseen);
    std::vector<Wait>& own = waits_[path_.back()];
    if (own.back().is_new) cut(path_.back(), own.back().piece);
    own.pop_back();
  }

  std::vector<std::vector<Wait>> waits_;
  std::vector<Mark> marks_;
  std::vector<int> path_;
};

}  // namespace

bool has_no_ring(const Instance& instance, std::span<const Box> boxes) {
  return !instance.needs_order() || verifier::has_loading_order(instance.problem, boxes);
}

std::vector<Row> rows_against_rings(const Instance& instance, const std::vector<Box>& before,
                                    const std::vector<Box>& after, int axis) {
  const double touching = 10 * instance.tolerance;
  std::vector<std::vector<Wait>> waits(after.size());
  for (const int line : {0, 2}) {
    const bool is_reversed = line == 0 && enters_at_min_x(instance.problem);
    verifier::for_each_in_line(after, line, touching, [&](int first, int second) {
      if (is_reversed) std::swap(first, second);
      waits[second].push_back(
          {first, can_be_kept_apart(before[first], before[second], axis, line, touching)});
    });
  }
  std::vector<Row> rows;
  RingCutter(std::move(waits)).run([&](int one, int other) {
    rows.push_back(row_between(before, one, other, axis));
  });
  return rows;
}

std::vector<std::pair<int, int>> blocked_exits(const Instance& instance, const Layout& layout,
                                               const std::vector<Box>& boxes) {
  std::vector<std::pair<int, int>> pairs;
  if (!instance.has_stops()) return pairs;
  const auto stop = [&](int piece) { return instance.kinds[layout[piece].kind].stop; };
  verifier::for_each_blocked_exit(
      instance.problem, boxes, [&](int one, int other) { return stop(one) > stop(other); },
      [&](int blocked, int blocker) { pairs.emplace_back(blocked, blocker); });
  return pairs;
}

}  // namespace trimpack::slide
