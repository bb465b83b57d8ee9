// The exact search of a small load, in steps. It takes the choices of pieces from the most valuable down,
// until one fits. Then it raises the bound on the objective in passes, each with a higher cutoff than the
// last.
#pragma once

#include <deque>
#include <mutex>

#include "proof/exact/branch.hpp"
#include "search/round.hpp"

namespace trimpack::proof {

/// What has been proven so far.
struct Proof {
  double most_value = infinity;  ///< No valid layout loads more.
  double least_objective = 0;    ///< None that loads so much scores less.

  /// Returns whether a layout that loads this value loads as much as can be.
  [[nodiscard]] bool is_fullest(double value) const { return value >= most_value * (1 - 1e-9); }
};

class Prover {
 public:
  static bool suits(const Instance& instance) {
    return instance.is_load() && instance.pieces > 0 && instance.pieces <= most_pieces &&
           !instance.has_discs();
  }
  explicit Prover(const Instance& instance);

  /// Takes in a valid layout, which the search then need not find again.
  void notice(double value, double objective);
  /// Returns whether another step could say more about the best valid layout, which loads this value.
  [[nodiscard]] bool has_work(double value) const;
  /// Works for a few milliseconds. Returns the cheapest layout so far if it has found a new one, which may
  /// break the rules that the search leaves out.
  std::optional<Layout> step(Round& round);

  /// Any thread may ask for the proof.
  [[nodiscard]] Proof proof() const;

 private:
  struct Selection {
    double value = 0;
    std::vector<int> counts;
  };

  void list_selections();
  /// Goes on to the most valuable selections of those that are left.
  void take_next_selections();
  void begin_pass();
  void end_pass();
  void lower_ceiling(double cost);
  void publish(const Proof& proof);

  const Instance& instance_;
  std::vector<Selection> selections_;  ///< Those that are yet to be tried, with the most valuable last.
  std::deque<Cargo> cargoes_;          ///< Those that are being tried. All have one value.
  double ceiling_ = infinity;          ///< The cost of their cheapest layout so far.

  std::vector<Branch> open_;
  double cutoff_ = infinity;
  double rise_ = 0;  ///< How far the cutoff of a pass is above the bound.
  std::int64_t work_of_pass_ = 0;
  std::int64_t work_of_last_pass_ = 0;

  Proof known_;
  mutable std::mutex guard_;  ///< Other threads read `known_` under it.
};

}  // namespace trimpack::proof
