#include "tests/support/fixtures.hpp"

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "io/read_problem.hpp"

namespace trimpack::test {
namespace {

/// Every test stops at a load of the search that fails the verifier, however the test program is started.
[[maybe_unused]] const int checks_are_on = setenv("TRIMPACK_CHECKS", "verifier", 0);

}  // namespace

std::string repository_path(const std::string& path) { return std::string(TRIMPACK_SOURCE_DIR) + "/" + path; }

Problem load(const std::string& path) { return read_problem(repository_path(path)); }

Problem from_json(const std::string& text) {
  io::Warnings warnings;
  return io::problem_from_bytes(text, "test.json", {}, warnings);
}

Problem from_json(const std::string& text, const std::string& changes) {
  auto document = nlohmann::json::parse(text);
  const auto patch = nlohmann::json::parse(changes);
  for (const auto& [path, value] : patch.items()) document[nlohmann::json::json_pointer(path)] = value;
  return from_json(document.dump());
}

Options counted(std::int64_t starts, Strategy strategy, std::uint64_t seed) {
  return {.strategy = strategy, .backend = BackendKind::cpu, .starts = starts, .seed = seed, .threads = 1};
}

Options unslid(std::uint64_t seed) {
  Options options = counted(1, Strategy::multistart, seed);
  options.without = {"slide"};
  return options;
}

std::string faults_of(const Problem& problem, const Plan& plan) {
  std::string all;
  for (const std::string& fault : verify(problem, plan).faults) all += fault + "\n";
  return all;
}

std::string fingerprint(Plan plan) {
  plan.search.seconds = 0;
  plan.search.kernel_share.reset();
  plan.search.jobs.clear();
  return to_json(plan);
}

}  // namespace trimpack::test
