// From layouts of the paper's models to the programs that the kernels solve, and back.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack {

class Formulation {
 public:
  /// `as_in_paper` asks for the paper's own iteration: unscaled, with unit steps and its tolerance.
  Formulation(const Instance& instance, bool as_in_paper);

  [[nodiscard]] Descent descent_from(const Layout& layout) const;
  [[nodiscard]] std::vector<double> unknowns_of(const Layout& layout) const;
  void read_back(const std::vector<double>& z, Layout& layout) const;

 private:
  [[nodiscard]] kernels::Axis axis_of(int k) const;
  [[nodiscard]] OwnedProgram program_of(const Layout& layout) const;

  const Instance& instance_;
  bool as_in_paper_;
  double unit_;     ///< The program's lengths are in this unit.
  Point origin_{};  ///< The program's positions are measured from here, the hold's middle.
  /// All layouts whose boxes are in the order of their kinds share this program.
  std::shared_ptr<const OwnedProgram> shared_;
};

}  // namespace trimpack
