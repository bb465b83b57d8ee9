#include "backend/stragglers.hpp"

#include <cstdio>
#include <cstdlib>
#include <iostream>

namespace trimpack {
namespace {

struct Straggler {
  std::thread thread;
  std::shared_ptr<Event> ended;
};

void await_at_exit(int status, void* argument) {
  using namespace std::chrono;
  static const steady_clock::time_point deadline = steady_clock::now() + seconds(1);
  const std::unique_ptr<Straggler> straggler(static_cast<Straggler*>(argument));
  if (straggler->ended->await(ceil<milliseconds>(deadline - steady_clock::now())))
    return straggler->thread.join();
  std::cout.flush();
  static_cast<void>(std::fflush(nullptr));
  std::_Exit(status);
}

}  // namespace

void leave_behind(std::thread thread, std::shared_ptr<Event> ended) {
  // Exit handlers run in reverse, so this one comes before those that the runtime has registered.
  auto* const straggler = new Straggler{std::move(thread), std::move(ended)};
  if (on_exit(await_at_exit, straggler) != 0) straggler->thread.detach();
}

}  // namespace trimpack
