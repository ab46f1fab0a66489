#include "core/methods/surface/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace patina::surface {

Matrix product(const MatrixView& left, const MatrixView& right) {
  return left * right;
}

Matrix transposed_product(const MatrixView& left, const MatrixView& right) {
  return left.transpose() * right;
}

std::optional<Matrix> cholesky(Matrix symmetric) {
  if (Eigen::LLT<Eigen::Ref<Matrix>>(symmetric).info() != Eigen::Success) return std::nullopt;
  symmetric.triangularView<Eigen::StrictlyUpper>().setZero();
  return symmetric;
}

Matrix solve_lower(const Matrix& lower, Matrix right) {
  if (right.cols() == 1) {
    lower.triangularView<Eigen::Lower>().solveInPlace(right.col(0));
  } else {
    lower.triangularView<Eigen::Lower>().solveInPlace(right);
  }
  return right;
}

Matrix solve_lower_transposed(const Matrix& lower, Matrix right) {
  for (Index column = 0; column < right.cols(); ++column) {
    lower.transpose().triangularView<Eigen::Upper>().solveInPlace(right.col(column));
  }
  return right;
}

Spectrum spectrum_of(const Matrix& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
  return {solver.eigenvalues().cwiseMax(0), solver.eigenvectors()};
}

Matrix root(const Spectrum& spectrum) {
  return product(spectrum.vectors * spectrum.values.cwiseSqrt().asDiagonal(),
                 spectrum.vectors.transpose());
}

Matrix inverse_root(const Matrix& symmetric) {
  Spectrum spectrum = spectrum_of(symmetric);
  const double least = 1e-14 * spectrum.values.maxCoeff();
  for (double& value : spectrum.values) value = value > least ? 1 / value : 0;
  return root(spectrum);
}

}  // namespace patina::surface
