#include "search/self_test.hpp"

#include <fmt/format.h>

#include "backend/cpu.hpp"
#include "search/formulate.hpp"
#include "starts/generator.hpp"

namespace trimpack {

Problem sample_problem(int boxes, std::uint64_t seed) {
  kernels::Random random(seed, 0);
  Problem problem;
  problem.model = Model::asymmetric;
  problem.hold.min = {-3, -3, -3};
  problem.hold.max = {3, 3, 3};
  for (int i = 0; i < boxes; ++i) {
    const Vector size{random.uniform(0.3, 1.2), random.uniform(0.3, 1.0), random.uniform(0.2, 0.8)};
    problem.items.push_back(
        {std::to_string(i + 1), size, size[0] * size[1] * size[2] * random.uniform(80, 400)});
  }
  return problem;
}

std::vector<Descent> sample_descents(const Problem& problem, int count, bool one_step) {
  const Instance instance(problem);
  const Formulation formulation(instance, one_step);
  starts::Round round;
  round.batch = count;
  std::vector<Descent> descents;
  for (const starts::Start& start : starts::make_uniform(instance)->propose(round)) {
    descents.push_back(formulation.descent_from(start.layout));
  }
  if (!one_step) return descents;
  const auto program = std::make_shared<OwnedProgram>(*descents.front().program);
  program->shape.schedule.max_steps = 1;
  for (Descent& descent : descents) descent.program = program;
  return descents;
}

double step_error(Backend& backend, int boxes, int count) {
  std::vector<Descent> tested = sample_descents(sample_problem(boxes, 1), count, true);
  std::vector<Descent> reference = tested;
  const Stop never;
  run_batch(backend, tested, never);
  run_batch(*make_cpu_dense_backend(1), reference, never);
  double error = 0;
  for (int job = 0; job < count; ++job) {
    for (std::size_t n = 0; n < tested[job].z.size(); ++n) {
      const double difference = std::abs(tested[job].z[n] - reference[job].z[n]);
      error = std::isnan(difference) ? infinity : std::max(error, difference);
    }
  }
  return error;
}

void examine(Backend& backend) {
  const double error = step_error(backend, 6, 2);
  if (error > step_error_limit)
    throw DeviceError(fmt::format("its steps differ from the reference by {:.2g}", error));
}

}  // namespace trimpack
