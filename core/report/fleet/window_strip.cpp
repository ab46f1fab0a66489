#include "core/report/fleet/window_strip.h"

#include <algorithm>
#include <cmath>

#include "core/report/fleet/labels.h"
#include "core/report/svg.h"

namespace patina {
namespace {

Time at_rank(std::vector<Time> times, double share) {
  std::ranges::sort(times);
  return times[std::lround(share * static_cast<double>(times.size() - 1))];
}

Scale scale_for(std::span<const DatedWindow> windows, Time now) {
  std::vector<Time> starts;
  std::vector<Time> ends;
  for (const DatedWindow& window : windows) {
    if (const auto days = window.days_worth_drawing()) {
      starts.push_back(std::min(window.as_of, window.due.value_or(kLatestTime)));
      ends.push_back(window.as_of + from_days(*days));
    }
  }
  Scale::Extent extent({.scale = Chart::Axis::Scale::time});
  if (starts.empty()) {
    extent.include(on_time_axis(now));
    return {extent, 0};
  }
  const Time start = at_rank(starts, 0.1);
  const Duration usual = std::max(at_rank(ends, 0.25) - start, kDay);
  extent.include(on_time_axis(start));
  extent.include(on_time_axis(start + std::clamp(at_rank(ends, 1) - start, kDay, 3 * usual)));
  return {extent, 0.03};
}

Html arrow(bool rightward) {
  return Html("<svg x='{}%' y='50%'><path class='arrow' d='M{}-4v8L{} 0Z'/></svg>",
              rightward ? 100 : 0, rightward ? 2 : -2, rightward ? 9 : -9);
}

Html due_mark(double percent) {
  return Html("<svg x='{:.1f}%' y='50%'><path class='due' d='M0-6 5 0 0 6-5 0Z'/></svg>", percent);
}

Html bar(std::string_view style, double from, double to, int height) {
  return Html("<rect class='{}' x='{:.1f}%' width='{:.1f}%' y='{}' height='{}' rx='2'/>", style,
              from, std::max(to - from, 0.2), 14 - height / 2, height);
}

Html median(double percent) {
  return Html("<line class='median' x1='{0:.1f}%' x2='{0:.1f}%' y1='5' y2='23'/>", percent);
}

}  // namespace

std::optional<double> DatedWindow::days_worth_drawing() const {
  constexpr double kLongestTail = 2.5;  // As a multiple of the time to the upper quartile.
  if (!quantiles.front()) return std::nullopt;
  const double last = to_days(*std::ranges::max(quantiles) - as_of);
  return quantiles[3] ? std::min(last, kLongestTail * to_days(*quantiles[3] - as_of)) : last;
}

DatedWindow dated_window(const Forecast& forecast) {
  DatedWindow window{.as_of = forecast.as_of, .calibrated = forecast.calibrated};
  if (forecast.state == State::failed) return window;
  for (std::size_t level = 0; level < window.quantiles.size(); ++level) {
    window.quantiles[level] = forecast.quantile(level);
  }
  return window;
}

DatedWindow dated_window(const Plan& plan) {
  return {plan.as_of, plan.window, is_decided_by_calibrated(plan), plan.due};
}

WindowStrip::WindowStrip(std::span<const DatedWindow> windows, Time now)
    : scale_(scale_for(windows, now)), ticks_(scale_.ticks()), now_(now) {}

double WindowStrip::percent(Time time) const {
  return 100 * std::clamp(scale_.place(on_time_axis(time)), 0.0, 1.0);
}

Html WindowStrip::axis() const {
  return Html("<svg class='dates' role='img' aria-label='Date (UTC)'>{}</svg>",
              tick_labels(ticks_, "0"));
}

Html WindowStrip::bars(const DatedWindow& window) const {
  const auto at = [&](std::size_t level) {
    return percent(window.quantiles[level].value_or(kLatestTime));
  };
  Html html;
  if (at(0) < 100 && at(4) > 0) html += bar("outer", at(0), at(4), 6);
  if (at(1) < 100 && at(3) > 0) html += bar("inner", at(1), at(3), 12);
  if (at(2) < 100 && at(2) > 0) html += median(at(2));
  if (at(0) <= 0) html += arrow(false);
  if (at(4) >= 100) html += arrow(true);
  return html;
}

Html WindowStrip::window(const DatedWindow& window) const {
  Html html("<svg class='window{}' aria-hidden='true'>", window.calibrated ? "" : " hollow");
  for (const Tick& tick : ticks_) {
    html.add("<line class='grid' x1='{0:.1f}%' x2='{0:.1f}%' y1='-8' y2='36'/>", 100 * tick.place);
  }
  if (const double now = percent(now_); now > 0 && now < 100) {
    html.add("<line class='now' x1='{0:.1f}%' x2='{0:.1f}%' y1='-8' y2='36'/>", now);
  }
  html += bars(window);
  if (const double due = percent(window.due.value_or(kLatestTime)); due > 0 && due < 100) {
    html += due_mark(due);
  }
  return html.add("</svg>");
}

Html WindowStrip::key() {
  Html items;
  const auto add = [&items](std::string_view style, const Html& sample, std::string_view label) {
    items.add("<li><svg class='window {}'>{}</svg>{}</li>", style, sample, label);
  };
  add("", due_mark(50), "Due");
  add("", bar("outer", 0, 100, 6), "90 % window of the first failure");
  add("", bar("inner", 0, 100, 12), "50 % window");
  add("", median(50), "Median");
  add("hollow", bar("inner", 0, 100, 12), "Uncalibrated");
  add("", Html("<line class='now' x1='50%' x2='50%' y1='5' y2='23'/>"), "Now");
  return Html("<ul class='key'>{}</ul>", items);
}

}  // namespace patina
