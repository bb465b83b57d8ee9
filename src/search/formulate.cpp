#include "search/formulate.hpp"

namespace trimpack {
namespace {

using kernels::Row;

/// direction·(z[a] + sign·z[b]) ≥ least, on one axis.
void add_link(OwnedProgram& program, int axis, double direction, int a, double sign, int b, double least) {
  Row row{a, b, sign, -least, {}};
  row.normal[axis] = direction;
  kernels::normalize(row, program.shape.dims);
  program.links.push_back(row);
}

void at_least(OwnedProgram& program, int axis, int body, double bound) {
  add_link(program, axis, 1, body, 0, body, bound);
}

/// Keeps `after` at least `distance` past `before`.
void keep_apart(OwnedProgram& program, int axis, int before, int after, double distance) {
  add_link(program, axis, 1, after, -1, before, distance);
}

/// Scales the objective so that the strongest pull on a wall is 1: strides then mean the same in every
/// problem.
void normalize_objective(kernels::Program& program) {
  double strongest = 0;
  double stiffest = 0;
  for (int k = 0; k < program.dims; ++k) {
    strongest = std::max({strongest, std::abs(program.wall_pull[0][k]), std::abs(program.wall_pull[1][k])});
    stiffest = std::max(stiffest, program.trim[k].weight);
  }
  const double scale = std::max(strongest, 1e-6 * stiffest);
  for (int k = 0; k < program.dims && scale > 0; ++k) {
    program.wall_pull[0][k] /= scale;
    program.wall_pull[1][k] /= scale;
    program.trim[k].weight /= scale;
  }
}

/// Long strides reach a local optimum in some twenty steps where the paper's take hundreds. At a stride
/// of 64, a step as short as the tolerance gains about 1e-5 of a box length.
kernels::Schedule multistart_schedule(int boxes) {
  // Long strides make hard QPs, which only the active-set method solves quickly.
  const bool few = boxes <= 100;
  return {.first_stride = 2,
          .last_stride = few ? 64.0 : 8.0,
          .step_tolerance = few ? 0.03 : 0.05,
          .qp_tolerance = 1e-7,
          .qp_slack = 1e-3,
          .max_steps = 200 + 10 * boxes,
          .max_qp_iterations = 20'000};
}

kernels::Schedule paper_schedule(const Problem& problem, const kernels::Program& program) {
  // The unit step is stable only while C‖w‖² < 1.
  constexpr double stable = 0.9;
  const bool curvature = problem.balance.weight * program.weight_norm >= stable;
  return {.step_tolerance = problem.paper.step_tolerance,
          .qp_tolerance = 1e-9,
          .max_steps = 100'000,
          .max_qp_iterations = 200'000,
          .curvature = curvature};
}

}  // namespace

Formulation::Formulation(const Instance& instance, bool as_in_paper)
    : instance_(instance), as_in_paper_(as_in_paper), unit_(as_in_paper_ ? 1 : instance.unit) {
  for (int k = 0; k < instance.dims; ++k)
    origin_[k] = hold_min(instance.problem, k) + hold_size(instance.problem, k) / 2;
  Layout layout;
  for (int kind = 0; kind < std::ssize(instance.kinds); ++kind) {
    layout.insert(layout.end(), instance.kinds[kind].count, {kind, 0, {}});
  }
  shared_ = std::make_shared<OwnedProgram>(paper_program(layout));
}

void Formulation::set_balance(const Layout& layout, OwnedProgram& program) const {
  // Settling moves pieces by less than this, so a centre of gravity held here stays in its window.
  constexpr double window_margin = 5e-4;
  // Stands in for the steep start of trim_penalty().
  constexpr double trim_stiffening = 500;
  const Problem& problem = instance_.problem;
  const Tally tally(instance_, layout);
  kernels::Program& shape = program.shape;
  program.weight.assign(shape.bodies(), 0);
  for (int i = 0; i < shape.mobile; ++i) {
    const Kind& kind = instance_.kinds[layout[i].kind];
    program.weight[i] = tally.mass > 0 ? kind.mass / tally.mass : kind.volume / tally.volume;
    shape.weight_norm += program.weight[i] * program.weight[i];
  }
  for (int k = 0; k < shape.dims; ++k) {
    // The kernels' c counts only the centres of mobile boxes. What else makes up the real one is constant.
    double rest = tally.center_of_gravity(k);
    for (int i = 0; i < shape.mobile; ++i) rest -= program.weight[i] * (layout[i].center[k] - origin_[k]);
    if (const auto target = balance_target(problem, k, tally.mass)) {
      shape.trim[k].weight = problem.balance.weight * std::pow(objective_scale(problem), 2) * unit_;
      if (prefers_trim(instance_, tally, k)) shape.trim[k].weight *= trim_stiffening;
      shape.trim[k].target = (*target - rest) / unit_;
    }
    const Interval window = balance_window(problem, k, tally.mass);
    const double margin = std::min(window_margin, (window.high - window.low) / unit_ / 2);
    shape.trim[k].low = (window.low - rest) / unit_ + margin;
    shape.trim[k].high = (window.high - rest) / unit_ - margin;
  }
}

OwnedProgram Formulation::boxes_of(const Layout& layout) const {
  OwnedProgram program;
  program.shape.dims = instance_.dims;
  program.shape.boxes = static_cast<int>(layout.size());
  for (const Piece& piece : layout) {
    program.shape.mobile += instance_.is_fixed(piece) ? 0 : 1;
    for (int k = 0; k < instance_.dims; ++k) {
      program.half.push_back((instance_.pose_of(piece).size[k] + (k < 2 ? instance_.gap : 0)) / 2 / unit_);
    }
  }
  return program;
}

OwnedProgram Formulation::paper_program(const Layout& layout) const {
  const Problem& problem = instance_.problem;
  OwnedProgram program = boxes_of(layout);
  kernels::Program& shape = program.shape;
  shape.epsilon = problem.paper.epsilon;
  set_balance(layout, program);
  // The walls stand at −A − ξ1 and B + ξ2. In (7), the upper one and its mirror image are both.
  const int lower = shape.boxes;
  const int upper = lower + 1;
  const bool symmetric = problem.model == Model::symmetric;
  for (int k = 0; k < shape.dims; ++k) {
    shape.wall_pull[0][k] = symmetric ? 0 : paper_c1(problem, k);
    shape.wall_pull[1][k] = symmetric ? -paper_c1(problem, k) : -paper_c2(problem, k);
    for (int i = 0; i < shape.boxes; ++i) {
      const double half = program.half[i * shape.dims + k];
      keep_apart(program, k, i, upper, half);
      if (symmetric) {
        add_link(program, k, 1, i, 1, upper, half);
      } else if (paper_alpha(problem, k) == 0) {
        at_least(program, k, i, half - hold_size(problem, k) / 2 / unit_);
      } else {
        keep_apart(program, k, lower, i, half);
      }
    }
  }
  shape.schedule = as_in_paper_ ? paper_schedule(problem, shape) : multistart_schedule(shape.boxes);
  if (!as_in_paper_) normalize_objective(shape);
  return program;
}

Descent Formulation::descent_from(const Layout& layout) const {
  const bool in_order = std::ranges::is_sorted(layout, {}, &Piece::kind);
  return {in_order ? shared_ : std::make_shared<OwnedProgram>(paper_program(layout)), unknowns_of(layout)};
}

std::vector<double> Formulation::unknowns_of(const Layout& layout) const {
  const Problem& problem = instance_.problem;
  std::vector<double> z;
  z.reserve((layout.size() + 2) * instance_.dims);
  const auto append = [&](const auto& position) {
    for (int k = 0; k < instance_.dims; ++k) z.push_back((position(k) - origin_[k]) / unit_);
  };
  for (const Piece& piece : layout) append([&](int k) { return piece.center[k]; });
  if (as_in_paper_) {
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
