// Where starts come from.
#pragma once

#include <memory>
#include <span>

#include "kernels/random.hpp"
#include "model/objective.hpp"
#include "util/stop.hpp"

namespace trimpack::starts {

using kernels::Random;

struct Start {
  Layout layout;
  std::int64_t parent = -1;  ///< The trajectory that it was made from, if any.
  std::int64_t family = -1;  ///< The first of its ancestors. −1 founds a new family.
  double squeeze = 0;        ///< Nominal seconds of shrink and separate before linearization.
};

/// One of the best layouts so far, no two from the same family.
struct Elite {
  Layout layout;
  Rank rank;
  std::int64_t index = 0;
  std::int64_t family = 0;
};

/// Whether everything is loaded, so that all that is left to do is to make the load smaller.
inline bool is_compacting(std::span<const Elite> elites) {
  return !elites.empty() && elites[0].rank.complete();
}

/// What a generator is told, each time it is asked for starts.
struct Round {
  std::span<const Elite> elites;  ///< Best first.
  std::uint64_t seed = 0;
  std::int64_t first_index = 0;  ///< Start n of this round is trajectory first_index + n·index_step.
  std::int64_t index_step = 1;
  std::int64_t number = 0;
  int batch = 1;        ///< How many cheap starts make a round.
  int lanes = 1;        ///< How many expensive ones run side by side on the back end.
  int workers = 1;      ///< How many chains a generator runs side by side on the host.
  int threads = 1;      ///< Must not change the starts.
  double effort = 0;    ///< Seconds for each worker.
  bool timed = false;   ///< If not, effort is measured in counted work, so that runs repeat.
  double progress = 0;  ///< Of the whole search, from 0 to 1.
  const Stop* stop = nullptr;

  [[nodiscard]] std::int64_t index(int n) const { return first_index + n * index_step; }
  /// Depends on the seed and the start's index alone.
  [[nodiscard]] Random start_stream(int n) const { return {seed, static_cast<std::uint64_t>(index(n))}; }
  [[nodiscard]] Random worker_stream(int worker) const {
    return {kernels::hash_pair(kernels::hash_pair(seed, first_index), number),
            static_cast<std::uint64_t>(worker)};
  }
  /// Any elite at first, and only the best at the end.
  [[nodiscard]] const Elite& pick_elite(Random& random) const;
};

/// One worker's share of a round.
class Allowance {
 public:
  explicit Allowance(const Round& round) : round_(round) {}

  void spend(std::int64_t nanoseconds) { work_ += nanoseconds; }
  [[nodiscard]] bool remains() const {
    return !(*round_.stop)() &&
           (round_.timed ? watch_.seconds() : 1e-9 * static_cast<double>(work_)) < round_.effort;
  }

 private:
  const Round& round_;
  Stopwatch watch_;
  std::int64_t work_ = 0;
};

class Generator {
 public:
  Generator() = default;
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;
  virtual ~Generator() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Its claim on time before results speak. Zero while it has nothing to work from.
  [[nodiscard]] virtual double prior(std::span<const Elite> /*elites*/) const { return 1; }
  /// What one of its rounds costs in a run without a clock, where a round that uses its effort costs 1.
  [[nodiscard]] virtual double counted_cost() const { return 1; }
  /// May be empty, if nothing better than before was found.
  virtual std::vector<Start> propose(const Round& round) = 0;
};

using Generators = std::vector<std::unique_ptr<Generator>>;

/// The items' own starting centres.
std::unique_ptr<Generator> make_given(const Instance& instance);
/// Independent starts for the paper's models: every centre uniform in a region around the target.
std::unique_ptr<Generator> make_uniform(const Instance& instance);
/// Independent starts for `load`: pieces in random order, each into a random kind of corner.
std::unique_ptr<Generator> make_random(const Instance& instance);
/// Elites with pieces swapped or moved, parts mirrored, or walls reordered.
std::unique_ptr<Generator> make_hop(const Instance& instance);
/// Elites, sent through shrink and separate.
std::unique_ptr<Generator> make_squeeze(const Instance& instance);
/// Greedy construction, beam search and rebuilding, which share their blocks and their findings.
Generators make_constructors(const Instance& instance);

}  // namespace trimpack::starts
