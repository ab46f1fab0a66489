#include "core/formats/outputs/outputs.h"

#include <array>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <simdjson.h>

namespace patina {
namespace {

// The fields of one flat object. It remembers whether any of them could not be read.
class OutputFields {
 public:
  explicit OutputFields(std::string_view json)
      : padded_(json), valid_(parser_.parse(padded_).get(object_) == simdjson::SUCCESS) {}

  // Leaves `value` as it is, and gives false, if the field is absent.
  template <class T>
  bool take(std::string_view name, T& value) {
    simdjson::dom::element field;
    if (!valid_ || object_[name].get(field) != simdjson::SUCCESS || field.is_null()) return false;
    valid_ = convert(field, value);
    return valid_;
  }
  template <class T>
  void require(std::string_view name, T& value) {
    if (!take(name, value)) valid_ = false;
  }
  template <class Choice, std::size_t count>
  void require(std::string_view name, const std::array<Choice, count>& choices, Choice& value) {
    std::string text;
    require(name, text);
    for (const Choice choice : choices) {
      if (name_of(choice) != text) continue;
      value = choice;
      return;
    }
    valid_ = false;
  }

  template <class T>
  std::optional<T> result(T value) const {
    return valid_ ? std::optional(std::move(value)) : std::nullopt;
  }

 private:
  template <class T>
    requires std::is_arithmetic_v<T>
  static bool convert(simdjson::dom::element field, T& value) {
    return field.get(value) == simdjson::SUCCESS;
  }
  static bool convert(simdjson::dom::element field, std::string& value) {
    std::string_view text;
    if (field.get(text) != simdjson::SUCCESS) return false;
    value = text;
    return true;
  }
  static bool convert(simdjson::dom::element field, Time& value) {
    std::string text;
    const std::optional<Time> time = convert(field, text) ? parse_time(text) : std::nullopt;
    value = time.value_or(Time());
    return time.has_value();
  }
  static bool convert(simdjson::dom::element field, std::vector<std::string>& values) {
    simdjson::dom::array array;
    if (field.get(array) != simdjson::SUCCESS) return false;
    for (const simdjson::dom::element element : array) {
      if (!convert(element, values.emplace_back())) return false;
    }
    return true;
  }
  template <class T>
  static bool convert(simdjson::dom::element field, std::optional<T>& value) {
    return convert(field, value.emplace());
  }

  simdjson::padded_string padded_;
  simdjson::dom::parser parser_;
  simdjson::dom::object object_;
  bool valid_;
};

// The first release publishes no cause, and a later one may publish a new one. Neither may cost the
// alarm, so its other fields then decide.
Alarm::Cause cause_named(std::string_view name, const Alarm& alarm) {
  using enum Alarm::Cause;
  for (const Alarm::Cause cause :
       {window, overdue, failure, silence, probable_failure, thinnest_reading, unconfirmed}) {
    if (name_of(cause) == name) return cause;
  }
  if (alarm.kind == "silent") return silence;
  if (alarm.severity == Severity::critical) return failure;
  return alarm.text.ends_with("what its model expects: inspect it.") ? overdue : window;
}

}  // namespace

std::optional<Plan> read_plan(std::string_view json) {
  OutputFields fields(json);
  Plan plan;
  fields.require("platform", plan.platform);
  fields.require("panel", plan.panel);
  fields.require("as_of", plan.as_of);
  fields.require("action", kActions, plan.action);
  if (plan.action != Action::none) {
    fields.require("due", plan.due);
    fields.require("kind", kKinds, plan.kind.emplace());
  }
  fields.take("p_failed", plan.p_failed);
  for (std::size_t level = 0; level < plan.window.size(); ++level) {
    fields.take(kQuantileNames[level], plan.window[level]);
  }
  fields.take("why", plan.why);
  fields.take("calibrated", plan.calibrated);
  fields.take("cost_ratio", plan.cost_ratio);
  fields.take("coating", plan.coating);
  fields.take("location", plan.location);
  fields.take("asset", plan.asset);
  return fields.result(std::move(plan));
}

std::optional<Forecast> read_forecast_state(std::string_view json) {
  OutputFields fields(json);
  Forecast forecast;
  fields.require("platform", forecast.platform);
  fields.require("panel", forecast.panel);
  fields.require("kind", kKinds, forecast.kind);
  fields.require("as_of", forecast.as_of);
  fields.require("state", std::array{State::learning, State::ok, State::warning, State::failed},
                 forecast.state);
  if (Window window; fields.take("p_beyond_horizon", window.p_beyond_horizon)) {
    forecast.days_ahead = window;
  }
  if (double chance = 0; fields.take("p_undetected", chance)) {
    forecast.details.add("p_undetected", chance);
  }
  if (bool known = true; fields.take("known", known)) forecast.details.add("known", known);
  return fields.result(std::move(forecast));
}

std::optional<Alarm> read_alarm(std::string_view json) {
  OutputFields fields(json);
  Alarm alarm;
  fields.require("platform", alarm.platform);
  fields.take("panel", alarm.panel);
  fields.require("kind", alarm.kind);
  fields.require("severity", std::array{Severity::warning, Severity::critical}, alarm.severity);
  fields.require("time", alarm.time);
  fields.take("text", alarm.text);
  std::string cause;
  fields.take("cause", cause);
  alarm.cause = cause_named(cause, alarm);
  if (Acknowledgement seen; fields.take("acknowledged_at", seen.at)) {
    fields.take("acknowledged_by", seen.by);
    alarm.acknowledged = std::move(seen);
  }
  return fields.result(std::move(alarm));
}

std::optional<PlatformStatus> read_platform_status(std::string_view json) {
  OutputFields fields(json);
  PlatformStatus status;
  fields.require("platform", status.platform);
  fields.take("last_reading", status.last_reading);
  fields.take("stale", status.stale);
  fields.take("faults", status.faults);
  fields.take("past_faults", status.past_faults);
  if (status.past_faults > status.faults.size()) return std::nullopt;
  fields.take("conflicts", status.conflicts);
  fields.take("set_aside", status.set_aside);
  return fields.result(std::move(status));
}

std::optional<GatewayStatus> read_gateway_status(std::string_view json) {
  OutputFields fields(json);
  GatewayStatus status;
  fields.require("online", status.online);
  fields.require("id", status.id);
  fields.take("http", status.http);
  return fields.result(std::move(status));
}

}  // namespace patina
