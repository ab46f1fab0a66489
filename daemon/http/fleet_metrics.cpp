#include "daemon/http/fleet_metrics.h"

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/domain/channels.h"

namespace patina {
namespace {

// The things of one type that have series, such as all forecasts. Their labels are made once, and
// serve every family.
template <class Subject>
class Subjects {
 public:
  explicit Subjects(Exposition& out) : out_(out) {}

  void add(const Subject& subject, std::string labels) {
    all_.emplace_back(&subject, std::move(labels));
  }
  const auto& all() const { return all_; }

  // Writes a family with a sample for each subject of which `value_of` knows one.
  template <class ValueOf>
  void gauge(std::string_view name, std::string_view help, const ValueOf& value_of) const {
    out_.gauge(name, help);
    for (const auto& [subject, labels] : all_) out_.add(value_of(*subject), labels);
  }

 private:
  Exposition& out_;
  std::vector<std::pair<const Subject*, std::string>> all_;
};

std::string labels_of(std::string_view platform, std::string_view panel) {
  return Exposition::label("platform", platform) + ',' + Exposition::label("panel", panel);
}

std::string and_label(std::string labels, std::string_view name, std::string_view value) {
  return labels.append(",").append(Exposition::label(name, value));
}

std::optional<double> timestamp_of(std::optional<Time> time) {
  return time ? std::optional(to_seconds(time->time_since_epoch())) : std::nullopt;
}

void add_statuses(const Subjects<PlatformView>& platforms) {
  platforms.gauge("platform_last_reading_timestamp_seconds", "Time of the newest reading.",
                  [](const PlatformView& one) { return timestamp_of(one.status.last_reading); });
  platforms.gauge("platform_stale", "1 while the platform is silent.",
                  [](const PlatformView& one) { return one.status.stale; });
  platforms.gauge("platform_sensor_faults", "Active sensor faults.",
                  [](const PlatformView& one) { return one.status.recent_faults().size(); });
}

// Prometheus has units without prefixes, from which Grafana makes its own.
struct MetricUnit {
  std::string_view name;
  int exponent = 0;  // The power of ten that converts the channel's standard unit to this one.
};

MetricUnit metric_unit_of(const Channel& channel) {
  if (channel.is_in(kCurrentUnits)) return {"_amperes", -6};
  if (channel.is_in(kConductanceUnits)) return {"_siemens", -6};
  if (channel.is_in(kTemperatureUnits)) return {"_celsius"};
  return {channel.is_in(kHumidityUnits) ? "_percent" : ""};
}

void add_sensors(Exposition& out, const Subjects<PlatformView>& platforms) {
  for (const Channel& channel : kChannels) {
    const MetricUnit unit = metric_unit_of(channel);
    out.gauge(fmt::format("sensor_{}{}", channel.name, unit.name),
              fmt::format("{}: the newest value, unless the screening doubts it.", channel.title));
    for (const auto& [view, labels] : platforms.all()) {
      if (channel.is_by_panel()) {
        for (const auto& [panel, value] : view->newest_values.*channel.by_panel) {
          out.add(shift_decimal(value, unit.exponent), and_label(labels, "panel", panel));
        }
      } else if (const std::optional<double>& value = view->newest_values.*channel.value) {
        out.add(shift_decimal(*value, unit.exponent), labels);
      }
    }
  }
}

// The totals are gauges, because voiding an input lowers them.
void add_exposure(Exposition& out, const Subjects<PlatformView>& platforms) {
  const auto in_seconds = [](double ClimateSums::*hours) {
    return [hours](const PlatformView& one) {
      const ClimateSums& sums = one.exposure.climate.total();
      return sums.rh_h > 0 ? std::optional(to_seconds(from_hours(sums.*hours))) : std::nullopt;
    };
  };
  platforms.gauge("platform_wet_seconds", "Time of wetness so far, as ISO 9223 defines it.",
                  in_seconds(&ClimateSums::wet_h));
  platforms.gauge("platform_rh_measured_seconds", "Time for which the humidity is known.",
                  in_seconds(&ClimateSums::rh_h));

  out.gauge("panel_charge_coulombs", "Charge that a sensor has measured so far.");
  for (const auto& [view, labels] : platforms.all()) {
    for (const PanelExposure& panel : view->exposure.panels) {
      for (const auto& [channel, charge] :
           {std::pair(&kZraChannel, &panel.charges.galvanic),
            std::pair(&kFreeCorrosionChannel, &panel.charges.free)}) {
        if (charge->empty()) continue;
        out.add(charge->total().coulombs,
                and_label(and_label(labels, "panel", panel.entry.panel), "channel", channel->name));
      }
    }
  }
}

void add_alarms(Exposition& out, const FleetViews& fleet) {
  out.gauge("alarm", "1 for each active alarm.");
  for (const auto& platform : fleet) {
    for (const Alarm& alarm : platform->alarms) {
      out.add(1, and_label(and_label(labels_of(alarm.platform, alarm.panel), "kind", alarm.kind),
                           "severity", name_of(alarm.severity)));
    }
  }
}

void add_time_left(Exposition& out, const Subjects<Forecast>& forecasts) {
  out.gauge("forecast_time_left_seconds",
            "Time from the newest input to a quantile of the failure time.");
  for (const auto& [forecast, labels] : forecasts.all()) {
    for (const std::size_t level : {0, 2, 4}) {
      const Time as_of = forecast->as_of;
      const auto time = forecast->state == State::failed ? as_of : forecast->quantile(level);
      if (!time) continue;
      out.add(to_seconds(*time - as_of), and_label(labels, "level", kQuantileNames[level]));
    }
  }
}

void add_forecasts(Exposition& out, const FleetViews& fleet) {
  Subjects<Forecast> forecasts(out);
  for (const auto& platform : fleet) {
    for (const Forecast& one : platform->forecasts) {
      forecasts.add(one, and_label(labels_of(one.platform, one.panel), "kind", name_of(one.kind)));
    }
  }
  forecasts.gauge("forecast_state", "0 learning, 1 ok, 2 warning, 3 failed.",
                  [](const Forecast& one) { return static_cast<int>(one.state); });
  forecasts.gauge("forecast_calibrated",
                  "0 while the forecast is based on built-in priors or too little data.",
                  [](const Forecast& one) { return one.calibrated; });
  forecasts.gauge("forecast_as_of_timestamp_seconds", "Time of the newest input used.",
                  [](const Forecast& one) { return timestamp_of(one.as_of); });
  add_time_left(out, forecasts);

  const auto add_field = [&forecasts](std::string_view field, std::string_view help) {
    forecasts.gauge(fmt::format("forecast_{}", field), help,
                    [field](const Forecast& one) { return one.details.get<double>(field); });
  };
  add_field("p_undetected", "The chance that a coating has failed without being declared.");
  add_field("loss", "Metal lost so far, in the unit of the limit.");
  add_field("value", "The size of a crack, pit or blister, in the unit of the limit.");
  add_field("depth_mean", "The mean thickness lost, in mm.");
  add_field("rate_per_year", "How fast the loss, the size or the depth grows.");
  add_field("limit", "What counts as failure.");
}

// Like a forecast's state, the code rises with urgency.
int code_of(Action action) {
  switch (action) {
    case Action::none:
      return 0;
    case Action::schedule:
      return 1;
    case Action::inspect:
      return 2;
    case Action::repair:
      break;
  }
  return 3;
}

void add_plans(Exposition& out, const FleetViews& fleet) {
  Subjects<Plan> plans(out);
  for (const auto& platform : fleet) {
    for (const Plan& one : platform->plans) plans.add(one, labels_of(one.platform, one.panel));
  }
  plans.gauge("plan_action", "0 none, 1 schedule, 2 inspect, 3 repair.",
              [](const Plan& one) { return code_of(one.action); });
  plans.gauge("plan_due_timestamp_seconds", "The start of the day on which the work is due.",
              [](const Plan& one) { return timestamp_of(one.due); });
  plans.gauge("plan_p_failed", "The chance that the panel has failed already, in any way.",
              [](const Plan& one) { return one.p_failed; });
}

}  // namespace

void add_fleet_metrics(Exposition& out, const FleetViews& fleet) {
  Subjects<PlatformView> platforms(out);
  for (const auto& one : fleet) {
    platforms.add(*one, Exposition::label("platform", one->status.platform));
  }
  add_statuses(platforms);
  add_sensors(out, platforms);
  add_exposure(out, platforms);
  add_alarms(out, fleet);
  add_forecasts(out, fleet);
  add_plans(out, fleet);
}

}  // namespace patina
