// The linearization of loads. All trajectories of a batch take their steps together.
#include <utility>

#include "hold/balance/shed.hpp"
#include "hold/slide/prepare.hpp"
#include "hold/slide/trajectory.hpp"
#include "search/linearization.hpp"
#include "search/portfolio.hpp"

namespace trimpack {
namespace {

class Slides final : public Linearization {
 public:
  Slides(const Instance& instance, const Options& options)
      : instance_(instance), strategy_(options.strategy), is_left_out_(is_left_out(options, slide_stage)) {}

  [[nodiscard]] std::vector<Arrival> run(std::vector<Layout> layouts, Round& round,
                                         const Stop& stop) const override {
    std::vector<Arrival> arrivals(layouts.size());
    round.on_host(layouts.size(), [&](int n) {
      arrivals[n].layout = std::move(layouts[n]);
      if (n < round.threads || !stop()) prepare(arrivals[n].layout);
    });
    if (!is_left_out_) slide_all(arrivals, round, stop);
    round.on_host(arrivals.size(), [&](int n) {
      Arrival& arrival = arrivals[n];
      if (arrival.has_converged || (n >= round.threads && arrival.cut_short)) return;
      if (auto lighter = shed(arrival.layout)) arrival.layout = std::move(*lighter);
    });
    return arrivals;
  }

 private:
  struct Checkpoint {
    int steps = 0;
    double worth = -infinity;
  };

  void prepare(Layout& layout) const {
    strategy_ == Strategy::given ? slide::untangle(instance_, layout)
                                 : slide::push_to_target(instance_, layout);
  }

  /// What is left of a load that sliding could not balance. Nothing if it keeps all its pieces.
  [[nodiscard]] std::optional<Layout> shed(Layout layout) const {
    const std::size_t pieces = layout.size();
    if (window_excess(instance_, Tally(instance_, layout)) > 0) shed_to_window(instance_, layout);
    if (strategy_ == Strategy::automatic) {
      if (auto trimmed = shed_to_trim(instance_, layout)) return trimmed;
    }
    return layout.size() < pieces ? std::optional(std::move(layout)) : std::nullopt;
  }

  /// An incomplete load that is out of trim can creep on for hundreds of steps, only to shed pieces in the
  /// end. In a search, it sheds them once its last few steps have gained far less than that does.
  void shed_if_creeping(slide::Trajectory& trajectory, Checkpoint& last) const {
    if (strategy_ != Strategy::automatic ||
        trajectory.steps() < last.steps + instance_.tuning.balance.steps_between_looks)
      return;
    const Tally tally(instance_, trajectory.layout());
    const double worth = Rank(instance_, tally).worth;
    const double gain = worth - std::exchange(last, {trajectory.steps(), worth}).worth;
    if (window_excess(instance_, tally) > 0) return;
    std::optional<Layout> lighter = shed_to_trim(instance_, trajectory.layout());
    if (lighter && gain < instance_.tuning.balance.creep_share *
                              (Rank(instance_, Tally(instance_, *lighter)).worth - worth))
      trajectory.restart(std::move(*lighter));
  }

  void slide_all(std::vector<Arrival>& arrivals, Round& round, const Stop& stop) const {
    std::vector<std::optional<slide::Trajectory>> trajectories(arrivals.size());
    std::vector<Checkpoint> checkpoints(arrivals.size());
    std::vector<Slide> jobs(arrivals.size());
    const auto go_on = [&](int n) {
      const Stopwatch watch;
      Arrival& arrival = arrivals[n];
      std::optional<slide::Trajectory>& trajectory = trajectories[n];
      Slide& job = jobs[n];
      if (!trajectory) {
        trajectory.emplace(instance_, std::move(arrival.layout));
      } else if (job.finished() && !trajectory->is_over()) {
        arrival.seconds += job.seconds;
        trajectory->advance(job);
        shed_if_creeping(*trajectory, checkpoints[n]);
      }
      while (trajectory->has_converged() && !arrival.has_converged) {
        std::optional<Layout> lighter = shed(trajectory->layout());
        arrival.has_converged = !lighter;
        if (lighter) trajectory->restart(std::move(*lighter));
      }
      if (!trajectory->is_over() && !stop()) job = trajectory->next_job();
      arrival.seconds += watch.seconds();
    };
    const auto is_over = [](const auto& trajectory) { return trajectory && trajectory->is_over(); };
    for (bool goes_on = true; goes_on && !stop(); goes_on = std::ranges::all_of(jobs, &Slide::finished)) {
      round.on_host(arrivals.size(), go_on);
      if (std::ranges::all_of(trajectories, is_over) || stop()) break;
      run_batch(round.backend, jobs, stop);
    }
    for (std::size_t n = 0; n < arrivals.size(); ++n) {
      arrivals[n].cut_short = !is_over(trajectories[n]);
      if (!trajectories[n]) continue;
      arrivals[n].layout = trajectories[n]->layout();
      arrivals[n].steps = trajectories[n]->steps();
    }
  }

  const Instance& instance_;
  Strategy strategy_;
  bool is_left_out_;
};

}  // namespace

std::unique_ptr<Linearization> make_slides(const Instance& instance, const Options& options) {
  return std::make_unique<Slides>(instance, options);
}

}  // namespace trimpack
