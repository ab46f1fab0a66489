#include "core/report/history/reading_traces.h"

#include <algorithm>
#include <utility>

namespace patina {
namespace {

constexpr double kLeastConductance = 1;  // µS. A log axis has no place for a dry sensor's zero.

std::optional<double> value_in(const Reading& reading, const Channel& channel,
                               const std::string& panel) {
  if (!channel.is_by_panel()) return reading.*channel.value;
  const std::vector<PanelValue>& values = reading.*channel.by_panel;
  const auto own = std::ranges::find(values, panel, &PanelValue::panel);
  return own == values.end() ? std::nullopt : std::optional(own->value);
}

double as_drawn(const EngineSettings& settings, const Channel& channel, double value) {
  if (&channel == &kZraChannel) return settings.extraction.magnitude(value);
  return &channel == &kConductanceChannel ? std::max(value, kLeastConductance) : value;
}

}  // namespace

ReadingTraces::Ranged::Ranged() {
  for (std::size_t range = 0; range < by_range.size(); ++range) {
    if (const auto span = kTimeRanges[range].span) by_range[range] = MinMaxSeries(*span);
  }
}

void ReadingTraces::Ranged::add(Time time, double value, bool after_gap) {
  for (MinMaxSeries& series : by_range) series.add(time, value, after_gap);
}

void ReadingTraces::add(const EngineSettings& settings, const Reading& raw, const Reading& believed,
                        const std::string& panel) {
  first_ = first_.value_or(raw.time);
  last_ = raw.time;
  for (const Channel& channel : kChannels) {
    const std::optional<double> value = value_in(raw, channel, panel);
    if (!value) continue;
    Trace& trace = traces_[channel.index()];
    if (!value_in(believed, channel, panel)) {
      trace.left_out.add(raw.time, *value);
      continue;
    }
    trace.last_value = as_drawn(settings, channel, *value);
    trace.believed.add(raw.time, *trace.last_value,
                       trace.last_time && raw.time - *trace.last_time > settings.forecast.max_gap);
    trace.last_time = raw.time;
  }
}

void ReadingTraces::add(const EngineSettings& settings, const Event& event) {
  first_ = std::min(first_.value_or(event.time), event.time);
  last_ = std::max(last_, event.time);
  if (event.type != EventType::environment) {
    (event.type == EventType::hybrid ? hybrid_ : corrosion_).add(event.time, event.mark);
    return;
  }
  // Where retention has removed the readings, the mark sits on the threshold.
  const SpellOptions& spell = settings.extraction.environment;
  spell_rh_.add(event.time, traces_[kRhChannel.index()].last_value.value_or(spell.rh.above));
  spell_conductance_.add(event.time, traces_[kConductanceChannel.index()].last_value.value_or(
                                         spell.conductance.above));
}

void ReadingTraces::withdraw_current_after(Time time) {
  Trace& current = traces_[kZraChannel.index()];
  for (Ranged* series : {&current.believed, &corrosion_, &hybrid_}) {
    for (std::size_t range = 0; range < kTimeRanges.size(); ++range) {
      series->by_range[range].move_after(time, current.left_out.by_range[range]);
    }
  }
  current.last_time = time;
}

std::vector<Chart> ReadingTraces::charts_over(std::size_t range,
                                              const EngineSettings& settings) const {
  const auto span = kTimeRanges[range].span;
  const Time from = span ? last_ - *span : *first_;
  const auto marks = [&](const Ranged& events, std::string label) {
    return events.by_range[range].points(std::move(label), from);
  };
  std::vector<Chart> charts;
  const auto add_chart = [&](const Channel& channel, Chart chart) {
    const Trace& trace = traces_[channel.index()];
    const bool has_events = !chart.series.empty() && !chart.series.front().x.empty();
    if (!trace.last_time && trace.left_out.by_range[range].empty() && !has_events) return;
    chart.x = {"Time (UTC)", Chart::Axis::Scale::time, on_time_axis(from), on_time_axis(last_)};
    chart.series.insert(chart.series.begin(), trace.believed.by_range[range].line("", from));
    Chart::Series left_out = trace.left_out.by_range[range].left_out(from);
    if (!left_out.x.empty()) chart.series.push_back(std::move(left_out));
    charts.push_back(std::move(chart));
  };

  const SpellOptions& spell = settings.extraction.environment;
  add_chart(kZraChannel,
            {.title = "Galvanic current",
             .y = {"Magnitude (µA)"},
             .series = {marks(corrosion_, "Corrosion event"), marks(hybrid_, "Hybrid event")}});
  add_chart(kFreeCorrosionChannel, {.title = "Free corrosion", .y = {"Current (µA)"}});
  add_chart(kRhChannel, {.title = "Humidity",
                         .y = {"Relative humidity (%)"},
                         .series = {marks(spell_rh_, "Environment event")},
                         .y_rules = {{"Event threshold", spell.rh.above}}});
  add_chart(kConductanceChannel, {.title = "Conductance",
                                  .y = {"Conductance (µS, from 1 up)", Chart::Axis::Scale::log},
                                  .series = {marks(spell_conductance_, "Environment event")},
                                  .y_rules = {{"Event threshold", spell.conductance.above}}});
  add_chart(kTemperatureChannel, {.title = "Temperature", .y = {"Temperature (°C)"}});
  add_chart(kAirTemperatureChannel, {.title = "Air temperature", .y = {"Temperature (°C)"}});
  return charts;
}

std::vector<RangeCharts> ReadingTraces::charts(const EngineSettings& settings) const {
  std::vector<RangeCharts> all;
  if (!first_) return all;
  for (std::size_t range = 0; range < kTimeRanges.size(); ++range) {
    const auto span = kTimeRanges[range].span;
    if (span && *span >= last_ - *first_) continue;
    all.push_back({kTimeRanges[range], charts_over(range, settings)});
  }
  return all;
}

}  // namespace patina
