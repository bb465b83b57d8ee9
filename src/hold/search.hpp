// The search for one hold.
#pragma once

#include <atomic>

#include "hold/blocks/catalog.hpp"
#include "search/search.hpp"

namespace trimpack {

class HoldSearch final : public Search {
 public:
  /// It keeps so many plans, and also ends when it has done `most_work` in constructions.
  HoldSearch(std::unique_ptr<const Instance> instance, const Options& options, Backends backends,
             std::size_t plans, std::int64_t most_work = INT64_MAX);
  ~HoldSearch() override;

  /// Before it runs: a verified plan to go on from.
  void start_from(Plan plan);

  [[nodiscard]] Usage usage() const override;
  [[nodiscard]] double lower_bound(const Plan& plan) const override;
  [[nodiscard]] bool is_optimal(const Optimum& optimum) const override;
  [[nodiscard]] std::optional<Plan> plan_of_nothing() const override;

 private:
  class Loop;

  void run_loop(std::size_t number, const Assignment& assignment, const Stop& stop) override;

  std::unique_ptr<const Instance> instance_;
  double setup_seconds_ = 0;
  std::optional<blocks::Catalog> catalog_;
  std::vector<std::unique_ptr<Loop>> loops_;
  std::atomic<std::int64_t> work_left_;
};

}  // namespace trimpack
