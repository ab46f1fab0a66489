#include <algorithm>
#include <cmath>

#include "core/methods/surface/whitener.h"

namespace patina::surface {
namespace {

using Indices = std::vector<Index>;

Matrix submatrix(const Matrix& matrix, const Indices& rows, const Indices& columns) {
  Matrix result(rows.size(), columns.size());
  double* next = result.data();
  for (const Index column : columns) {
    for (const Index row : rows) *next++ = matrix(row, column);
  }
  return result;
}

Matrix covariance_matrix(const Grid& tile, const Covariance& covariance) {
  Matrix by_lag(tile.width, tile.height);
  for (int y = 0; y < tile.height; ++y) {
    for (int x = 0; x < tile.width; ++x) {
      const double value = covariance.at(std::hypot(x * tile.dx, y * tile.dy));
      by_lag(x, y) = value > 1e-20 * covariance.sill ? value : 0;  // Subnormal numbers are slow.
    }
  }
  Matrix result(by_lag.size(), by_lag.size());
  double* next = result.data();
  for (Index cell = 0; cell < by_lag.size(); ++cell) {
    const Index from_x = cell % tile.width;
    const Index from_y = cell / tile.width;
    for (Index y = 0; y < tile.height; ++y) {
      for (Index x = 0; x < tile.width; ++x) {
        *next++ = by_lag(std::abs(x - from_x), std::abs(y - from_y));
      }
    }
  }
  return result;
}

double log_determinant_of(const Matrix& lower) {
  return 2 * lower.diagonal().array().log().sum();
}

bool mostly_missing(const Tiling::Pattern& pattern) {
  return pattern.missing.size() > pattern.measured.size();
}

bool partly_missing(const Tiling::Pattern& pattern) {
  return !pattern.missing.empty() && !mostly_missing(pattern);
}

// With C = L·Lᵀ for a whole tile, a field is whitened by W = L⁻¹. Missing cells M are integrated
// out exactly, through whichever side is smaller. If they are few, with Q = WᵀW,
//
//   |C_oo| = |C|·|Q_MM|,   and   r_oᵀ·C_oo⁻¹·r_o = the least |W·r|² over all r_M,
//
// which is reached at their kriged values. If they are many, C_oo itself is factored.
class TiledWhitener : public Whitener {
 public:
  explicit TiledWhitener(const Tiling& tiling) : tiling_(tiling) {}

  bool factor(const Covariance& covariance) {
    covariance_ = covariance_matrix(tiling_.tile, covariance);
    std::optional<Matrix> lower = cholesky(covariance_);
    if (!lower) return false;
    lower_ = std::move(*lower);

    Matrix precision;
    if (std::ranges::any_of(tiling_.patterns, partly_missing)) {
      inverse_ = solve_lower(lower_, Matrix::Identity(lower_.rows(), lower_.rows()));
      precision = transposed_product(inverse_, inverse_);
    }
    const double whole = log_determinant_of(lower_);
    for (const Tiling::Pattern& pattern : tiling_.patterns) {
      const bool direct = mostly_missing(pattern);
      const Indices& side = direct ? pattern.measured : pattern.missing;
      lower = side.empty() ? Matrix()
                           : cholesky(submatrix(direct ? covariance_ : precision, side, side));
      if (!lower) return false;
      log_determinant_ += pattern.uses * (log_determinant_of(*lower) + (direct ? 0 : whole));
      factors_.push_back(std::move(*lower));
    }
    return true;
  }

  Matrix whiten(const Matrix& fields) const override {
    const Index tiles = std::ssize(tiling_.cells);
    Matrix raw(lower_.rows(), tiles * fields.cols());
    for (Index i = 0; i < raw.cols(); ++i) raw.col(i) = gather(fields.col(i / tiles), i);

    Matrix white = solve_lower(lower_, raw);
    for (Index i = 0; i < raw.cols(); ++i) {
      const Tiling::Pattern& pattern = pattern_at(i);
      if (mostly_missing(pattern)) {
        white.col(i).setZero();
        white.col(i).head(std::ssize(pattern.measured)) = whiten_measured(raw.col(i), i);
      } else if (!pattern.missing.empty()) {
        const Vector kriged = kriged_by_precision(white.col(i), i);
        for (Index m = 0; const Index cell : pattern.missing) {
          white.col(i) += kriged[m++] * inverse_.col(cell);
        }
      }
    }
    white.resize(lower_.rows() * tiles, fields.cols());  // As many numbers, so they are kept.
    return white;
  }

  void krige(Index step, Vector& field) const override {
    for (Index i = step * std::ssize(tiling_.cells); const Indices& cells : tiling_.cells) {
      const Vector kriged = kriged_values(gather(field, i), i);
      for (Index m = 0; const Index place : pattern_at(i).missing) {
        const Index cell = cells[static_cast<std::size_t>(place)];
        if (cell >= 0) field[cell] = kriged[m];
        ++m;
      }
      ++i;
    }
  }

  double log_determinant() const override { return log_determinant_; }

 private:
  // Each `at` is step × tiles + tile.
  const Tiling::Pattern& pattern_at(Index at) const {
    return tiling_.patterns[tiling_.pattern_of[static_cast<std::size_t>(at)]];
  }
  const Matrix& factor_at(Index at) const {
    return factors_[tiling_.pattern_of[static_cast<std::size_t>(at)]];
  }

  // One tile of a field, with zero in its missing cells.
  Vector gather(const Eigen::Ref<const Vector>& field, Index at) const {
    const Indices& cells = tiling_.cells[static_cast<std::size_t>(at) % tiling_.cells.size()];
    Vector tile = Vector::Zero(lower_.rows());
    for (const Index i : pattern_at(at).measured)
      tile[i] = field[cells[static_cast<std::size_t>(i)]];
    return tile;
  }

  Vector whiten_measured(const Vector& tile, Index at) const {
    const Indices& measured = pattern_at(at).measured;
    if (measured.empty()) return {};
    return solve_lower(factor_at(at), submatrix(tile, measured, {0}));
  }

  // −Q_MM⁻¹·W_Mᵀ·(W·r)
  Vector kriged_by_precision(const Vector& white, Index at) const {
    Matrix pull(pattern_at(at).missing.size(), 1);
    for (Index m = 0; const Index cell : pattern_at(at).missing) {
      pull(m++) = -inverse_.col(cell).dot(white);
    }
    return solve_lower_transposed(factor_at(at), solve_lower(factor_at(at), std::move(pull)));
  }

  Vector kriged_values(const Vector& tile, Index at) const {
    const Tiling::Pattern& pattern = pattern_at(at);
    if (pattern.missing.empty() || pattern.measured.empty()) {
      return Vector::Zero(std::ssize(pattern.missing));
    }
    if (!mostly_missing(pattern)) return kriged_by_precision(solve_lower(lower_, tile), at);
    return product(submatrix(covariance_, pattern.missing, pattern.measured),
                   solve_lower_transposed(factor_at(at), whiten_measured(tile, at)));
  }

  const Tiling& tiling_;
  Matrix covariance_;
  Matrix lower_;
  Matrix inverse_;               // W; only if some tile is partly missing.
  std::vector<Matrix> factors_;  // For each pattern, of Q_MM or of C_oo.
  double log_determinant_ = 0;
};

}  // namespace

std::unique_ptr<Whitener> tiled_whitener(const Tiling& tiling, const Covariance& covariance) {
  auto whitener = std::make_unique<TiledWhitener>(tiling);
  if (!whitener->factor(covariance)) return nullptr;
  return whitener;
}

}  // namespace patina::surface
