#include "backend/cpu_backend.hpp"
#include "kernels/cpu/wide_qp.hpp"

namespace trimpack {
namespace {

class SparseBackend final : public CpuBackend {
 public:
  using CpuBackend::CpuBackend;
  using CpuBackend::run;

  [[nodiscard]] std::string name() const override { return "cpu"; }

  void run(Feed<Descent>& feed, const Stop& stop) override {
    struct Workspace {
      kernels::SparseQp<3> plain;
      kernels::WideQp wide;
      kernels::SparseQp<kernels::max_dims> in_many_dimensions;
      std::vector<double> p;
    };
    drain<Workspace>(feed, stop, [&](Descent& job, Workspace& space) {
      if (job.program->shape.dims > 3) return descend(job, space.in_many_dimensions, space.p, stop);
      simd() == kernels::Simd::baseline ? descend(job, space.plain, space.p, stop)
                                        : descend(job, space.wide, space.p, stop);
    });
  }
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads, kernels::Simd simd) {
  return std::make_unique<SparseBackend>(threads, simd);
}

}  // namespace trimpack
