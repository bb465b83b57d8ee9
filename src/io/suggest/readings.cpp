#include "io/suggest/readings.hpp"

#include <cmath>

#include "io/suggest/command_line.hpp"
#include "io/suggest/plausibility.hpp"
#include "model/defaults.hpp"
#include "model/units.hpp"

namespace trimpack::io {
namespace {

/// A reading is as plausible as the best if it is less than this much odder.
constexpr double margin = 1.5;
constexpr std::size_t most_readings = 4;

/// Two sets of flags may give the same cargo, as 1.2 t and 1,200 kg do.
bool has_same_cargo(const Problem& one, const Problem& other) {
  const auto is_same = [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(a); };
  return std::ranges::equal(one.items, other.items, [&](const Item& a, const Item& b) {
    const auto is_same_edge = [&](double x, double y) {
      return is_same(x * si_factor(one.units.length), y * si_factor(other.units.length));
    };
    return a.count == b.count && a.stackable == b.stackable && a.fragile == b.fragile &&
           a.rotation == b.rotation && std::ranges::equal(a.size, b.size, is_same_edge) &&
           is_same(a.mass.value_or(0) * si_factor(one.units.mass),
                   b.mass.value_or(0) * si_factor(other.units.mass));
  });
}

class RemedySearch {
 public:
  RemedySearch(const ReadOptions& options, const Trial& trial, std::size_t most_trials, Readings& readings)
      : options_(options), trial_(trial), trials_left_(most_trials), readings_(readings) {}

  /// Reads with these flags, and goes on with each remedy of the first doubt that is left.
  void go_on(std::vector<Flag> flags, double oddness_of_flags) {
    // The cargo only ever adds oddness. Remedies for columns can take some away, but come first.
    if (oddness_of_flags >= least_oddness_ + margin) return;
    readings_.are_too_many = readings_.are_too_many || trials_left_ == 0;
    if (trials_left_ == 0) return;
    --trials_left_;
    std::optional<Manifest> manifest = read_with(flags);
    if (!manifest) return;
    if (!manifest->doubts.any()) {
      const double oddness = oddness_of_flags + oddness_of(*manifest);
      least_oddness_ = std::min(least_oddness_, oddness);
      return found_.push_back({std::move(flags), oddness_of_flags, oddness, std::move(*manifest)});
    }
    const std::vector<Remedy> remedies = manifest->doubts.first_remedies();
    if (remedies.empty() && !flags.empty()) note_obstacle(manifest->doubts.text());
    manifest.reset();
    for (const Remedy& remedy : remedies) {
      const auto is_new = [&](const Flag& flag) { return std::ranges::count(flags, flag) == 0; };
      if (!std::ranges::all_of(remedy.flags, is_new)) continue;
      std::vector<Flag> more = flags;
      more.insert(more.end(), remedy.flags.begin(), remedy.flags.end());
      go_on(std::move(more), oddness_of_flags + remedy.oddness);
    }
  }

  /// Returns the different readings within the margin of the best, the best first.
  std::vector<PossibleReading> take_plausible() {
    std::ranges::stable_sort(found_, {}, &PossibleReading::oddness);
    std::vector<PossibleReading> plausible;
    for (PossibleReading& reading : found_) {
      const auto is_same = [&](const PossibleReading& other) {
        return has_same_cargo(reading.manifest.problem, other.manifest.problem);
      };
      if (reading.oddness < least_oddness_ + margin && std::ranges::none_of(plausible, is_same))
        plausible.push_back(std::move(reading));
    }
    readings_.are_too_many = readings_.are_too_many || plausible.size() > most_readings;
    return readings_.are_too_many ? std::vector<PossibleReading>() : std::move(plausible);
  }

 private:
  std::optional<Manifest> read_with(const std::vector<Flag>& flags) {
    ReadOptions options = options_;
    for (const Flag& flag : flags) apply(flag, options);
    try {
      return trial_(options);
    } catch (const InputError& error) {
      note_obstacle(error.what());
      return std::nullopt;
    }
  }

  void note_obstacle(const std::string& text) {
    if (readings_.obstacle.empty()) readings_.obstacle = text;
  }

  const ReadOptions& options_;
  const Trial& trial_;
  std::size_t trials_left_;
  Readings& readings_;
  double least_oddness_ = infinity;
  std::vector<PossibleReading> found_;
};

}  // namespace

Readings find_readings(const ReadOptions& options, std::size_t sample_cells, const Trial& on_sample,
                       const Trial& whole) {
  // These keep a refusal to a few seconds, however large the file is.
  const std::size_t sample_trials = std::clamp<std::size_t>(1'000'000 / (sample_cells + 1), 30, 600);
  constexpr std::size_t whole_trials = 2 * most_readings;
  Readings readings;
  RemedySearch quick(options, on_sample, sample_trials, readings);
  quick.go_on({}, 0);
  RemedySearch thorough(options, whole, whole_trials, readings);
  for (PossibleReading& reading : quick.take_plausible())
    thorough.go_on(std::move(reading.flags), reading.oddness_of_flags);
  readings.plausible = thorough.take_plausible();
  return readings;
}

}  // namespace trimpack::io
