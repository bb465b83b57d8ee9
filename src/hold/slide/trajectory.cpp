#include "hold/slide/trajectory.hpp"

#include "hold/slide/rings.hpp"
#include "verify/firm_regions.hpp"
#include "verify/rules.hpp"

namespace trimpack::slide {

Trajectory::Trajectory(const Instance& instance, Layout layout) : instance_(instance) {
  restart(std::move(layout));
}

void Trajectory::restart(Layout layout) {
  layout_ = std::move(layout);
  boxes_ = instance_.boxes_of(layout_);
  contacts_.reset();
  rows_.reset();
  plan_.placements.clear();
  items_.clear();
  const bool can_move =
      std::ranges::any_of(layout_, [&](const Piece& piece) { return !instance_.is_fixed(piece); });
  idle_axes_ = can_move ? 0 : instance_.freedoms.moving_axes();
}

bool Trajectory::is_over() const {
  // Hardly any trajectory takes a tenth of this.
  constexpr int most_jobs = 5000;
  return has_converged() || jobs_ >= most_jobs;
}

void Trajectory::linearize() {
  rows_ = rows_in_line(instance_, boxes_, axis_);
  if (instance_.freedoms.moving_axes() == 3) return;
  contacts_.emplace(instance_, boxes_).tie_to_supports(axis_, *rows_);
}

Slide Trajectory::next_job() {
  if (!rows_) linearize();
  return job_with(instance_, layout_, *rows_, axis_);
}

void Trajectory::advance(Slide& job) {
  // This is a share of the mean edge. A shorter move gains less than 1e-7 of any objective.
  constexpr double least_move = 1e-8;
  constexpr double least_share = 1.0 / 64;
  const std::span<const double> moves(job.view().move(), layout_.size());
  ++jobs_;
  const auto [least, most] = std::ranges::minmax(moves);
  const double longest = std::max(most, -least);
  std::vector<Box> moved = boxes_;
  for (double share = 1; share >= least_share && share * longest > least_move * instance_.unit; share /= 2) {
    for (std::size_t i = 0; i < moved.size(); ++i) {
      moved[i].low[axis_] = boxes_[i].low[axis_] + share * moves[i];
      moved[i].high[axis_] = boxes_[i].high[axis_] + share * moves[i];
    }
    const Trial trial = try_out(moved);
    if (trial == Trial::restrained) return;
    if (trial == Trial::overloaded) continue;
    for (std::size_t i = 0; i < moved.size(); ++i) layout_[i].center[axis_] += share * moves[i];
    return next_axis(true);
  }
  next_axis(false);
}

bool Trajectory::overloads_an_axle(const std::vector<Box>& moved) const {
  if (instance_.problem.hold.axles.empty() || !instance_.has_stops()) return false;
  Tally tally;
  for (std::size_t i = 0; i < moved.size(); ++i)
    tally.add(instance_, instance_.kinds[layout_[i].kind], instance_.pose_of(layout_[i]), 1,
              moved[i].low.data(), moved[i].high.data());
  return window_excess(instance_, tally) > window_excess(instance_, Tally(instance_, layout_));
}

Trajectory::Trial Trajectory::try_out(const std::vector<Box>& moved) {
  std::vector<Row>& rows = *rows_;
  const std::size_t before = rows.size();
  if (axis_ == 0 && overloads_an_axle(moved)) return Trial::overloaded;
  if (!instance_.freedoms.shift_weight) contacts_->forbid_new(moved, axis_, rows);
  const bool may_overload = axis_ == 0 && !instance_.freedoms.shift_mass_along;
  if (instance_.gravity() || may_overload) {
    for (std::size_t i = items_.size(); i < layout_.size(); ++i) {
      const Pose& pose = instance_.pose_of(layout_[i]);
      items_.push_back(&instance_.problem.items[instance_.kinds[layout_[i].kind].items.front()]);
      Placement& placement = plan_.placements.emplace_back();
      placement.axis = pose.axis;
      placement.center.resize(3);
      placement.size.assign(pose.size.begin(), pose.size.begin() + 3);
      if (pose.cg_offset != Vec3{}) placement.cg_offset.assign(pose.cg_offset.begin(), pose.cg_offset.end());
    }
    for (std::size_t i = 0; i < moved.size(); ++i) {
      for (int k = 0; k < 3; ++k) plan_.placements[i].center[k] = moved[i].middle(k);
    }
    const verifier::Cargo cargo(instance_.problem, plan_, items_);
    Verdict verdict;
    if (may_overload) verifier::check_mass(cargo, verdict);
    if (!verdict.valid()) return Trial::overloaded;
    if (instance_.gravity()) {
      for (const int piece : verifier::doubtful_pieces(cargo)) contacts_->hold(piece, rows);
    }
  }
  if (instance_.needs_order()) {
    const std::vector<Row> more = rows_against_rings(instance_, boxes_, moved, axis_);
    rows.insert(rows.end(), more.begin(), more.end());
  }
  for (const auto& [blocked, blocker] : blocked_exits(instance_, layout_, moved)) {
    const double touching = 10 * instance_.tolerance;
    const int line = moved[blocked].overlap(moved[blocker], 2) > touching ? 0 : 2;
    if (can_be_kept_apart(boxes_[blocked], boxes_[blocker], axis_, line, touching))
      rows.push_back(row_between(boxes_, blocked, blocker, axis_));
  }
  return rows.size() > before ? Trial::restrained : Trial::sound;
}

void Trajectory::next_axis(bool has_moved) {
  rows_.reset();
  axis_ = (axis_ + 1) % instance_.freedoms.moving_axes();
  idle_axes_ = has_moved ? 0 : idle_axes_ + 1;
  if (!has_moved) return;
  boxes_ = instance_.boxes_of(layout_);
  ++steps_;
}

}  // namespace trimpack::slide
