#include "paper/formulate.hpp"

namespace trimpack {
namespace {

/// Scales the objective so that the strongest pull on a side is 1: strides then mean the same in every
/// problem.
void normalize_objective(kernels::PaperProgram& program) {
  double strongest = 0;
  double stiffest = 0;
  for (const kernels::Axis& axis : program.axes) {
    strongest = std::max({strongest, std::abs(axis.side_pull[0]), std::abs(axis.side_pull[1])});
    stiffest = std::max(stiffest, axis.stiffness);
  }
  const double scale = std::max(strongest, 1e-6 * stiffest);
  if (scale == 0) return;
  for (kernels::Axis& axis : program.axes) {
    for (double& pull : axis.side_pull) pull /= scale;
    axis.stiffness /= scale;
  }
}

/// Projected gradient takes some thousands. Few QPs take a hundred times as many.
constexpr int most_qp_iterations = 2'000'000;

/// Long strides reach a local optimum in some twenty steps where the paper's take hundreds. The last step
/// gains its length squared over the stride: 1e-5 of a box length up to 100 boxes. A larger pile creeps on
/// for long, and is left once a step gains less than 3e-3.
kernels::StepControl multistart_schedule(int boxes, double epsilon, Strategy strategy) {
  const double creeping_from = strategy == Strategy::automatic ? 400 : 100;
  return {.first_stride = 2,
          .last_stride = 64,
          .short_step = std::clamp(boxes / 100.0, 1.0, 3.0),
          .step_tolerance = std::clamp(0.03 * std::pow(boxes / creeping_from, 2.5), 0.03, 0.4),
          .qp_tolerance = 1e-7,
          // A rough step must not use up the gap of a contact, or the next one throws those boxes apart.
          .qp_slack = std::min(1e-3, epsilon / 10),
          .max_steps = 200 + 10 * boxes,
          .max_qp_iterations = most_qp_iterations};
}

kernels::StepControl paper_schedule(const Problem& problem, const kernels::PaperProgram& program) {
  // The unit step is stable only while C‖w‖² < 1.
  constexpr double stable = 0.9;
  const bool curvature = problem.balance.weight * program.weight_norm >= stable;
  return {.step_tolerance = problem.paper.step_tolerance,
          .qp_tolerance = 1e-9,
          .max_steps = 100'000,
          .max_qp_iterations = most_qp_iterations,
          .curvature = curvature};
}

}  // namespace

Formulation::Formulation(const Instance& instance, Strategy strategy)
    : instance_(instance), strategy_(strategy), unit_(is_as_in_paper() ? 1 : instance.unit) {
  for (int k = 0; k < instance.dims; ++k)
    origin_[k] = hold_min(instance.problem, k) + hold_size(instance.problem, k) / 2;
  Layout layout;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
    layout.insert(layout.end(), instance.kinds[kind].count, {kind, 0, {}});
  }
  shared_ = std::make_shared<OwnedProgram>(program_of(layout));
}

kernels::Axis Formulation::axis_of(int k) const {
  const Problem& problem = instance_.problem;
  // The sides stand at −A − ξ1 and B + ξ2. In (7), the upper one and its mirror image are both.
  kernels::Axis axis{
      .lower_side = paper_alpha(problem, k) == 0 ? kernels::LowerSide::hard : kernels::LowerSide::soft,
      .floor = -hold_size(problem, k) / 2 / unit_,
      .side_pull = {paper_c1(problem, k), -paper_c2(problem, k)}};
  if (problem.model == Model::symmetric)
    axis = {.lower_side = kernels::LowerSide::mirrored, .side_pull = {0, -paper_c1(problem, k)}};
  if (const auto target = balance_target(problem, k, instance_.mass)) {
    axis.stiffness = problem.balance.weight * std::pow(objective_scale(problem), 2) * unit_;
    axis.target = (*target - origin_[k]) / unit_;
  }
  return axis;
}

OwnedProgram Formulation::program_of(const Layout& layout) const {
  const Problem& problem = instance_.problem;
  OwnedProgram program{
      {.dims = instance_.dims, .boxes = static_cast<int>(layout.size()), .epsilon = problem.paper.epsilon}};
  kernels::PaperProgram& shape = program.shape;
  for (int k = 0; k < shape.dims; ++k) shape.axes[k] = axis_of(k);
  const bool has_balls = instance_.has_balls();
  for (const Piece& piece : layout) {
    const Kind& kind = instance_.kinds[piece.kind];
    const Pose& pose = instance_.pose_of(piece);
    const double weight = instance_.mass > 0 ? kind.mass / instance_.mass : kind.volume / instance_.volume;
    program.weight.push_back(weight);
    shape.weight_norm += weight * weight;
    for (int k = 0; k < shape.dims; ++k) program.half.push_back(pose.size[k] / 2 / unit_);
    if (has_balls) program.radius.push_back(kind.shape == ItemShape::ball ? program.half.back() : 0);
    // The kernels' c counts only the centres of the boxes.
    for (int k = 0; k < 3; ++k) shape.axes[k].target -= weight * pose.cg_offset[k] / unit_;
  }
  program.weight.resize(shape.bodies());
  shape.schedule = is_as_in_paper() ? paper_schedule(problem, shape)
                                    : multistart_schedule(shape.boxes, shape.epsilon, strategy_);
  if (!is_as_in_paper()) normalize_objective(shape);
  return program;
}

Descent Formulation::descent_from(const Layout& layout) const {
  const bool in_order = std::ranges::is_sorted(layout, {}, &Piece::kind);
  return {in_order ? shared_ : std::make_shared<OwnedProgram>(program_of(layout)), unknowns_of(layout)};
}

std::vector<double> Formulation::unknowns_of(const Layout& layout) const {
  const Problem& problem = instance_.problem;
  std::vector<double> z;
  z.reserve((layout.size() + 2) * instance_.dims);
  const auto append = [&](const auto& position) {
    for (int k = 0; k < instance_.dims; ++k) z.push_back((position(k) - origin_[k]) / unit_);
  };
  for (const Piece& piece : layout) append([&](int k) { return piece.center[k]; });
  if (is_as_in_paper()) {
    append([&](int k) { return hold_min(problem, k) - problem.paper.xi0; });
    append([&](int k) { return problem.hold.max[k] + problem.paper.xi0; });
  } else {
    const Tally tally(instance_, layout);
    append([&](int k) { return tally.low[k]; });
    append([&](int k) { return tally.high[k]; });
  }
  return z;
}

void Formulation::read_back(const std::vector<double>& z, Layout& layout) const {
  for (std::size_t i = 0; i < layout.size(); ++i) {
    for (int k = 0; k < instance_.dims; ++k)
      layout[i].center[k] = origin_[k] + unit_ * z[i * instance_.dims + k];
  }
}

}  // namespace trimpack
