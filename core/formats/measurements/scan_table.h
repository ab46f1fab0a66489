#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/formats/measurements/doubted_values.h"
#include "core/formats/table/table.h"
#include "core/methods/surface/scans.h"

namespace patina {

// A table with a row for each cell of each scan, in any order. It refers to the table.
class ScanTable {
 public:
  // Every column but time, x, y, value and those `ignored` is a covariate.
  ScanTable(const Table& table, std::span<const std::string> ignored);

  // Leaves out the cells that hold error codes, with a warning among the table's.
  void remove_codes();
  // Sentences that name those among some of its rows.
  std::vector<std::string> doubts(std::span<const std::size_t> rows) const {
    return doubted_.reasons(rows, origin());
  }

  // The scans in some of its rows. Throws an Error if they do not lie on one regular grid.
  surface::Scans scans(std::span<const std::size_t> rows) const;

  std::optional<Time> origin() const { return times_.origin; }
  const std::vector<std::string>& covariate_names() const { return covariate_names_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  using Column = std::vector<std::optional<double>>;
  using Rows = std::vector<std::size_t>;

  void read_covariate(std::size_t column);
  std::vector<Rows> rows_of_each_scan(std::span<const std::size_t> rows) const;
  void check_same_grid(const Rows& scan, const surface::Grid& grid) const;
  surface::Frame frame_of(const Rows& scan, const surface::Grid& grid) const;

  const Table& table_;
  Table::Axis times_;
  Column xs_;
  Column ys_;
  Column values_;
  std::vector<Column> covariates_;
  std::vector<std::string> covariate_names_;
  std::vector<std::string> warnings_;
  DoubtedValues doubted_;
};

}  // namespace patina
