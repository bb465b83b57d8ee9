#include "search/self_checks.hpp"
#include "backend/cpu.hpp"
#include "hold/pipeline.hpp"
#include "run/run.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/random_flight.hpp"

namespace trimpack::test {
namespace {

/// Sends two boxes in the same place to the verifier.
void verify_overlap(Rejections& rejections, bool is_unchecked) {
  const Problem problem =
      from_json(R"({"hold": {"size": [1, 1, 1]}, "items": [{"id": "box", "size": [1, 1, 1], "count": 2}]})");
  const Instance instance(problem);
  const auto backend = make_cpu_backend(1);
  const Stop never;
  Round round{.backend = *backend, .stop = never};
  const Start start{.layout = Layout(2, {0, 0, {0.5, 0.5, 0.5}}), .is_unchecked = is_unchecked};
  const std::vector<Outcome> outcomes =
      Pipeline(instance, {.without = {"slide"}}, rejections).run({start}, round, never);
  CHECK(outcomes.front().record.ending == Ending::failed);
}

TEST_CASE("A load that fails the verifier is counted, with its reason", "[search]") {
  Rejections rejections({});
  verify_overlap(rejections, true);
  CHECK_FALSE(rejections.note());
  verify_overlap(rejections, false);
  verify_overlap(rejections, false);
  CHECK_THAT(rejections.note().value_or(""), mentions("rejected 2 of") && mentions("box and box overlap"));
}

TEST_CASE("The tests stop at a load that fails the verifier", "[search]") {
  Rejections rejections(default_tuning().checks);
  CHECK_THROWS_AS(verify_overlap(rejections, false), std::logic_error);
}

TEST_CASE("The fast paths agree with the plain ones", "[search]") {
  const std::uint64_t seed = GENERATE(range(1, 9));
  const Tuning tuning{.checks = {true, true}};
  for (const Problem& problem : {random_problem(seed), as_random_flight(random_shipment(seed), 6, seed)}) {
    const Result checked = run_search(problem, counted(4), {.tuning = &tuning}).result;
    CHECK(fingerprint(checked.plan) == fingerprint(solve(problem, counted(4)).plan));
  }
}

}  // namespace
}  // namespace trimpack::test
