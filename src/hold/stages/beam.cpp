// Beam search. The next levels of every pass make a batch, and a pass may span many rounds. Each pass is
// wider than the last. A wide back end gives them a stride until their width alone fills it. To compact a
// small load it runs several at once, in different frames, and for a larger one it steers the ceiling of a
// single pass.
#include "hold/stages/beam_pass.hpp"
#include "hold/stages/ceiling.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Beam final : public HoldStage {
 public:
  explicit Beam(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "beam"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    return context_.whole_share() * (is_compacting(elites) ? context_.instance.tuning.shares.beam_compacting
                                                           : context_.instance.tuning.shares.beam_filling);
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    do {
      for (BeamPass& pass : passes_) {
        if (context_.is_outdone(pass.goal())) tighten(pass);
      }
      std::erase_if(passes_, [](const BeamPass& pass) { return pass.is_over(); });
      while (passes_.empty() || (roll_outs() < round.lanes && std::ssize(passes_) < side_by_side(round)))
        begin_pass(round);
      advance(round);
    } while (round.has_time());
    context_.has_steered_beam = steers(round);
    return context_.publish(found_, round);
  }

 private:
  /// A narrow back end does as well by trying many frames, one after another.
  [[nodiscard]] bool steers(const Round& round) const {
    const BuiltLoad& best = context_.best();
    return round.is_wide() && CeilingControl::suits(context_.instance, best) &&
           !needs_trim_first(context_.instance, best) &&
           marginal_extent_cost(context_.instance, best.tally, 2) > 0;
  }

  [[nodiscard]] int side_by_side(const Round& round) const {
    const bool tries_frames = context_.best().rank.complete() && !steers(round);
    return tries_frames ? std::max(1, static_cast<int>(std::cbrt(round.lanes) / 4)) : 1;
  }

  [[nodiscard]] double longest_stride(const Round& round) const {
    const BuiltLoad& best = context_.best();
    const double for_its_size = best.placements ? stride_for(tuning_, best.placements->size()) : 1;
    if (steers(round)) return for_its_size;
    return std::max(best.rank.complete() ? tuning_.compacting_stride : tuning_.filling_stride,
                    round.is_wide() ? for_its_size : 1);
  }

  [[nodiscard]] int roll_outs() const {
    int sum = 0;
    for (const BeamPass& pass : passes_) sum += pass.roll_outs();
    return sum;
  }

  void begin_pass(Round& round) {
    Random& random = round.random;
    const BuiltLoad& rival = context_.best();
    const bool compacts = rival.rank.complete();
    if (width_ >= tuning_.widest) {
      width_ = 1;
      ++cycles_;
    }
    const int passes = side_by_side(round);
    const double lanes = static_cast<double>(round.lanes) / passes;
    // Passes that run side by side widen by one step together, and by more where they take so little time.
    const double step =
        compacts && (steers(round) || lanes < width_ * width_) ? tuning_.compact_widening : tuning_.widening;
    width_ = std::max(std::sqrt(lanes / longest_stride(round)), width_ * std::pow(step, 1.0 / passes));
    const int stride = stride_to_fill(lanes, width_);

    const bool bred = compacts && !steers(round) && random.chance(tuning_.bred_share);
    blocks::Preferences preferences =
        bred ? context_.preferences : context_.preferences.plain(context_.instance);
    kernels::Weights weights = bred ? context_.weights : usual_weights(context_.instance, compacts);
    for (int n = std::min(cycles_, 3); n > 0; --n) mutate(weights, random);
    if (cycles_ > 0) preferences.mutate(random);
    const auto selection = context_.select(preferences, context_.pieces_to_beat(rival, random));
    // Each further pass tries a tighter frame.
    const double boldness = 1 + 0.5 * static_cast<double>(passes_.size());
    const Box frame = context_.frame_to_beat(rival, *selection, step_.share() * boldness, random,
                                             steers(round) ? Proportions::ideal : Proportions::varied);
    passes_.emplace_back(Goal(context_.catalog, selection, frame, rival.tally), weights, width_, stride,
                         round);
    ceiling_ = {};
  }

  void advance(Round& round) {
    const int in_a_job = roll_outs_in_a_job(roll_outs(), round);
    jobs_.clear();
    std::vector<std::size_t> firsts{0};
    for (const BeamPass& pass : passes_) {
      pass.propose(in_a_job, round.random, jobs_);
      firsts.push_back(jobs_.size());
    }
    round.run(jobs_);
    for (std::size_t n = 0; n < passes_.size(); ++n) {
      Construction* const best =
          passes_[n].advance(std::span(jobs_).subspan(firsts[n], firsts[n + 1] - firsts[n]));
      const bool has_met = best != nullptr && meets_goal(std::move(best->best), passes_[n]);
      if (has_met) step_.succeeded();
      const bool is_steered = passes_.size() == 1 && steers(round) && steer(passes_[n]);
      if (has_met && !is_steered) tighten(passes_[n]);
      if (!has_met && !is_steered && passes_[n].is_over()) step_.failed();
    }
  }

  /// Returns whether it has changed the pass.
  bool steer(BeamPass& pass) {
    using enum Advice::Verdict;
    if (pass.is_over()) return false;
    const Tally& rival = context_.best().tally;
    const auto [verdict, frame] =
        ceiling_.advise(context_.catalog, pass.goal().frame(), pass.leader().size(), rival);
    if (verdict == move_ceiling) pass.move_to(pass.goal().in(context_.catalog, frame, rival));
    if (verdict == too_tight) step_.failed();
    if (verdict == too_loose) step_.fell_short();
    if (verdict == too_tight || verdict == too_loose) end_early(pass);
    return verdict != go_on;
  }

  /// The next pass is as wide as this one.
  void end_early(BeamPass& pass) {
    pass.end();
    width_ /= tuning_.compact_widening;
  }

  /// Keeps a load. Returns whether it has all the pieces of the pass, and is the best there is.
  bool meets_goal(PlacedBlocks placements, const BeamPass& pass) {
    const BuiltLoad load = judge(context_.catalog, std::move(placements));
    found_.offer(load);
    ceiling_.notice(load);
    return context_.offer(load) && load.tally.pieces == pass.goal().selection().index->scalars.pieces;
  }

  /// A pass whose frame has been met goes on, with the side moved in that costs it the fewest moves. If that
  /// is more than half of them, it ends.
  void tighten(BeamPass& pass) {
    if (pass.is_over() || needs_trim_first(context_.instance, context_.best())) return;
    std::optional<Goal> best;
    std::ptrdiff_t most_kept = std::ssize(pass.leader()) / 2;
    const Tally& rival = context_.best().tally;
    for (const Box& frame : frames_with_one_side_in(context_.catalog, pass.goal().frame(), rival,
                                                    pass.goal().selection().least)) {
      Goal goal = pass.goal().in(context_.catalog, frame, rival);
      if (const std::ptrdiff_t kept = goal.moves_inside(pass.leader()); kept > most_kept) {
        most_kept = kept;
        best = std::move(goal);
      }
    }
    if (best) return pass.move_to(std::move(*best));
    end_early(pass);
  }

  BuildContext& context_;
  const BeamTuning& tuning_ = context_.instance.tuning.beam;
  std::vector<BeamPass> passes_;
  std::vector<Construction> jobs_;
  BestLoads found_;
  ShrinkStep step_{context_.instance.tuning.frames};
  CeilingControl ceiling_;  ///< It steers the last pass that has begun.
  double width_ = 1;
  int cycles_ = 0;
};

}  // namespace

std::unique_ptr<HoldStage> make_beam(BuildContext& context) { return std::make_unique<Beam>(context); }

}  // namespace trimpack::stages
