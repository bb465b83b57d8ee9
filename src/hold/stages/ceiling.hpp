// Moves the ceiling of a pass of beam search, so that the pass only just gets everything in.
//
// A wide back end has time for few passes, and cannot afford to guess their frames. But what the best
// roll-out of a pass leaves over falls at a steady rate, so it soon shows whether the frame is too tight or
// too loose. A load grows from the floor up, so its ceiling can move without undoing what has been decided.
#pragma once

#include "hold/stages/goal.hpp"

namespace trimpack::stages {

struct Advice {
  enum class Verdict : std::uint8_t {
    go_on,
    move_ceiling,
    too_tight,  ///< No frame with this floor that beats the rival is within its reach.
    too_loose,  ///< It has only just begun, and had better start again on a smaller floor.
  };

  Verdict verdict = Verdict::go_on;
  Box frame;  ///< The pass's frame, with the ceiling moved.
};

class CeilingControl {
 public:
  /// Whether a load has enough blocks for that rate to be steady.
  static bool suits(const Instance& instance, const BuiltLoad& load);

  /// Takes note of the best load that the pass has built in its present frame.
  void notice(const BuiltLoad& load) { best_ = load; }
  /// Advises a pass that has decided so many moves, and has to beat a complete rival.
  Advice advise(const blocks::Catalog& catalog, const Box& frame, std::size_t decided, const Tally& rival);

 private:
  BuiltLoad best_;
  double last_look_ = 0;  ///< The progress of the pass by then, from 0 to 1.
};

}  // namespace trimpack::stages
