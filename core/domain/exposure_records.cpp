#include "core/domain/exposure_records.h"

#include <algorithm>
#include <map>
#include <string>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

constexpr double kHoursPerYear = 24 * kDaysPerYear;
// A year of readings runs from the first to the last, and so falls a little short of 365.25 days.
constexpr double kWholeYearDays = 364;
// Gaps are mentioned once they add up to this.
constexpr double kLeastGapDays = 0.5;

// Says how much of the time from `from` to `to` the figures rest on.
void remark_on_coverage(std::string_view subject, double hours, Time from, Time to,
                        std::vector<std::string>& remarks) {
  const double days = hours / 24;
  const double span = to_days(to - from);
  if (days < kWholeYearDays) {
    remarks.push_back(fmt::format(
        "{} covers {:.3g} days, which is less than a year, so seasons may bias its yearly figures.",
        subject, days));
  }
  if (span - days >= kLeastGapDays) {
    remarks.push_back(
        fmt::format("{} has gaps: {:.1f} of {:.1f} days are unknown, and are left out.", subject,
                    span - days, span));
  }
}

std::optional<double> ratio(double sum, double hours) {
  return hours > 0 ? std::optional(sum / hours) : std::nullopt;
}

void add_means(Record& record, const ClimateSums& sums) {
  record.add("mean_rh", ratio(sums.rh_percent_h, sums.rh_h))
      .add("mean_temperature", ratio(sums.celsius_h, sums.temperature_h));
}

std::optional<double> loss_per_year(const ChargeSum& charge, double factor) {
  return ratio(charge.coulombs * factor * kHoursPerYear, charge.hours);
}

void add_text(Record& record, std::string_view name, const std::string& text) {
  if (!text.empty()) record.add(name, text);
}

void add_losses(Record& record, const std::string& kind, const MonthlySums<ChargeSum>& charges,
                double factor, std::optional<iso9223::Metal> metal) {
  const std::optional<double> rate = loss_per_year(charges.total(), factor);
  if (!rate) return;
  record.add(kind + "_days", charges.total().hours / 24)
      .add(kind + "_loss", charges.total().coulombs * factor)
      .add(kind + "_loss_per_year", rate);
  if (metal) add_depth_rates(record, kind + '_', *metal, *rate);
}

std::string month_name(Time start) {
  return format_date(start).substr(0, std::string_view("2025-03").size());
}

void append_months(const PanelExposure& panel, std::vector<Record>& records) {
  std::map<Time, Record> months;
  const auto add = [&](const std::string& kind, const MonthlySums<ChargeSum>& charges,
                       double factor) {
    for (const auto& [start, charge] : charges.months()) {
      months[start]
          .add(kind + "_days", charge.hours / 24)
          .add(kind + "_loss", charge.coulombs * factor)
          .add(kind + "_loss_per_year", loss_per_year(charge, factor));
    }
  };
  add("galvanic", panel.charges.galvanic, panel.galvanic_factor);
  add("free", panel.charges.free, panel.free_factor);
  for (const auto& [start, losses] : months) {
    records.push_back(Record()
                          .add("platform", panel.entry.platform)
                          .add("panel", panel.entry.panel)
                          .add("month", month_name(start))
                          .add_all(losses));
  }
}

}  // namespace

Record to_record(const SiteExposure& site) {
  // A panel's record may begin before the climate's, which older summaries did not keep.
  Time from = site.climate.from().value_or(kLatestTime);
  Time to = site.climate.to().value_or(kEarliestTime);
  for (const PanelExposure& panel : site.panels) {
    for (const auto* charges : {&panel.charges.galvanic, &panel.charges.free}) {
      from = std::min(from, charges->from().value_or(from));
      to = std::max(to, charges->to().value_or(to));
    }
  }
  Record record;
  record.add("platform", site.platform);
  if (from < to) record.add("from", from).add("to", to);

  const ClimateSums& sums = site.climate.total();
  std::vector<std::string> remarks;
  if (const auto yearly = ratio(sums.wet_h * kHoursPerYear, sums.rh_h)) {
    record.add("days", sums.rh_h / 24)
        .add("wet_hours", sums.wet_h)
        .add("wet_hours_per_year", yearly)
        .add("wetness_class", iso9223::wetness_class(*yearly));
    remark_on_coverage("The record", sums.rh_h, from, to, remarks);
  } else {
    remarks.emplace_back("The humidity is not known, so the time of wetness is not known either.");
  }
  if (sums.rh_h - sums.temperature_h >= 24 * kLeastGapDays) {
    remarks.emplace_back("Where the temperature is missing, hours of frost count as wet too.");
  }
  add_means(record, sums);
  add_text(record, "reason", join(remarks, " "));
  return record;
}

Record to_record(const PanelExposure& panel) {
  const PanelEntry& entry = panel.entry;
  const auto& [galvanic, free] = panel.charges;
  const std::optional<iso9223::Metal> metal = iso9223::metal_named(entry.metal);
  Record record;
  record.add("platform", entry.platform).add("panel", entry.panel);
  for (const PanelText& text : kPanelTexts) add_text(record, text.name, entry.*text.value);
  add_losses(record, "galvanic", galvanic, panel.galvanic_factor, metal);
  add_losses(record, "free", free, panel.free_factor, metal);

  std::vector<std::string> remarks;
  if (const auto first_year = loss_per_year(free.first_year(), panel.free_factor);
      first_year && metal) {
    record.add("corrosivity", iso9223::corrosivity(*metal, *first_year)).add("indicative", true);
    remarks.emplace_back(
        "The category is only indicative, because it is based on a sensor and not on coupons.");
  } else if (!metal && !entry.metal.empty()) {
    remarks.emplace_back("ISO 9223 has categories only for steel, zinc, copper and aluminium.");
  } else if (first_year) {
    remarks.emplace_back("A category needs the panel's metal.");
  }
  if (const MonthlySums<ChargeSum>& shown = free.empty() ? galvanic : free; !shown.empty()) {
    remark_on_coverage("The current", shown.total().hours, *shown.from(), *shown.to(), remarks);
  }
  add_text(record, "reason", join(remarks, " "));
  return record;
}

std::vector<Record> monthly_records(const SiteExposure& site) {
  std::vector<Record> records;
  for (const auto& [start, sums] : site.climate.months()) {
    Record& record = records.emplace_back();
    record.add("platform", site.platform).add("month", month_name(start));
    if (sums.rh_h > 0) record.add("days", sums.rh_h / 24).add("wet_hours", sums.wet_h);
    add_means(record, sums);
  }
  for (const PanelExposure& panel : site.panels) append_months(panel, records);
  return records;
}

void add_depth_rates(Record& record, const std::string& prefix, iso9223::Metal metal,
                     double loss_per_year) {
  constexpr double kMicrometresPerMil = 25.4;
  const double depth = iso9223::micrometres(metal, loss_per_year);
  record.add(prefix + "um_per_year", depth)
      .add(prefix + "mils_per_year", depth / kMicrometresPerMil);
}

}  // namespace patina
