#include "core/engine/screening/error_codes.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/methods/screening/codes.h"
#include "core/methods/screening/series.h"

namespace patina {

std::optional<double> remove_error_codes(Survey& survey) {
  std::optional<double> found;
  std::erase_if(survey.thickness_mm, [&](double mm) {
    const bool is_code = screening::is_error_code_among(mm, survey.original_mm);
    if (is_code) found = mm;
    return is_code;
  });
  return found;
}

std::optional<double> remove_error_codes(Scan& scan) {
  const double typical = screening::typical_size(scan.values);
  std::optional<double> found;
  for (std::optional<double>& cell : scan.values) {
    if (cell && screening::is_error_code_among(*cell, typical)) found = std::exchange(cell, {});
  }
  return found;
}

bool has_values(const Survey& survey) {
  return !survey.thickness_mm.empty();
}

bool has_values(const Scan& scan) {
  return std::ranges::any_of(scan.values, [](const auto& cell) { return cell.has_value(); });
}

}  // namespace patina
