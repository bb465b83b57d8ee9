#include "search/stage.hpp"

#include <thread>

#include "util/parallel.hpp"

namespace trimpack::stages {

const Elite& Round::pick_elite(Random& stream) const {
  // Elites further behind the best than this are not worth the time.
  constexpr double fringe_share = 0.02;
  const Rank fringe = elites[0].rank.less(fringe_share);
  int rivals = 1;
  while (rivals < std::ssize(elites) && elites[rivals].rank.better_than(fringe)) ++rivals;
  return elites[static_cast<int>(rivals * (1 - std::clamp(progress, 0.0, 1.0)) * stream.uniform())];
}

void Round::run(std::vector<Construction>& jobs) {
  const Stopwatch running;
  run_batch(backend, jobs, stop);
  work_seconds += running.seconds();
  for (const Construction& job : jobs) work += job.result.work;
}

void Round::on_host(std::size_t count, const std::function<void(int)>& body) {
  const std::thread::id own = std::this_thread::get_id();
  std::atomic<double> others = 0;
  parallel_for(threads, static_cast<int>(count), [&](int n) {
    const Stopwatch working;
    body(n);
    if (std::this_thread::get_id() != own) others += working.seconds();
  });
  helper_seconds += others;
}

}  // namespace trimpack::stages
