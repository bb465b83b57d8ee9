// The same as `trimpack_bench loads`, for the construction of release 0.1. It compiles against that release's
// sources: release_loads PROBLEM SECONDS
#include <fmt/format.h>

#include "starts/builder.hpp"
#include "trimpack/io.hpp"

int main(int /*argc*/, char** argv) {
  using namespace trimpack;
  const Problem problem = read_problem(argv[1]);
  const Instance instance(problem);
  const starts::Catalog catalog(instance);
  const starts::Builder builder(instance, catalog, starts::Recipe(instance), starts::whole_load(instance));
  kernels::Random random(1, 0);
  double loads = 0;
  double volume = 0;
  const Stop watch;
  for (; watch.elapsed() < std::stod(argv[2]); ++loads) {
    starts::Stowage load = builder.begin();
    builder.finish(load, {0.1, random.bits()}, watch);
    volume += load.tally.volume;
  }
  fmt::print(R"({{"rate": {}, "fill": {}}})"
             "\n",
             loads / watch.elapsed(), 100 * volume / loads / instance.room.volume());
}
