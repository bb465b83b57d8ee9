#include "backend/cpu_backend.hpp"
#include "kernels/cpu/dense_qp.hpp"

namespace trimpack {
namespace {

class DenseBackend final : public CpuBackend {
 public:
  using CpuBackend::CpuBackend;
  using CpuBackend::run;

  [[nodiscard]] std::string name() const override { return "cpu-dense"; }

  void run(Feed<Descent>& feed, const Stop& stop) override {
    struct Workspace {
      kernels::DenseQp qp;
      std::vector<double> p;
    };
    drain<Workspace>(feed, stop,
                     [&](Descent& job, Workspace& space) { descend(job, space.qp, space.p, stop); });
  }
};

}  // namespace

std::unique_ptr<Backend> make_cpu_dense_backend(int threads) {
  return std::make_unique<DenseBackend>(threads, kernels::best_simd());
}

}  // namespace trimpack
