#include "backend/cpu_backend.hpp"
#include "kernels/cpu/sparse_qp.hpp"

namespace trimpack {
namespace {

class SparseBackend final : public CpuBackend {
 public:
  using CpuBackend::CpuBackend;
  using CpuBackend::run;

  [[nodiscard]] std::string name() const override { return "cpu"; }

  void run(Feed<Descent>& feed, const Stop& stop) override {
    struct Workspace {
      kernels::SparseQp<3> narrow;
      kernels::SparseQp<kernels::max_dims> wide;
      std::vector<double> p;
    };
    drain<Workspace>(feed, stop, [&](Descent& job, Workspace& space) {
      if (job.program->shape.dims <= 3) {
        kernels::run_with(simd(), [&] { descend(job, space.narrow, space.p, stop); });
      } else {
        descend(job, space.wide, space.p, stop);  // Too rare to be worth compiling three times.
      }
    });
  }
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads, kernels::Simd simd) {
  return std::make_unique<SparseBackend>(threads, simd);
}

}  // namespace trimpack
