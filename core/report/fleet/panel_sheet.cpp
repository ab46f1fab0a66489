#include "core/report/fleet/panel_sheet.h"

#include <span>
#include <utility>

#include "core/base/text.h"
#include "core/report/document.h"
#include "core/report/fleet/exposure_section.h"
#include "core/report/fleet/labels.h"
#include "core/report/fleet/recorded.h"
#include "core/report/fleet/window_strip.h"
#include "core/report/fleet/work_list.h"
#include "core/report/format.h"
#include "core/report/svg.h"

namespace patina {
namespace {

Html panel_notices(const PanelView& panel) {
  Html html;
  const auto add = [&html](std::string_view style, std::string_view lead, std::string_view text) {
    html.add("<p class='notice {}'><b>{}</b> {}</p>", style, lead, text);
  };
  for (const Alarm& alarm : panel.platform->alarms) {
    if (!alarm.panel.empty() && alarm.panel != panel.foremost().panel) continue;
    html.add("<p class='notice {}{}'>{} {} <small>Since {}</small>{}</p>", name_of(alarm.severity),
             alarm.acknowledged ? " acknowledged" : "", badge(alarm.severity), alarm.text,
             value_html(alarm.time), acknowledgement(alarm));
  }
  const PlatformStatus& status = panel.platform->status;
  if (status.stale) {
    html.add(
        "<p class='notice warning'><b>Stale.</b> These forecasts have no data for the time since "
        "{}.</p>",
        value_html(status.last_reading.value_or(panel.foremost().as_of)));
  }
  for (std::size_t i = 0; i < status.faults.size(); ++i) {
    const bool recent = i < status.recent_faults().size();
    add(recent ? "warning" : "", recent ? "Sensor fault." : "Left out.", status.faults[i]);
  }
  if (status.set_aside > 0) {
    add("", count_of(status.set_aside, "input") + " set aside.",
        "Their times cannot be right; patina check lists them.");
  }
  return html;
}

// The window assumes that the coating is sound, so this comes before it.
Html undetected_failure(const Forecast& forecast) {
  if (standing_of(forecast) != Standing::probably_failed) return {};
  return Html(
      "<p class='outlook'>The chance that it has failed already is <b>{}</b>: inspect it. The "
      "window below applies only if it is found sound.</p>",
      chance_text(*forecast.p_undetected()));
}

Html outlook(const Forecast& forecast, const PlatformStatus& status) {
  if (forecast.state == State::failed) {
    return Html("<p class='outlook'>Failed by <b>{}</b>.</p>", format_date(forecast.failed_by()));
  }
  if (!forecast.days_ahead) return {};
  const auto date = [&forecast](std::size_t level) {
    const auto time = forecast.quantile(level);
    return time ? format_date(*time) : "beyond the horizon";
  };
  if (!forecast.quantile(0)) {
    return Html("<p class='outlook'>Failure is not expected within the horizon.</p>");
  }
  const Html median = forecast.quantile(2)
                          ? Html("A 50 % chance of failure by <b>{}</b> ({}).", date(2),
                                 time_left_text(forecast, status))
                          : Html("The chance of failure within the horizon is {:.0f} %.",
                                 100 * (1 - forecast.days_ahead->p_beyond_horizon));
  const DatedWindow window = dated_window(forecast);
  const WindowStrip strip({&window, 1}, forecast.as_of);
  return Html(
      "{}<p class='outlook'>{} The 90 % window runs from <b>{}</b> to <b>{}</b>.</p>"
      "<div class='strip {}'>{}{}</div>",
      undetected_failure(forecast), median, date(0), date(4), name_of(standing_of(forecast)),
      strip.window(window), strip.axis());
}

Html forecast_card(const Forecast& forecast, const PlatformStatus& status,
                   const std::vector<Chart>& charts, Hover hover) {
  const bool uncalibrated =
      !forecast.calibrated && forecast.days_ahead && forecast.state != State::failed;
  return Html("<section class='card {}'><h2>{} {}{}</h2>{}{}{}{}</section>\n",
              name_of(forecast.kind), title_of(forecast.kind), badge(standing_of(forecast)),
              caveats(uncalibrated, status), outlook(forecast, status),
              forecast.reason.empty() ? Html() : Html("<p class='reason'>{}</p>", forecast.reason),
              table_of({facts_of(forecast)}), draw(charts, hover));
}

Html plan_card(const Plan& plan, Time now) {
  Record facts;
  for (const auto& [title, text] : {std::pair("Coating", &plan.coating),
                                    {"Location", &plan.location},
                                    {"Asset", &plan.asset}}) {
    if (!text->empty()) facts.add(title, *text);
  }
  if (plan.p_failed) facts.add("Chance that it has failed", chance_text(*plan.p_failed));
  facts.add("Cost of a failure", to_text(plan.cost_ratio) + " × planned work");
  return Html("<section class='card plan {}'><h2>Plan {}</h2>{}<p>{}</p>{}</section>\n",
              name_of(period_of(plan, now)), plan.due ? badge(plan.action) : Html(),
              plan.due ? Html("<p class='outlook'>Due <b>{}</b></p>", due_date(plan, now)) : Html(),
              plan.why, table_of({facts}));
}

Html live_readings(std::span<const RangeCharts> all, const SheetOptions& options) {
  const RangeCharts* chosen = &all.back();
  for (const RangeCharts& one : all) {
    if (one.range.name == options.range) chosen = &one;
  }
  Html choices;
  for (const RangeCharts& one : all) {
    choices += choice_link(options.range_link(one.range), one.range.title, &one == chosen);
  }
  return Html("<nav class='choices'>{}</nav>{}", choices, draw(chosen->charts, Hover::on));
}

Html reported_readings(std::span<const RangeCharts> all) {
  Html html;
  for (const RangeCharts& one : all) {
    if (one.range.span && one.range.span != 7 * kDay) continue;
    html.add("<h3 class='range'>{}</h3>{}", one.range.title, draw(one.charts));
  }
  return html;
}

}  // namespace

Html panel_sheet(const PanelView& panel, const PanelCharts& charts, const SheetOptions& options) {
  const bool live = options.range_link != nullptr;
  const std::string& name = panel.foremost().panel;
  Html html = panel_notices(panel);
  if (const Plan* plan = panel.platform->plan_for(name)) html += plan_card(*plan, options.now);
  html += inspection_history(*panel.platform, name);
  for (const Forecast* forecast : panel.forecasts) {
    html +=
        forecast_card(*forecast, panel.platform->status,
                      charts.by_kind.at(index_of(forecast->kind)), live ? Hover::on : Hover::off);
  }
  if (!charts.readings.empty()) {
    html.add("<section class='card readings' id='readings'><h2>Readings</h2>{}</section>\n",
             live ? live_readings(charts.readings, options) : reported_readings(charts.readings));
  }
  html += exposure_card(panel.platform->exposure, name);
  return html;
}

}  // namespace patina
