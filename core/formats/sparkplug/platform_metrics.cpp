#include "core/formats/sparkplug/platform_metrics.h"

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/base/overloaded.h"
#include "core/base/text.h"

namespace patina::sparkplug {
namespace {

// A list of numbers has no type that every host application reads, so its type is unknown.
TypedValue typed(const Record::Value& value) {
  const auto bits = [](std::int64_t integer) { return static_cast<std::uint64_t>(integer); };
  return std::visit(
      Overloaded{[](bool truth) {
                   return TypedValue{DataType::boolean, truth};
                 },
                 [&](std::int64_t integer) {
                   return TypedValue{DataType::int64, bits(integer)};
                 },
                 [](double number) {
                   return TypedValue{DataType::float64, number};
                 },
                 [](const std::string& text) {
                   return TypedValue{DataType::string, text};
                 },
                 [&](Time time) {
                   return TypedValue{DataType::date_time, bits(time.time_since_epoch().count())};
                 },
                 [](const std::vector<double>&) { return TypedValue{}; },
                 [](const std::vector<std::string>& sentences) {
                   return TypedValue{DataType::string, join(sentences, " ")};
                 }},
      value);
}

// The metrics under one name.
class Folder {
 public:
  Folder(NamedValues& metrics, const std::string& name) : metrics_(metrics), prefix_(name + '/') {}

  // These fields are null unless they are set.
  Folder& declare(DataType type, std::initializer_list<std::string_view> fields) {
    for (const std::string_view field : fields) metrics_[prefix_ + std::string(field)] = {type};
    return *this;
  }

  Folder& declare_window() {
    for (const char* quantile : kQuantileNames) declare(DataType::date_time, {quantile});
    return *this;
  }

  // The device and the folder already say whose record it is.
  Folder& set(const Record& record) {
    for (const auto& [field, value] : record.fields()) {
      TypedValue metric = typed(value);
      if (metric.type != DataType::unknown && field != "platform" && field != "panel")
        metrics_[prefix_ + field] = std::move(metric);
    }
    return *this;
  }

 private:
  NamedValues& metrics_;
  std::string prefix_;
};

// An alarm's metrics exist before it is raised, so that a dashboard can be built on them.
Folder alarm_folder(NamedValues& metrics, std::string_view panel, std::string_view kind) {
  return Folder(metrics, fmt::format("{}{}alarm/{}", panel, panel.empty() ? "" : "/", kind))
      .declare(DataType::string, {"severity", "cause", "text", "acknowledged_by"})
      .declare(DataType::date_time, {"time", "acknowledged_at"})
      .set(Record().add("kind", kind).add("active", false));
}

}  // namespace

NamedValues metrics_of(const PlatformView& view) {
  NamedValues metrics;
  Folder(metrics, "status")
      .declare(DataType::date_time, {"last_reading"})
      .set(to_record(view.status));
  alarm_folder(metrics, "", "silent");
  for (const Forecast& forecast : view.forecasts) {
    Folder(metrics, fmt::format("{}/forecast/{}", forecast.panel, name_of(forecast.kind)))
        .declare_window()
        .declare(DataType::float64, {"p_beyond_horizon", "days_left"})
        .declare(DataType::string, {"reason"})
        .set(to_record(forecast));
    alarm_folder(metrics, forecast.panel, name_of(forecast.kind));
  }
  // A plan that still lacks one of its forecasts could look safer than it is, so it stays null.
  for (const Plan& plan : view.plans) {
    Folder(metrics, plan.panel + "/plan")
        .declare_window()
        .declare(DataType::date_time, {"due"})
        .declare(DataType::string, {"action", "kind", "why"})
        .declare(DataType::float64, {"p_failed"})
        .set(plan.complete ? to_record(plan) : Record());
  }
  for (const Alarm& alarm : view.alarms) {
    alarm_folder(metrics, alarm.panel, alarm.kind).set(to_record(alarm).add("active", true));
  }
  return metrics;
}

}  // namespace patina::sparkplug
