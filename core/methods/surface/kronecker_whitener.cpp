#include <cmath>

#include "core/methods/surface/whitener.h"

namespace patina::surface {
namespace {

// exp(−d²/θ) = exp(−dx²/θ)·exp(−dy²/θ), so C = sill·(Ry ⊗ Rx) + nugget·I. The eigenvectors of the
// two small matrices diagonalise it, in O(width³ + height³) where a dense factor takes O(cells³).
class KroneckerWhitener : public Whitener {
 public:
  KroneckerWhitener(const Series& series, const Covariance& covariance)
      : x_(gaussian_line_spectrum(series.grid.width, series.grid.dx, covariance.range)),
        y_(gaussian_line_spectrum(series.grid.height, series.grid.dy, covariance.range)) {
    const Eigen::ArrayXXd variances =
        covariance.sill * product(x_.values, y_.values.transpose()).array() + covariance.nugget;
    scales_ = variances.rsqrt();
    log_determinant_ = static_cast<double>(series.step_count()) * variances.log().sum();
  }

  Matrix whiten(const Matrix& fields) const override {
    const Index width = scales_.rows();
    const Index height = scales_.cols();
    Matrix result(fields.rows(), fields.cols());
    for (Index step = 0; step < fields.cols(); ++step) {
      const Eigen::Map<const Matrix> field(fields.col(step).data(), width, height);
      Eigen::Map<Matrix>(result.col(step).data(), width, height) =
          product(transposed_product(x_.vectors, field), y_.vectors).cwiseProduct(scales_);
    }
    return result;
  }

  void krige(Index /*step*/, Vector& /*field*/) const override {}
  double log_determinant() const override { return log_determinant_; }

 private:
  Spectrum x_;
  Spectrum y_;
  Matrix scales_;
  double log_determinant_ = 0;
};

}  // namespace

Spectrum gaussian_line_spectrum(int cells, double spacing, double range) {
  Matrix correlation(cells, cells);
  for (int i = 0; i < cells; ++i) {
    const double squared = std::pow(i * spacing, 2) / range;
    const double value = squared < 50 ? std::exp(-squared) : 0;  // Subnormal numbers are slow.
    correlation.diagonal(i).setConstant(value);
    correlation.diagonal(-i).setConstant(value);
  }
  return spectrum_of(correlation);
}

std::unique_ptr<Whitener> kronecker_whitener(const Series& series, const Covariance& covariance) {
  return std::make_unique<KroneckerWhitener>(series, covariance);
}

}  // namespace patina::surface
