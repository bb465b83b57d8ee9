// What greedy construction, beam search and rebuilding share.
#pragma once

#include <optional>

#include "starts/builder.hpp"
#include "starts/generator.hpp"

namespace trimpack::starts {

/// A finished construction, judged as if it had been pushed to its target.
struct Draft {
  std::vector<Brick> bricks;
  Tally tally;
  Rank rank;
  double excess = infinity;  ///< Over the balance window. Linearization may still close a small one.
  std::int64_t index = -1;   ///< Of its trajectory, once it has one.
  std::int64_t parent = -1;
};

struct Appraisal {
  double score = -infinity;  ///< Steers towards the goal: the share of its value, less penalties for balance.
  bool reached = false;      ///< Every piece of the goal is in.
  Rank rank;
  double excess = 0;
};

Appraisal appraise(const Builder& builder, const Stowage& load);

/// The best that one worker has seen.
struct Findings {
  Draft valid;
  Draft near_miss;  ///< Holds more than `valid`, but is outside the balance window.

  /// Returns whether `valid` improved.
  bool offer(const Stowage& load, const Appraisal& appraisal);
  void merge(Findings&& other);
};

/// How far to shrink a frame, as a share of the way to a perfectly dense load: further after a success.
class Bite {
 public:
  [[nodiscard]] double share() const { return share_; }
  void succeeded() { share_ = std::min(1.5 * share_, largest); }
  void failed() { share_ = std::max(share_ / 2, smallest); }

 private:
  static constexpr double largest = 0.3;
  static constexpr double smallest = 0.03;
  double share_ = largest / 2;
};

class Workshop {
 public:
  explicit Workshop(const Instance& instance) : instance(instance), catalog(instance), recipe(instance) {}

  /// The next thing to try, given a load to beat: to load more, or the same in a smaller frame.
  [[nodiscard]] Goal next_goal(const Draft& best, double bite, Random& random) const;

  /// Whether the best load is complete, and already smaller than the goal's frame.
  [[nodiscard]] bool is_outdone(const Goal& goal) const;

  /// Appends starts for the findings, and keeps the valid one if it is among the best.
  void publish(Findings& findings, const Round& round, std::vector<Start>& starts);

  [[nodiscard]] const std::vector<Draft>& drafts() const { return drafts_; }
  /// A blank draft until there is one.
  [[nodiscard]] const Draft& best() const { return drafts_.empty() ? blank_ : drafts_.front(); }

  const Instance& instance;
  const Catalog catalog;
  Recipe recipe;  ///< The one that has done best in greedy construction.

 private:
  [[nodiscard]] Vec3 tighter_size(const Draft& best, const std::vector<int>& counts, double bite,
                                  Random& random) const;
  [[nodiscard]] Box place_frame(const Draft& best, const Vec3& size, Random& random) const;

  std::vector<Draft> drafts_;  ///< Best first.
  Draft blank_;
};

std::unique_ptr<Generator> make_greedy(std::shared_ptr<Workshop> workshop);
std::unique_ptr<Generator> make_beam(std::shared_ptr<Workshop> workshop);
std::unique_ptr<Generator> make_rebuild(std::shared_ptr<Workshop> workshop);

}  // namespace trimpack::starts
