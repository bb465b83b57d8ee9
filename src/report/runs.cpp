#include "report/runs.hpp"

#include "report/report.hpp"
#include "report/shares.hpp"
#include "report/summary.hpp"
#include "stats/compare.hpp"

namespace trimpack::report {
namespace {

std::string indented(const stats::Json& json) {
  return json.dump(2, ' ', false, stats::Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string run_statistics(const stats::Run& run, std::size_t most_optima, bool as_json) {
  const stats::Json summary = stats::summarize(run, most_optima);
  return as_json ? indented(summary) : describe_statistics(with_shares(summary, run), most_optima);
}

Comparison compare_runs(const std::vector<stats::Run>& runs, bool one_problem, bool as_json) {
  const stats::Json comparison = one_problem ? stats::compare(runs) : stats::side_by_side(runs);
  const stats::Json for_people = with_shares(comparison, runs.front());
  return {as_json ? indented(comparison) : describe_comparison(for_people), comparison_page(for_people)};
}

}  // namespace trimpack::report
