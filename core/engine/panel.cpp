#include "core/engine/panel.h"

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>

#include "core/base/archive.h"
#include "core/base/random.h"
#include "core/engine/coating/recoating.h"
#include "core/engine/screening/error_codes.h"

namespace patina {
namespace {

// The parts of the setup that each tracker is given.

auto parts_for(const CoatingTracker& /*tracker*/, const Setup& setup) {
  return std::tie(setup.settings.coating, setup.model);
}
auto parts_for(const MetalLossTracker& /*tracker*/, const Setup& setup) {
  return std::tie(setup.settings.metal_loss);
}
auto parts_for(const GrowthTracker& /*tracker*/, const Setup& setup) {
  return std::tie(setup.settings.growth);
}
auto parts_for(const ThicknessTracker& /*tracker*/, const Setup& setup) {
  return std::tie(setup.settings.thickness);
}
auto parts_for(const SurfaceTracker& /*tracker*/, const Setup& setup) {
  return std::tie(setup.settings.surface);
}

// What a digest covers of each measurement.

void write_content(ArchiveWriter& bytes, const Growth& growth) {
  bytes(growth.time, growth.value);
}
void write_content(ArchiveWriter& bytes, const Survey& survey) {
  bytes(survey.time, survey.original_mm, survey.thickness_mm);
}
void write_content(ArchiveWriter& bytes, const Scan& scan) {
  bytes(scan.time, scan.width, scan.values);
  for (const auto& [name, values] : scan.covariates) bytes(name, values);
}

template <class Tuple>
struct TrackerList;
template <class... T>
struct TrackerList<std::tuple<Tracked<T>&...>> {
  static constexpr std::array kOrder = {T::kKind...};
  template <class What>
  static constexpr bool kTakes = (T::template kTakes<What> || ...);
};
using Trackers = TrackerList<decltype(Panel::trackers(std::declval<Panel&>()))>;
static_assert(Trackers::kOrder == kKinds, "each row of kKindTable needs its tracker, in order");

template <class T, class What>
void offer(Tracked<T>& tracker, const PanelContext& context, const Setup& setup, const What& what,
           Time known_at) {
  if constexpr (T::template kTakes<What>) {
    std::apply([&](const auto&... parts) { tracker.observe(context, parts..., what); },
               parts_for(tracker, setup));
    if constexpr (T::kKind == Kind::metal_loss && std::is_same_v<What, Exposure>) {
      known_at = what.to;  // The loss is known only as far as the charge was measured.
    }
    tracker.oldest = tracker.oldest.value_or(known_at);
    tracker.newest = std::max(tracker.newest, std::optional(known_at));
    if constexpr (!follows_readings(T::kKind)) {
      ArchiveWriter bytes;
      write_content(bytes, what);
      tracker.digest = mix_seed(tracker.digest, bytes.take());
    }
  }
}

template <class What>
void offer_to_all(Panel& panel, const Setup& setup, const What& what, Time known_at) {
  static_assert(Trackers::kTakes<What>, "no tracker takes this type");
  std::apply([&](auto&... each) { (offer(each, panel.context, setup, what, known_at), ...); },
             Panel::trackers(panel));
  if (auto& kept = panel.loss_guard.kept()) offer(*kept, panel.context, setup, what, known_at);
  if (auto& kept = panel.growth_guard.kept()) offer(*kept, panel.context, setup, what, known_at);
}

// A forecast names the values that were left out, so they change its digest too.
template <class T, class Measurement>
void note_in_digest(Tracked<T>& tracker, std::uint64_t before, const Measurement& measurement,
                    bool trusted) {
  if constexpr (!follows_readings(T::kKind)) {
    ArchiveWriter bytes;
    write_content(bytes, measurement);
    bytes(trusted, tracker.digest);
    tracker.digest = mix_seed(before, bytes.take());
  }
}

template <class T, class Measurement>
void offer_guarded(Tracked<T>& tracker, ProbeGuard<Tracked<T>, Measurement>& guard,
                   const PanelContext& context, const Setup& setup, const Measurement& measurement,
                   bool trusted) {
  const std::uint64_t digest = tracker.digest;
  guard.add(tracker, measurement, trusted, [&](Tracked<T>& to, const Measurement& believed) {
    offer(to, context, setup, believed, believed.time);
  });
  note_in_digest(tracker, digest, measurement, trusted);
}

template <class T, class Measurement>
void offer_without_codes(Tracked<T>& tracker, screening::DoubtLog& log, const PanelContext& context,
                         const Setup& setup, const Measurement& measurement, bool trusted) {
  const std::uint64_t digest = tracker.digest;
  Measurement rest = measurement;
  const std::optional<double> code = trusted ? std::nullopt : remove_error_codes(rest);
  if (code) log.add({screening::Fault::error_code, rest.time}, rest.time, *code);
  log.close();
  if (has_values(rest)) offer(tracker, context, setup, rest, rest.time);
  note_in_digest(tracker, digest, measurement, trusted);
}

template <class T>
Forecast forecast_of(const Tracked<T>& tracker, const PanelContext& context, const Setup& setup,
                     Time as_of, const std::optional<Exposure>& open) {
  const auto ask = [&](const auto&... parts) {
    if constexpr (follows_readings(T::kKind)) {
      return tracker.forecast(context, parts..., as_of, open);
    } else {
      return tracker.forecast(context, parts...);
    }
  };
  return std::apply(ask, parts_for(tracker, setup));
}

}  // namespace

void Panel::set_context(PanelContext from_setup) {
  context = std::move(from_setup);
  if (!recoated_with.empty()) context.entry.coating = recoated_with;
}

void Panel::observe(const Setup& setup, const Observation& observation) {
  const auto route = [&]<class What>(const What& what) {
    if constexpr (OneOf<What, Exposure, FreeCorrosion>) charges.add(what);
    if constexpr (std::is_same_v<What, FreeCorrosion>) {
      // The loss is known only as far as the charge was measured.
      if (charges.galvanic.empty()) offer_to_all(*this, setup, what, what.to);
    } else if constexpr (!std::is_same_v<What, Climate>) {  // That is the platform's.
      offer_to_all(*this, setup, what, observation.known_at);
    }
  };
  std::visit(route, observation.what);
}

void Panel::take(const Setup& setup, const Input& input, bool trusted) {
  const auto route = [&]<class What>(const What& what) {
    if constexpr (std::is_same_v<What, MetalLoss>) {
      offer_guarded(metal_loss, loss_guard, context, setup, what, trusted);
    } else if constexpr (std::is_same_v<What, Growth>) {
      offer_guarded(growth, growth_guard, context, setup, what, trusted);
    } else if constexpr (std::is_same_v<What, Survey>) {
      offer_without_codes(thickness, survey_codes, context, setup, what, trusted);
    } else if constexpr (std::is_same_v<What, Scan>) {
      offer_without_codes(surface, scan_codes, context, setup, what, trusted);
    } else if constexpr (!OneOf<What, Reading, Summary, Ruling>) {  // Those are the platform's.
      offer_to_all(*this, setup, what, what.time);
    }
  };
  std::visit(route, input);

  const auto* inspection = std::get_if<Inspection>(&input);
  if (inspection == nullptr || !is_work(inspection->finding)) return;
  if (names_new_coating(*inspection, context.entry)) {
    context.entry.coating = recoated_with = inspection->coating;
  }
  if (inspection->finding == Finding::sensor_replaced) {
    metal_loss.note_new_sensor(setup.settings.metal_loss, inspection->time);
  }
  loss_guard.restart();
  growth_guard.restart();
  growth.digest = mix_seed(growth.digest, name_of(inspection->finding));
}

std::optional<Time> Panel::as_of(Kind kind, const LastHeard& heard) const {
  if (kind == Kind::coating && is_bare(context.entry.coating)) return std::nullopt;
  std::optional<Time> newest;
  visit(kind, [&newest](const auto& tracker) { newest = tracker.newest; });
  if (!follows_readings(kind) || !heard.current) return newest;
  // Once the panel's own current has stopped, the platform's readings no longer speak for it.
  const bool in_step = heard.platform <= *heard.current + context.forecast.max_gap;
  return std::max({heard.current, in_step ? heard.platform : std::nullopt, newest});
}

std::uint64_t Panel::digest(Kind kind) const {
  std::uint64_t hash = 0;
  visit(kind, [&hash](const auto& tracker) { hash = tracker.digest; });
  return hash;
}

std::optional<Forecast> Panel::forecast(const Setup& setup, Kind kind, const LastHeard& heard,
                                        const std::optional<Exposure>& open) const {
  const auto time = as_of(kind, heard);
  if (!time) return std::nullopt;

  Forecast forecast;
  visit(kind,
        [&](const auto& tracker) { forecast = forecast_of(tracker, context, setup, *time, open); });
  forecast.platform = context.entry.platform;
  forecast.panel = context.entry.panel;
  forecast.kind = kind;
  if (follows_readings(kind)) forecast.as_of = *time;

  std::vector<SensorFault> faults;
  report_faults(kind, faults);
  for (const SensorFault& fault : faults) forecast.add_reason(fault.sentence);
  if ((kind == Kind::metal_loss && loss_guard.screen().unconfirmed_rise()) ||
      (kind == Kind::growth && growth_guard.screen().unconfirmed_rise())) {
    forecast.warn_of_unconfirmed_value();
  }
  return forecast;
}

void Panel::report_faults(Kind kind, std::vector<SensorFault>& faults) const {
  const auto report = [&](const Input& type, std::string_view title,
                          const screening::DoubtLog& log) {
    FaultWriter(type_name_of(type), title, context.entry.panel, faults).left_out(log, true);
  };
  if (kind == Kind::metal_loss) report(MetalLoss(), "The measured loss", loss_guard.screen().log());
  if (kind == Kind::growth) report(Growth(), "The measured growth", growth_guard.screen().log());
  if (kind == Kind::thickness) report(Survey(), "A survey", survey_codes);
  if (kind == Kind::surface) report(Scan(), "A scan", scan_codes);
}

}  // namespace patina
