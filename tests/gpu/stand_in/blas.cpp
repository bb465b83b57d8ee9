#include <cublas_v2.h>

#include <algorithm>
#include <set>
#include <span>

#include "tests/gpu/stand_in/stand_in.hpp"

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): NVIDIA's names.

struct cublasContext {
  int device;
  cudaStream_t stream = nullptr;
};

namespace {

using namespace trimpack::stand_in;

/// A batch of column-major matrices, as an array of pointers on the device.
struct Batch {
  const double* const* matrices;
  std::size_t rows, columns, leading;

  [[nodiscard]] bool is_sound(int count) const {
    const auto is_whole = [&](const double* first) {
      return on_device(first, sizeof(double) * (leading * (columns - 1) + rows));
    };
    return rows > 0 && columns > 0 && leading >= rows && count > 0 &&
           on_device(static_cast<const void*>(matrices), count * sizeof(double*)) &&
           std::all_of(matrices, matrices + count, is_whole);
  }
};

Batch operand(const double* const* matrices, cublasOperation_t operation, std::size_t rows,
              std::size_t columns, std::size_t leading) {
  return operation == CUBLAS_OP_N ? Batch{matrices, rows, columns, leading}
                                  : Batch{matrices, columns, rows, leading};
}

/// out += factor · a column of the matrix, or a row of it.
void add_scaled(std::span<double> out, double factor, const double* entries, std::size_t stride) {
  // Most multipliers are zero.
  if (factor == 0) return;
  for (std::size_t i = 0; i < out.size(); ++i) out[i] += factor * entries[i * stride];
}

}  // namespace

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  if (is_lost()) return CUBLAS_STATUS_NOT_INITIALIZED;
  *handle = new cublasContext{current_device()};
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  delete handle;
  return CUBLAS_STATUS_SUCCESS;
}

const char* cublasGetStatusString(cublasStatus_t status) {
  return status == CUBLAS_STATUS_INVALID_VALUE ? "invalid value" : "execution failed";
}

cublasStatus_t cublasDgemmBatched(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b,
                                  int m, int n, int k, const double* alpha, const double* const* a, int lda,
                                  const double* const* b, int ldb, const double* beta, double* const* c,
                                  int ldc, int count) {
  // The product is made at once, so what is ahead of it in the stream has to be done.
  if (handle->stream == cudaStreamPerThread) drain();
  if (is_lost()) return CUBLAS_STATUS_EXECUTION_FAILED;
  const auto outputs_apart = [&] {
    return std::ssize(std::set(c, c + count)) == count && c[0] != a[0] && c[0] != b[0];
  };
  if (handle->device != current_device() || on_device(alpha, 1) || on_device(beta, 1) ||
      !operand(a, op_a, m, k, lda).is_sound(count) || !operand(b, op_b, k, n, ldb).is_sound(count) ||
      !operand(c, CUBLAS_OP_N, m, n, ldc).is_sound(count) || !outputs_apart()) {
    record_violation("a cuBLAS product with bad arguments");
    return CUBLAS_STATUS_INVALID_VALUE;
  }
  count_products(n > 1 ? count : 0, n > 1 ? 0 : count);
  for (int i = 0; i < count; ++i) {
    for (std::ptrdiff_t column = 0; column < n; ++column) {
      const std::span out(c[i] + column * ldc, m);
      // With a beta of zero, the output is not read.
      for (double& entry : out) entry = *beta == 0 ? 0 : *beta * entry;
      for (std::ptrdiff_t inner = 0; inner < k; ++inner) {
        const double factor =
            *alpha * b[i][op_b == CUBLAS_OP_N ? column * ldb + inner : inner * ldb + column];
        op_a == CUBLAS_OP_N ? add_scaled(out, factor, a[i] + inner * lda, 1)
                            : add_scaled(out, factor, a[i] + inner, lda);
      }
    }
  }
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDgemvBatched(cublasHandle_t handle, cublasOperation_t op, int m, int n,
                                  const double* alpha, const double* const* a, int lda,
                                  const double* const* x, int incx, const double* beta, double* const* y,
                                  int incy, int count) {
  if (incx != 1 || incy != 1) return CUBLAS_STATUS_NOT_SUPPORTED;
  const int rows = op == CUBLAS_OP_N ? m : n;
  const int inner = op == CUBLAS_OP_N ? n : m;
  return cublasDgemmBatched(handle, op, CUBLAS_OP_N, rows, 1, inner, alpha, a, lda, x, inner, beta, y, rows,
                            count);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
