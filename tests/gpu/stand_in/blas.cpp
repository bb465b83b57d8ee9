#include <cublas_v2.h>

#include <Eigen/Core>

#include "tests/gpu/stand_in/stand_in.hpp"

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): NVIDIA's names.

struct cublasContext {
  int device;
};

namespace {

using namespace trimpack::stand_in;

/// A batch of column-major matrices.
template <class Scalar>
struct Batch {
  Scalar* first;
  long long rows, columns, leading, stride;

  [[nodiscard]] long long span() const { return leading * (columns - 1) + rows; }
  [[nodiscard]] bool is_sound(int count) const {
    return rows > 0 && columns > 0 && leading >= rows && count > 0 &&
           on_device(first, sizeof(double) * (stride * (count - 1) + span()));
  }
  auto operator[](int index) const {
    using Matrix = std::conditional_t<std::is_const_v<Scalar>, const Eigen::MatrixXd, Eigen::MatrixXd>;
    return Eigen::Map<Matrix, 0, Eigen::OuterStride<>>(first + index * stride, rows, columns,
                                                       Eigen::OuterStride<>(leading));
  }
};

Batch<const double> operand(const double* first, cublasOperation_t operation, int rows, int columns,
                            int leading, long long stride) {
  return operation == CUBLAS_OP_N ? Batch<const double>{first, rows, columns, leading, stride}
                                  : Batch<const double>{first, columns, rows, leading, stride};
}

}  // namespace

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  if (is_lost()) return CUBLAS_STATUS_NOT_INITIALIZED;
  *handle = new cublasContext{current_device()};
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  delete handle;
  return CUBLAS_STATUS_SUCCESS;
}

const char* cublasGetStatusString(cublasStatus_t status) {
  return status == CUBLAS_STATUS_INVALID_VALUE ? "invalid value" : "execution failed";
}

cublasStatus_t cublasDgemmStridedBatched(cublasHandle_t handle, cublasOperation_t op_a,
                                         cublasOperation_t op_b, int m, int n, int k, const double* alpha,
                                         const double* a, int lda, long long stride_a, const double* b,
                                         int ldb, long long stride_b, const double* beta, double* c, int ldc,
                                         long long stride_c, int count) {
  if (is_lost()) return CUBLAS_STATUS_EXECUTION_FAILED;
  const auto left = operand(a, op_a, m, k, lda, stride_a);
  const auto right = operand(b, op_b, k, n, ldb, stride_b);
  const Batch<double> out{c, m, n, ldc, stride_c};
  const bool scalars_on_host = !on_device(alpha, 1) && !on_device(beta, 1);
  const bool outputs_apart = (count == 1 || stride_c >= out.span()) && c != a && c != b;
  if (handle->device != current_device() || !scalars_on_host || !outputs_apart || !left.is_sound(count) ||
      !right.is_sound(count) || !out.is_sound(count)) {
    record_violation("a cuBLAS product with bad arguments");
    return CUBLAS_STATUS_INVALID_VALUE;
  }
  for (int i = 0; i < count; ++i) {
    // With a beta of zero, the output is not read.
    *beta == 0 ? static_cast<void>(out[i].setZero()) : static_cast<void>(out[i] *= *beta);
    const Eigen::MatrixXd factor =
        op_b == CUBLAS_OP_N ? Eigen::MatrixXd(right[i]) : Eigen::MatrixXd(right[i].transpose());
    for (int column = 0; column < n; ++column) {
      if (op_a == CUBLAS_OP_N) {
        out[i].col(column).noalias() += *alpha * left[i] * factor.col(column);
      } else {
        out[i].col(column).noalias() += *alpha * left[i].transpose() * factor.col(column);
      }
    }
  }
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDgemvStridedBatched(cublasHandle_t handle, cublasOperation_t op, int m, int n,
                                         const double* alpha, const double* a, int lda, long long stride_a,
                                         const double* x, int incx, long long stride_x, const double* beta,
                                         double* y, int incy, long long stride_y, int count) {
  if (incx != 1 || incy != 1) return CUBLAS_STATUS_NOT_SUPPORTED;
  const int rows = op == CUBLAS_OP_N ? m : n;
  const int inner = op == CUBLAS_OP_N ? n : m;
  return cublasDgemmStridedBatched(handle, op, CUBLAS_OP_N, rows, 1, inner, alpha, a, lda, stride_a, x, inner,
                                   stride_x, beta, y, rows, stride_y, count);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
