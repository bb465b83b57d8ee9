#include "kernels/cpu/build.hpp"

#include "kernels/cpu/simd_team.hpp"

namespace trimpack::kernels {

// `flatten` inlines all that it calls, so no function with wide instructions is visible to other code.
template <int Width>
[[gnu::flatten]] BuildResult build_on_core(const Tables& tables, const Index& index, const BuildTask& task,
                                           const BuildData& data, const BuilderMemory& memory,
                                           const Stop& stop) {
  const SimdTeam<Width> team(stop);
  const Context<SimdTeam<Width>> job{team, tables, index, task};
  return Builder(job, data, memory).run();
}

template BuildResult build_on_core<TRIMPACK_LANES>(const Tables&, const Index&, const BuildTask&,
                                                   const BuildData&, const BuilderMemory&, const Stop&);

}  // namespace trimpack::kernels
