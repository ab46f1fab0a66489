#pragma once

// What goes out besides forecasts.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/domain/exposure_totals.h"
#include "core/domain/forecast.h"
#include "core/domain/input.h"
#include "core/domain/observation.h"
#include "core/domain/plan.h"
#include "core/domain/record.h"

namespace patina {

struct EventNotice {
  std::string platform;
  std::string panel;
  Event event;
  bool retracted = false;

  bool operator==(const EventNotice&) const = default;
};

enum class Severity : std::uint8_t { warning, critical };
std::string_view name_of(Severity severity);

struct Acknowledgement {
  Time at;
  std::string by;

  bool operator==(const Acknowledgement&) const = default;
};

struct Alarm {
  // Why it was raised. The numbers are stored.
  enum class Cause : std::uint8_t {
    window = 0,            // The window opens within the lead time.
    overdue = 1,           // The panel has outlasted its model.
    failure = 2,           // A failure was detected or found, or a limit was reached.
    silence = 3,           // The platform sends no readings.
    probable_failure = 4,  // A coating has probably failed, though that is not declared.
    thinnest_reading = 5,  // One point of a survey is at or below the limit.
    unconfirmed = 6,       // The newest value is wildly high.
  };

  std::string platform;
  std::string panel;  // Empty for "silent".
  std::string kind;   // The forecast's kind, or "silent".
  Severity severity = Severity::warning;
  Time time;
  std::string text;
  Cause cause = Cause::window;
  std::optional<Acknowledgement> acknowledged;

  bool operator==(const Alarm&) const = default;
};
std::string_view name_of(Alarm::Cause cause);

struct PlatformStatus {
  std::string platform;
  std::optional<Time> last_reading;
  bool stale = false;
  std::vector<std::string> faults;  // A sentence each.
  std::size_t past_faults = 0;  // The last so many of them are over, and are only kept on record.
  std::uint64_t conflicts = 0;  // Times at which one channel was given two values.
  std::uint64_t set_aside = 0;  // Inputs whose time cannot be right.

  std::span<const std::string> recent_faults() const {
    return std::span(faults).first(faults.size() - past_faults);
  }
  bool operator==(const PlatformStatus&) const = default;
};

struct Receipt {
  std::string id;
  std::uint64_t stored = 0;
  std::uint64_t repeated = 0;
  std::uint64_t rejected = 0;
};

struct AddressedReceipt {
  std::string platform;
  Receipt receipt;
};

struct GatewayStatus {
  bool online = false;
  std::string id;
  std::string version;
  std::string model;
  std::string http;  // The page's address; empty when it is off.
};

Record to_record(const EventNotice& notice);
Record to_record(const Alarm& alarm);
Record to_record(std::string_view platform, const Inspection& inspection);
Record to_record(const PlatformStatus& status);
Record to_record(const Receipt& receipt);
Record to_record(const GatewayStatus& status);

// All that stands for one platform at one moment.
struct PlatformView {
  PlatformStatus status;
  std::vector<Forecast> forecasts;  // By panel, then kind.
  std::vector<Alarm> alarms;
  // Panels and kinds that have no forecast now, but may have had one before a correction.
  std::vector<std::pair<std::string, Kind>> withdrawn;
  bool retired = false;
  bool complete = true;  // False while a forecast is missing because its first fit is under way.
  SiteExposure exposure;
  std::vector<Inspection> inspections;  // The newest of each panel, by panel and then time.
  std::vector<Plan> plans;              // By panel.
  Reading newest_values;                // See Platform::newest_values().

  const Plan* plan_for(std::string_view panel) const;  // Null if it has none.
};

}  // namespace patina
