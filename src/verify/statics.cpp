#include "verify/statics.hpp"

#include <ClpSimplex.hpp>
#include <unordered_map>

namespace trimpack::verifier {
namespace {

/// In mean masses times mean edges. Less than this is the solver's rounding.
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
      weights_.insert(weights_.end(), {cargo.pieces[i].mass / mean_mass, 0, 0});
      add_outside_moments(i);
    }
    for (const int i : members) {
      for (const Contact& contact : cargo.pieces[i].rests_on) add_forces(i, contact.below);
    }
  }

  [[nodiscard]] std::vector<int> solve() const {
    ClpSimplex simplex;
    simplex.setLogLevel(0);
    simplex.loadProblem(static_cast<int>(costs_.size()), static_cast<int>(weights_.size()), starts_.data(),
                        rows_.data(), entries_.data(), nullptr, nullptr, costs_.data(), weights_.data(),
                        weights_.data());
    simplex.setPrimalTolerance(least_moment / 100);
    simplex.dual();
    if (!simplex.isProvenOptimal()) simplex.primal();
    if (!simplex.isProvenOptimal())
      throw std::runtime_error("the equilibrium of a load could not be decided");
    std::vector<int> unbalanced;
    const std::span solution(simplex.primalColumnSolution(), costs_.size());
    for (std::size_t n = 0; n < members_.size(); ++n) {
      if (std::ranges::max(solution.subspan(4 * n, 4)) > least_moment) unbalanced.push_back(members_[n]);
    }
    return unbalanced;
  }

 private:
  void add_entry(int row, double value) {
    rows_.push_back(row);
    entries_.push_back(value);
  }
  void end_column(double cost) {
    costs_.push_back(cost);
    starts_.push_back(static_cast<CoinBigIndex>(rows_.size()));
  }

  /// Help costs more higher up, so that it goes to the piece that tips and not to what that one carries.
  void add_outside_moments(int piece) {
    const double height = (cargo_.boxes[piece].low[2] - cargo_.hold.low[2]) / mean_edge_;
    for (const int row : {1, 2}) {
      for (const double direction : {1.0, -1.0}) {
        add_entry(first_row_.at(piece) + row, direction);
        end_column(1 + height);
      }
    }
  }

  void add_forces(int upper, int lower) {
    const Box& a = cargo_.boxes[upper];
    const Box& b = cargo_.boxes[lower];
    for (const double x : {std::max(a.low[0], b.low[0]), std::min(a.high[0], b.high[0])}) {
      for (const double y : {std::max(a.low[1], b.low[1]), std::min(a.high[1], b.high[1])}) {
        for (const auto& [piece, direction] : {std::pair(upper, 1.0), {lower, -1.0}}) {
          const auto row = first_row_.find(piece);
          if (row == first_row_.end()) continue;
          add_entry(row->second, direction);
          add_entry(row->second + 1,
                    direction * (x - cargo_.pieces[piece].center_of_gravity(0)) / mean_edge_);
          add_entry(row->second + 2,
                    direction * (y - cargo_.pieces[piece].center_of_gravity(1)) / mean_edge_);
        }
        end_column(0);
      }
    }
  }

  const Cargo& cargo_;
  std::span<const int> members_;
  std::unordered_map<int, int> first_row_;
  double mean_edge_ = 0;
  std::vector<double> weights_;
  // The columns: four outside moments for each member, and then the forces.
  std::vector<CoinBigIndex> starts_{0};
  std::vector<int> rows_;
  std::vector<double> entries_;
  std::vector<double> costs_;
};

}  // namespace

std::vector<int> unbalanced_pieces(const Cargo& cargo, std::span<const int> members) {
  return ForceProgram(cargo, members).solve();
}

}  // namespace trimpack::verifier
