#pragma once

#include <vector>

#include "search/record.hpp"
#include "starts/generator.hpp"

namespace trimpack {

struct Optimum {
  Record record;
  Plan plan;
};

/// Keeps the best distinct plans, a diverse set of layouts to hop from, and the counts.
class Archive {
 public:
  Archive(const Instance& instance, std::size_t capacity) : instance_(instance), capacity_(capacity) {}

  /// Raises the capacity, if need be, so that the next plan displaces none.
  void make_room() { capacity_ = std::max(capacity_, optima_.size() + 1); }
  void count(const Record& record);
  /// Whether a layout of this rank might be kept, as an optimum or as an elite.
  [[nodiscard]] bool has_room_for(const Rank& rank) const;
  /// Returns whether it is the new best.
  bool offer(Outcome outcome);

  [[nodiscard]] const std::vector<Optimum>& optima() const { return optima_; }
  [[nodiscard]] std::span<const starts::Elite> elites() const { return elites_; }
  [[nodiscard]] std::int64_t starts() const { return failed_ + std::ssize(objectives_); }
  [[nodiscard]] std::int64_t failed() const { return failed_; }
  /// Over the trajectories that loaded the most pieces.
  [[nodiscard]] std::optional<double> median_objective() const;

 private:
  static constexpr std::size_t most_elites = 8;

  void offer_elite(Outcome& outcome);

  const Instance& instance_;
  std::size_t capacity_;
  std::vector<Optimum> optima_;  ///< Best first.
  std::vector<starts::Elite> elites_;
  std::vector<std::pair<int, double>> objectives_;  ///< With the pieces loaded.
  std::int64_t failed_ = 0;
};

}  // namespace trimpack
