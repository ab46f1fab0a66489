#include "core/engine/panel.h"

#include <algorithm>

#include "core/base/archive.h"
#include "core/base/overloaded.h"
#include "core/base/random.h"

namespace patina {
namespace {

constexpr std::size_t index_of(Kind kind) {
  return static_cast<std::size_t>(kind);
}

template <class... Fields>
void note_input(Panel& panel, Kind kind, Time time, const Fields&... fields) {
  ArchiveWriter bytes;
  bytes(time, fields...);
  panel.newest[index_of(kind)] = time;
  panel.digest[index_of(kind)] = mix_seed(panel.digest[index_of(kind)], bytes.take());
}

Forecast ask_tracker(const Panel& panel, const Setup& setup, Kind kind, Time as_of,
                     const std::optional<Exposure>& open) {
  const EngineSettings& settings = setup.settings;
  switch (kind) {
    case Kind::coating:
      return panel.coating.forecast(panel.context, setup.model, as_of, open);
    case Kind::metal_loss:
      return panel.metal_loss.forecast(panel.context, settings.metal_loss, as_of, open);
    case Kind::growth:
      return panel.growth.forecast(panel.context, settings.growth);
    case Kind::thickness:
      return panel.thickness.forecast(panel.context, settings.thickness);
    case Kind::surface:
      break;
  }
  return panel.surface.forecast(panel.context, settings.surface);
}

}  // namespace

void judge_urgency(Forecast& forecast, Duration lead_time, std::optional<Time> last_reading) {
  if (forecast.state != State::ok && forecast.state != State::warning) return;
  if (!follows_readings(forecast.kind)) forecast.state = State::ok;
  if (forecast.opens_within(lead_time + forecast.age_at(last_reading)))
    forecast.state = State::warning;
}

void Panel::observe(const Setup& setup, const Observation& observation) {
  const EngineSettings& settings = setup.settings;
  std::visit(
      [&](const auto& what) { coating.observe(context, settings.coating, setup.model, what); },
      observation.what);
  newest[index_of(Kind::coating)] = observation.known_at;
  if (const auto* exposure = std::get_if<Exposure>(&observation.what)) {
    metal_loss.observe(context, settings.metal_loss, *exposure);
    auto& since = newest[index_of(Kind::metal_loss)];
    since = std::max(since, std::optional(exposure->to));
  }
}

void Panel::take(const Setup& setup, const Input& input) {
  const EngineSettings& settings = setup.settings;
  const Overloaded route{[&](const Inspection& inspection) {
                           coating.observe(context, settings.coating, setup.model, inspection);
                           newest[index_of(Kind::coating)] = inspection.time;
                         },
                         [&](const MetalLoss& loss) {
                           metal_loss.observe(context, settings.metal_loss, loss);
                           newest[index_of(Kind::metal_loss)] = loss.time;
                         },
                         [&](const Growth& size) {
                           growth.observe(size);
                           note_input(*this, Kind::growth, size.time, size.value);
                         },
                         [&](const Survey& survey) {
                           thickness.observe(settings.thickness, survey);
                           note_input(*this, Kind::thickness, survey.time, survey.original_mm,
                                      survey.thickness_mm);
                         },
                         [&](const Scan& scan) {
                           surface.observe(settings.surface, scan);
                           note_input(*this, Kind::surface, scan.time, scan.width, scan.values);
                           for (const auto& [name, values] : scan.covariates) {
                             note_input(*this, Kind::surface, scan.time, name, values);
                           }
                         },
                         [](const auto& /*of_the_whole_platform*/) {}};
  std::visit(route, input);
}

std::optional<Time> Panel::as_of(Kind kind, std::optional<Time> last_reading) const {
  std::optional<Time> seen = current.last_time();
  if (!follows_readings(kind) || !seen) return newest[index_of(kind)];
  // Once its own current has stopped, the platform's readings no longer vouch for the panel.
  if (last_reading && *last_reading - *seen <= context.forecast.max_gap) seen = last_reading;
  return std::max(seen, newest[index_of(kind)]);
}

std::optional<Forecast> Panel::forecast(const Setup& setup, Kind kind,
                                        std::optional<Time> last_reading,
                                        const std::optional<Exposure>& open) const {
  const auto time = as_of(kind, last_reading);
  if (!time) return std::nullopt;

  Forecast forecast = ask_tracker(*this, setup, kind, *time, open);
  forecast.platform = context.entry.platform;
  forecast.panel = context.entry.panel;
  forecast.kind = kind;
  if (follows_readings(kind)) {
    forecast.as_of = *time;
    std::vector<std::string> faults;
    report_faults(setup, std::max(time, last_reading).value(), faults);
    for (const std::string& fault : faults) forecast.add_reason(fault);
  }
  judge_urgency(forecast, setup.settings.lead_time, last_reading);
  return forecast;
}

void Panel::report_faults(const Setup& setup, Time now, std::vector<std::string>& faults) const {
  current.report(SensorHabits::of_current(setup.settings.extraction.floor_ua),
                 "The current of panel " + context.entry.panel, setup.settings.stuck_after, now,
                 faults);
}

}  // namespace patina
