#include "core/report/fleet/exposure_section.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/domain/exposure_records.h"
#include "core/report/document.h"
#include "core/report/svg.h"

namespace patina {
namespace {

// More lines than this cannot be told apart, and more rows make a page too long to send.
constexpr std::size_t kChartedSites = 4;
constexpr std::size_t kLeastChartedMonths = 3;
constexpr std::size_t kListedRows = 200;

// The fields that people are shown, in order.
constexpr auto kExposureLabels = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"platform", "Platform"},
    {"panel", "Panel"},
    {"month", "Month"},
    {"coating", "Coating"},
    {"location", "Location"},
    {"asset", "Asset"},
    {"metal", "Metal"},
    {"days", "Days measured"},
    {"wet_hours", "Hours wet"},
    {"wet_hours_per_year", "Hours wet a year"},
    {"wetness_class", "ISO 9223 wetness"},
    {"mean_rh", "Mean humidity (%)"},
    {"mean_temperature", "Mean temperature (°C)"},
    {"galvanic_loss_per_year", "Galvanic loss (g/m² a year)"},
    {"free_loss_per_year", "Free loss (g/m² a year)"},
    {"free_um_per_year", "Free loss (µm a year)"},
    {"free_mils_per_year", "Free loss (mils a year)"},
    {"corrosivity", "ISO 9223 category (indicative)"},
    {"reason", "Remarks"},
});

Record labelled(const Record& record) {
  Record shown;
  for (const auto& [name, label] : kExposureLabels) {
    if (const Record::Value* value = record.find(name)) shown.add(label, *value);
  }
  return shown;
}

// The rows with the most of `field` come first.
Html ranked_table(std::vector<Record> records, std::string_view field) {
  std::ranges::stable_sort(records, std::greater(),
                           [field](const Record& record) { return record.get<double>(field); });
  const std::size_t all = records.size();
  records.resize(std::min(all, kListedRows));
  std::ranges::transform(records, records.begin(), labelled);
  Html html = table_of(records);
  if (all > kListedRows)
    html.add("<p class='reason'>The worst {} of {} are listed.</p>", kListedRows, all);
  return html;
}

Chart comparison_chart(std::span<const SiteExposure* const> sites) {
  Chart chart{.title = "Loss against wetness",
              .caption = "Each point is a panel. The panels of one site lie above each other.",
              .x = {.label = "Hours wet a year", .low = 0},
              .y = {.label = "Loss (g/m² a year)", .low = 0}};
  std::map<std::string, Chart::Series> by_coating;
  for (const SiteExposure* site : sites) {
    const auto wet = to_record(*site).get<double>("wet_hours_per_year");
    for (const PanelExposure& panel : site->panels) {
      const Record record = to_record(panel);
      for (const std::string kind : {"galvanic", "free"}) {
        const auto loss = record.get<double>(kind + "_loss_per_year");
        if (!wet || !loss) continue;
        const std::string& coating = panel.entry.coating;
        Chart::Series& series =
            by_coating[coating.empty() ? kind : fmt::format("{}, {}", coating, kind)];
        series.x.push_back(*wet);
        series.y.push_back(*loss);
      }
    }
  }
  for (auto& [label, series] : by_coating) {
    series.label = label;
    series.style = Chart::Series::Style::points;
    chart.series.push_back(std::move(series));
  }
  return chart;
}

Chart monthly_wetness_chart(std::span<const SiteExposure* const> sites) {
  std::vector<std::pair<std::optional<double>, const SiteExposure*>> wettest;
  wettest.reserve(sites.size());
  for (const SiteExposure* site : sites) {
    wettest.emplace_back(to_record(*site).get<double>("wet_hours_per_year"), site);
  }
  std::ranges::stable_sort(wettest, std::greater(), [](const auto& one) { return one.first; });

  Chart chart{.title = "Wetness by month",
              .caption = sites.size() > kChartedSites ? "Only the wettest sites are drawn." : "",
              .x = {"Month", Chart::Axis::Scale::time},
              .y = {.label = "Time wet (%)", .low = 0}};
  for (const auto& [hours, site] : wettest) {
    Chart::Series series{.label = site->platform};
    for (const auto& [start, sums] : site->climate.months()) {
      if (sums.rh_h == 0) continue;
      series.x.push_back(on_time_axis(start));
      series.y.push_back(100 * sums.wet_h / sums.rh_h);
    }
    if (series.x.size() >= kLeastChartedMonths && chart.series.size() < kChartedSites)
      chart.series.push_back(std::move(series));
  }
  return chart;
}

}  // namespace

Html exposure_section(std::span<const SiteExposure* const> sites, Hover hover) {
  std::vector<Record> climates;
  std::vector<Record> panels;
  for (const SiteExposure* site : sites) {
    if (!site->empty()) climates.push_back(to_record(*site));
    for (const PanelExposure& panel : site->panels) panels.push_back(to_record(panel));
  }
  if (climates.empty()) return {};
  std::vector<Chart> charts = {comparison_chart(sites), monthly_wetness_chart(sites)};
  std::erase_if(charts, [](const Chart& chart) { return chart.series.empty(); });
  return Html("<section class='card exposure'><h2>Exposure</h2>{}{}{}</section>\n",
              draw(charts, hover), ranked_table(std::move(climates), "wet_hours_per_year"),
              ranked_table(std::move(panels), "galvanic_loss_per_year"));
}

Html exposure_card(const SiteExposure& site, const std::string& panel) {
  const auto found = std::ranges::find(site.panels, panel,
                                       [](const PanelExposure& each) { return each.entry.panel; });
  if (found == site.panels.end()) return {};
  std::map<std::string, Record> by_month;
  for (const Record& record : monthly_records({site.platform, site.climate, {*found}})) {
    by_month[*record.get<std::string>("month")].add_all(record);
  }
  std::vector<Record> months;
  months.reserve(by_month.size());
  for (const auto& [month, record] : by_month) months.push_back(labelled(record));
  return Html(
      "<section class='card exposure'><h2>Exposure</h2>{}{}<details class='months'><summary>By "
      "month</summary>{}"
      "</details></section>\n",
      table_of({labelled(to_record(site))}), table_of({labelled(to_record(*found))}),
      table_of(months));
}

}  // namespace patina
