// From layouts of the paper's models to the programs that the kernels solve, and back.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"
#include "trimpack/solve.hpp"

namespace trimpack {

class Formulation {
 public:
  /// `given` has the paper's own iteration: unscaled, with unit steps and its tolerance. `auto` has few and
  /// good starts, so it lets the trajectories of many boxes creep on for longer than `multistart` does.
  Formulation(const Instance& instance, Strategy strategy);

  [[nodiscard]] bool is_as_in_paper() const { return strategy_ == Strategy::given; }
  [[nodiscard]] Descent descent_from(const Layout& layout) const;
  [[nodiscard]] std::vector<double> unknowns_of(const Layout& layout) const;
  void read_back(const std::vector<double>& z, Layout& layout) const;

 private:
  [[nodiscard]] kernels::Axis axis_of(int k) const;
  [[nodiscard]] OwnedProgram program_of(const Layout& layout) const;

  const Instance& instance_;
  Strategy strategy_;
  double unit_;     ///< The program's lengths are in this unit.
  Point origin_{};  ///< The program's positions are measured from here, the hold's middle.
  /// All layouts whose boxes are in the order of their kinds share this program.
  std::shared_ptr<const OwnedProgram> shared_;
};

}  // namespace trimpack
