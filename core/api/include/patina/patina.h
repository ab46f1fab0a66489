#pragma once

// Patina's engine as a library: readings in, forecasts out. It needs C++17.
//
// Later versions only add to this header: functions, and members at the ends of structs.

#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#define PATINA_API __attribute__((visibility("default")))

namespace patina::api {

using Time = std::chrono::time_point<std::chrono::system_clock, std::chrono::milliseconds>;

class PATINA_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The options match patinad's --config, --model, --panels and --set. Each may be left empty.
struct Options {
  std::string config_file;
  std::string model_file;
  std::string panels_file;
  std::vector<std::string> settings;  // Such as "metal_loss.limit=20".
};

struct Reading {
  Time time;
  std::optional<double> rh;           // %
  std::optional<double> temperature;  // °C
  std::optional<double> conductance;  // µS
  std::map<std::string, double> zra;  // µA, by panel
};

// A value that cannot be right is rejected by itself, and those around it are kept.
struct Intake {
  std::size_t kept = 0;              // Readings and other inputs.
  std::size_t rejected = 0;          // Values.
  std::vector<std::string> reasons;  // For the first few of those.
};

// The fields of the forecast that patinad publishes. What is unknown is empty.
struct Forecast {
  std::string platform;
  std::string panel;
  std::string kind;   // "coating", "metal_loss", "growth", "thickness" or "surface"
  Time as_of;         // The time of the newest input used.
  std::string state;  // "learning", "ok", "warning" or "failed"
  // Quantiles of the failure time. One that lies beyond the horizon is empty.
  std::optional<Time> p05, p25, p50, p75, p95;
  std::optional<double> p_beyond_horizon;
  std::optional<double> days_left;
  std::string model;
  bool calibrated = false;
  std::string reason;  // Why there is no window, or why to distrust it.
  std::string json;    // All of the above and what the kind adds, as patinad would publish it.
};

// The fields of the plan that patinad publishes. What is unknown is empty.
struct Plan {
  std::string platform;
  std::string panel;
  Time as_of;
  std::string action;       // "repair", "inspect", "schedule" or "none"
  std::optional<Time> due;  // The start of its day, in UTC.
  std::string kind;         // Of the forecast that decides.
  std::optional<double> p_failed;
  std::optional<Time> p05, p25, p50, p75, p95;  // Of the first failure of any kind.
  std::string why;
  std::string json;  // All of the above and more, as patinad would publish it.
};

// Inputs may come in any order, and more than once: the forecasts depend only on which have come.
// To allow that, an engine keeps them all in memory. It writes no file and reads no clock.
// One thread at a time may use an engine; separate engines are independent.
class Engine {
 public:
  // Throws an Error that names the file, the line and the cause.
  PATINA_API explicit Engine(const Options& options = {});
  PATINA_API Engine(Engine&&) noexcept;
  PATINA_API Engine& operator=(Engine&&) noexcept;
  PATINA_API ~Engine();

  PATINA_API Intake add(std::string_view platform, const Reading& reading);
  // Any message that patinad takes: inspections, scans, protobuf, the configuration's sources.
  // Each input in it must have a time.
  PATINA_API Intake add_message(std::string_view topic, std::string_view payload);

  // Sorted by platform and panel. The work is done here, not as inputs are added.
  PATINA_API std::vector<Forecast> forecasts();
  PATINA_API std::vector<Forecast> forecasts(std::string_view platform);
  // One for each panel, the most urgent first.
  PATINA_API std::vector<Plan> plans();

  // The warnings are about the files that the options named.
  PATINA_API std::vector<std::string> warnings() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

PATINA_API std::string version();

}  // namespace patina::api
