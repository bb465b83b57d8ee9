#include "verify/statics.hpp"

#include <unordered_map>

#include "mip/linear_program.hpp"

namespace trimpack::verifier {
namespace {

/// This moment is in mean masses times mean edges. Less is the solver's rounding.
constexpr double least_moment = 1e-7;

/// Three rows for each member: its weight, and its moments about its centre of gravity along x and y.
class ForceProgram {
 public:
  ForceProgram(const Cargo& cargo, std::span<const int> members) : cargo_(cargo), members_(members) {
    const auto count = static_cast<double>(members.size());
    double mean_mass = 0;
    for (int n = 0; n < std::ssize(members); ++n) {
      const Loaded& piece = cargo.pieces[members[n]];
      first_row_[members[n]] = 3 * n;
      mean_mass += piece.mass / count;
      mean_edge_ += (piece.box.size(0) + piece.box.size(1)) / 2 / count;
    }
    for (const int i : members) {
      const double weight = cargo.pieces[i].mass / mean_mass;
      rows_.insert(rows_.end(), {{weight, weight}, {0, 0}, {0, 0}});
      add_outside_moments(i);
    }
    for (const int i : members) {
      for (const Contact& contact : cargo.pieces[i].rests_on) add_forces(i, contact.below);
    }
  }

  [[nodiscard]] std::vector<int> solve() const {
    mip::LinearProgram program(rows_, {.tolerance = least_moment / 100, .is_a_choice = false});
    for (const Column& column : columns_) program.add(column);
    // The second try goes on by the primal method, where the dual one has stalled.
    if (!program.relax(Stop()) && !program.relax(Stop()))
      throw std::runtime_error("the equilibrium of a load could not be decided");
    std::vector<int> unbalanced;
    const std::span<const double> solution = program.values();
    for (std::size_t n = 0; n < members_.size(); ++n) {
      if (std::ranges::max(solution.subspan(4 * n, 4)) > least_moment) unbalanced.push_back(members_[n]);
    }
    return unbalanced;
  }

 private:
  using Column = mip::LinearProgram::Column;

  /// Help costs more higher up, so that it goes to the piece that tips and not to what that one carries.
  void add_outside_moments(int piece) {
    const double height = (cargo_.boxes[piece].low[2] - cargo_.hold.low[2]) / mean_edge_;
    for (const int row : {1, 2}) {
      for (const double direction : {1.0, -1.0})
        columns_.push_back({.cost = 1 + height, .terms = {{first_row_.at(piece) + row, direction}}});
    }
  }

  void add_forces(int upper, int lower) {
    const Box& a = cargo_.boxes[upper];
    const Box& b = cargo_.boxes[lower];
    for (const double x : {std::max(a.low[0], b.low[0]), std::min(a.high[0], b.high[0])}) {
      for (const double y : {std::max(a.low[1], b.low[1]), std::min(a.high[1], b.high[1])}) {
        Column& force = columns_.emplace_back();
        for (const auto& [piece, direction] : {std::pair(upper, 1.0), {lower, -1.0}}) {
          const auto row = first_row_.find(piece);
          if (row == first_row_.end()) continue;
          const Loaded& loaded = cargo_.pieces[piece];
          force.terms.insert(force.terms.end(),
                             {{row->second, direction},
                              {row->second + 1, direction * (x - loaded.center_of_gravity(0)) / mean_edge_},
                              {row->second + 2, direction * (y - loaded.center_of_gravity(1)) / mean_edge_}});
        }
      }
    }
  }

  const Cargo& cargo_;
  std::span<const int> members_;
  std::unordered_map<int, int> first_row_;
  double mean_edge_ = 0;
  std::vector<Interval> rows_;
  std::vector<Column> columns_;  ///< Four outside moments for each member come first, and then the forces.
};

}  // namespace

std::vector<int> unbalanced_pieces(const Cargo& cargo, std::span<const int> members) {
  return ForceProgram(cargo, members).solve();
}

}  // namespace trimpack::verifier
