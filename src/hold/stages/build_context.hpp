// What the stages that build loads on one back end have in common: the load to beat, and
// the settings that have done best.
#pragma once

#include "hold/stages/frames.hpp"
#include "hold/stages/goal.hpp"

namespace trimpack::stages {

/// Whether a load is complete but out of trim, and so gains more by a better balance than by a smaller frame.
bool needs_trim_first(const Instance& instance, const BuiltLoad& load);

/// The best loads that a stage has built.
class BestLoads {
 public:
  /// Returns whether it is the best that is inside the balance window.
  bool offer(const BuiltLoad& load);
  [[nodiscard]] const BuiltLoad& balanced() const { return balanced_; }
  /// Returns the loads that have not been handed on yet.
  std::vector<BuiltLoad> take_news();

 private:
  BuiltLoad balanced_;
  bool is_news_ = false;
  BuiltLoad near_miss_;  ///< Holds more than that, but is outside the window.
};

/// Returns, from 0 to 1, how well a load suits being built whole rather than of walls. Building it whole
/// takes time with the square of its size.
double whole_share_of(const Instance& instance, int lanes = 1);

class BuildContext {
 public:
  explicit BuildContext(const blocks::Catalog& catalog);

  /// The best load has no placements until one has been offered.
  [[nodiscard]] const BuiltLoad& best() const { return best_; }
  /// Returns whether the load is the new best.
  bool offer(const BuiltLoad& load);
  /// Sets the shares of the stages for a back end of so many lanes, and so many lines of jostling.
  void suit_to(int lanes, int lines);
  /// Counts the work of a round of any stage.
  void add_work(std::int64_t work) { work_done_ += static_cast<double>(work); }
  /// Returns whether the shortest round of jostling so many pieces would now be a small part of the run. On a
  /// GPU that round is long, and would at first keep the other stages from supplying good starts.
  [[nodiscard]] bool can_afford_jostling(int pieces) const;
  /// Takes in what other back ends have built.
  void catch_up(const Elites& elites);

  /// To beat a load, it either has to load more, or the same in a smaller frame. This chooses the pieces.
  [[nodiscard]] std::vector<int> pieces_to_beat(const BuiltLoad& load, Random& random) const;
  /// Returns the frame for such a choice of pieces. It is the whole hold if they are more than the load has.
  /// Else it is one step smaller than the load, or roomier if the load is off target.
  [[nodiscard]] Box frame_to_beat(const BuiltLoad& load, const Selection& selection, double step,
                                  Random& random, Proportions proportions = Proportions::varied) const;
  /// The last few are kept, since making one takes as long as building some tens of loads.
  std::shared_ptr<const Selection> select(const blocks::Preferences& wanted, const std::vector<int>& counts);
  /// Whether the best load is complete, in trim, and already smaller than the goal's frame.
  [[nodiscard]] bool is_outdone(const Goal& goal) const;

  // Factors on the priors of the two kinds of stage.
  [[nodiscard]] double whole_share() const;
  [[nodiscard]] double walls_share() const;

  /// Returns a start for each of the loads that has not been handed on before.
  [[nodiscard]] std::vector<Start> publish(BestLoads& loads, Round& round) const;

  const blocks::Catalog& catalog;
  const Instance& instance;
  // The preferences and weights that have done best in greedy construction.
  blocks::Preferences preferences;
  kernels::Weights weights;
  BuiltLoad walls;  ///< The best of any loop. Without placements until there is one.
  /// Whether the beam search steers its ceiling. No other way of building the load then comes near it.
  bool has_steered_beam = false;

 private:
  int lanes_ = 1;
  int lines_ = 1;
  double work_done_ = 0;
  double whole_share_;
  bool outgrows_device_ = false;
  // The best choice of cargo where the payload runs out before the room, and what it is worth.
  std::vector<int> light_pieces_;
  double light_value_ = 0;
  BuiltLoad best_;
  /// The selection that was used last comes first.
  std::vector<std::shared_ptr<const Selection>> selections_;
};

}  // namespace trimpack::stages
