// From layouts to the programs that the kernels solve, and back.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack {

class Formulation {
 public:
  /// `as_in_paper` asks for the paper's own iteration: unscaled, with unit steps and its tolerance.
  Formulation(const Instance& instance, bool as_in_paper);

  /// Fixed pieces must come last in the layout. With `lock_length`, pieces keep their x.
  [[nodiscard]] Descent descent_from(const Layout& layout, bool lock_length = false) const;
  [[nodiscard]] std::vector<double> unknowns_of(const Layout& layout) const;
  void read_back(const std::vector<double>& z, Layout& layout) const;

 private:
  [[nodiscard]] OwnedProgram boxes_of(const Layout& layout) const;
  [[nodiscard]] OwnedProgram paper_program(const Layout& layout) const;
  [[nodiscard]] OwnedProgram load_program(const Layout& layout, bool lock_length) const;
  void tie_to_supports(const Layout& layout, OwnedProgram& program) const;
  void set_balance(const Layout& layout, OwnedProgram& program) const;

  const Instance& instance_;
  bool as_in_paper_;
  double unit_;                                 ///< Lengths are divided by this,
  Point origin_{};                              ///< and measured from the hold's middle.
  std::shared_ptr<const OwnedProgram> shared_;  ///< Of a paper model, for boxes in the order of their kinds.
};

}  // namespace trimpack
