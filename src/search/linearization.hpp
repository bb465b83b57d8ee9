// Takes a batch of starts to their local optima on a back end.
#pragma once

#include "search/record.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

/// The name by which Options::without leaves out the linearization of a load.
inline constexpr std::string_view slide_stage = "slide";

/// Where a trajectory has got to.
struct Arrival {
  Layout layout;
  int steps = 0;
  double seconds = 0;
  bool has_converged = false;
  bool cut_short = false;  ///< The stop came before the trajectory's end.
};

class Linearization {
 public:
  Linearization() = default;
  Linearization(const Linearization&) = delete;
  Linearization& operator=(const Linearization&) = delete;
  virtual ~Linearization() = default;

  /// Returns an arrival for each layout, in order.
  [[nodiscard]] virtual std::vector<Arrival> run(std::vector<Layout> layouts, Round& round,
                                                 const Stop& stop) const = 0;
};

/// Makes the linearization of the paper's models, in which each trajectory is one job.
std::unique_ptr<Linearization> make_descents(const Instance& instance, const Options& options);
/// Makes the linearization of loads, in which each step is one job, and the host finds its rows.
std::unique_ptr<Linearization> make_slides(const Instance& instance, const Options& options);

}  // namespace trimpack
