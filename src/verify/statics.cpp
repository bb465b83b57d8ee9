#include "verify/statics.hpp"

#include <unordered_map>

#include "mip/linear_program.hpp"
#include "verify/contact.hpp"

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
    // Each pass halves the arcs that matter, and so leaves a quarter of the error.
    constexpr int most_passes = 50;
    int passes = 0;
    do {
      // The second try goes on by the primal method, where the dual one has stalled.
      if (!program.relax(Stop()) && !program.relax(Stop()))
        throw std::runtime_error("the equilibrium of a load could not be decided");
    } while (++passes < most_passes && add_forces_on_arcs(program));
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
    for (const Vec2& corner : shared_corners(a, b)) columns_.push_back(force_at(corner, upper, lower));
    if (!a.is_round && !b.is_round) return;
    round_contacts_.emplace_back(upper, lower);
    for (const Vec2& direction : {Vec2{1, 0}, {0, 1}, {-1, 0}, {0, -1}})
      columns_.push_back(force_at(furthest_shared_point(a, b, direction), upper, lower));
  }

  [[nodiscard]] Column force_at(const Vec2& point, int upper, int lower) const {
    Column force;
    for (const auto& [piece, direction] : {std::pair(upper, 1.0), {lower, -1.0}}) {
      const auto row = first_row_.find(piece);
      if (row == first_row_.end()) continue;
      force.terms.push_back({row->second, direction});
      for (int k = 0; k < 2; ++k) {
        const double lever = point[k] - cargo_.pieces[piece].center_of_gravity(k);
        force.terms.push_back({row->second + 1 + k, direction * lever / mean_edge_});
      }
    }
    return force;
  }

  /// An arc has a force at every point. This adds the one of each contact that would help most at the
  /// program's optimum, and returns whether any would help at all.
  bool add_forces_on_arcs(mip::LinearProgram& program) const {
    if (program.objective() <= least_moment) return false;
    const auto dual_of = [&](int piece, int k) {
      const auto row = first_row_.find(piece);
      return row == first_row_.end() ? 0 : program.dual(row->second + 1 + k);
    };
    std::vector<Column> helpful;
    for (const auto& [upper, lower] : round_contacts_) {
      const Vec2 direction{dual_of(upper, 0) - dual_of(lower, 0), dual_of(upper, 1) - dual_of(lower, 1)};
      if (direction == Vec2{}) continue;
      Column force =
          force_at(furthest_shared_point(cargo_.boxes[upper], cargo_.boxes[lower], direction), upper, lower);
      double gain = 0;
      for (const auto& [row, factor] : force.terms) gain += factor * program.dual(row);
      if (gain > least_moment / 10) helpful.push_back(std::move(force));
    }
    for (const Column& force : helpful) program.add(force);
    return !helpful.empty();
  }

  const Cargo& cargo_;
  std::span<const int> members_;
  std::unordered_map<int, int> first_row_;
  double mean_edge_ = 0;
  std::vector<std::pair<int, int>> round_contacts_;  ///< The upper and the lower piece of each.
  std::vector<Interval> rows_;
  std::vector<Column> columns_;  ///< Four outside moments for each member come first, and then the forces.
};

}  // namespace

std::vector<int> unbalanced_pieces(const Cargo& cargo, std::span<const int> members) {
  return ForceProgram(cargo, members).solve();
}

}  // namespace trimpack::verifier
