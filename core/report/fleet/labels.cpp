#include "core/report/fleet/labels.h"

#include <algorithm>
#include <array>
#include <utility>

namespace patina {

std::string_view title_of(Kind kind) {
  return std::array{"Coating", "Metal loss", "Growth", "Thickness", "Surface"}.at(
      static_cast<std::size_t>(kind));
}

std::string_view title_of(State state) {
  return std::array{"Learning", "OK", "Warning", "Failed"}.at(static_cast<std::size_t>(state));
}

std::string title_of_detail(std::string_view name) {
  using Title = std::pair<std::string_view, std::string_view>;
  static constexpr auto kTitles = std::to_array<Title>({
      {"charge_c", "Charge (C)"},
      {"tau_h", "Drying time τ (h)"},
      {"cusum", "CUSUM statistic"},
      {"p_undetected", "Chance of an undetected failure"},
      {"loss", "Loss (g/m²)"},
      {"loss_sd", "Its uncertainty, 1 σ (g/m²)"},
      {"rate_per_year", "Rate (g/m² a year)"},
  });
  const auto* known = std::ranges::find(kTitles, name, &Title::first);
  if (known != kTitles.end()) return std::string(known->second);

  std::string title(name);
  std::ranges::replace(title, '_', ' ');
  if (!title.empty() && title[0] >= 'a' && title[0] <= 'z') title[0] -= 'a' - 'A';
  return title;
}

Html badge(State state) {
  return Html("<span class='badge {}'>{}</span>", name_of(state), title_of(state));
}

Html caveats(const Forecast& forecast, const PlatformStatus& status) {
  Html tags;
  const auto add = [&tags](std::string_view word) {
    tags.add(" <span class='tag'>{}</span>", word);
  };
  if (!forecast.calibrated && forecast.days_ahead && forecast.state != State::failed) {
    add("uncalibrated");
  }
  if (status.stale) add("stale");
  if (!status.faults.empty()) add("sensor fault");
  return tags;
}

}  // namespace patina
