// Where each piece goes, in the problem's units and coordinates.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "trimpack/problem.hpp"

namespace trimpack {

struct Placement {
  std::string id;
  Vector center;
  Vector size;  ///< The edges of the piece as it is turned.
  /// The offset of its centre of gravity as it is turned. It is empty if that is the middle of the piece.
  Vector cg_offset;
  std::optional<int>
      axis;  ///< Only a cylinder has an axis: 0 or 1 if it lies along x or y, and 2 if it stands.
};

struct Unplaced {
  std::string id;
  int count = 0;
  std::string reason;
};

struct SearchSummary {
  std::string backend;  ///< The back ends that finished any job, as in "cuda+cpu".
  std::uint64_t seed = 0;
  std::int64_t starts = 0;
  std::int64_t failed = 0;  ///< Trajectories that gave no valid layout.
  double seconds = 0;
  std::optional<double> median_objective;
  std::optional<double> lower_bound;  ///< No plan that loads the same pieces scores less.
  bool optimal = false;               ///< Proven: nothing more can be loaded, and the bound is met.
  /// The share of the search's working time that went into jobs which a GPU back end can run.
  std::optional<double> kernel_share;
  std::map<std::string, std::int64_t> jobs;  ///< How many jobs each back end has finished.
  bool cannot_all_fit = false;               ///< Proven: no plan for this one hold loads all the cargo.
  /// Where a shipment splits groups, the least cost that was found with each in one hold, apart from those
  /// that no hold could take.
  std::optional<double> cost_together;
};

/// One hold of a shipment. Its figures are those of a plan for that hold alone.
struct LoadedHold {
  std::string hold;                   ///< The id of the load's type of hold.
  std::vector<Placement> placements;  ///< The pieces, in loading order.
  double objective = 0;
  Vector center_of_gravity;
  Vector extent;
  std::vector<std::string> positions;  ///< On a flight, the hold's position on each leg that it flies.
};

/// The plan of a shipment has its pieces in `loads`, and its cost as its objective.
struct Plan {
  double objective = 0;
  std::vector<Placement> placements;  ///< The pieces, in loading order.
  std::vector<Unplaced> unplaced;
  Vector center_of_gravity;
  Vector extent;
  /// How far the cargo passes the lower and the upper sides of the hold, in the paper's models. A negative
  /// figure is room to spare.
  Region overhang;
  int iterations = 0;
  std::vector<std::string> warnings;
  SearchSummary search;
  /// The cost of a shipment: its holds, the penalties for what is left, and a flight's trim and moves. A plan
  /// for one hold has none.
  std::optional<double> cost;
  std::vector<LoadedHold> loads;

  [[nodiscard]] bool complete() const { return unplaced.empty(); }
};

/// How close a plan comes to one limit, at the place where it comes closest.
struct Margin {
  std::string rule;
  std::string where;
  double actual = 0;
  double limit = 0;
  double spare = 0;  ///< The margin to the limit, which is negative if the limit is broken.
  std::string unit;
};

struct Verdict {
  std::vector<std::string> faults;
  std::vector<Margin> margins;

  [[nodiscard]] bool valid() const { return faults.empty(); }
};

/// Checks a plan against every rule of its problem. Throws InputError if the problem is malformed.
[[nodiscard]] Verdict verify(const Problem& problem, const Plan& plan);

}  // namespace trimpack
