#include "daemon/health_monitor.h"

#include <filesystem>
#include <system_error>
#include <utility>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/store/corrections.h"
#include "core/store/outbox.h"
#include "core/store/store.h"
#include "daemon/early_warnings.h"
#include "daemon/log.h"
#include "daemon/service.h"

namespace patina {
namespace {

constexpr Duration kCheckCertificatesEvery = kMinute;
// A failed update is tried again within seconds, and usually then succeeds.
constexpr int kFailuresThatLast = 3;

// The most serious matter comes first, since systemctl shows one line.
std::string status_line(const DaemonStats& stats) {
  if (!stats.storage_error().empty()) return "Cannot store: " + stats.storage_error();
  if (const auto faults = stats.faults(); !faults.empty()) return "Output is delayed: " + faults[0];
  if (!stats.connected) {
    return "Waiting for the broker" +
           (stats.connection_error.empty() ? "" : ": " + stats.connection_error);
  }
  const auto warnings = stats.warnings();
  return warnings.empty() ? "Connected" : "Connected, but " + warnings[0];
}

}  // namespace

HealthMonitor::HealthMonitor(SharedState& shared, const std::string& database)
    : shared_(shared), reader_(store::open_for_reading(database)) {}

void HealthMonitor::note_update_failed(const std::string& platform, const std::string& cause) {
  const std::string sentence = fmt::format("cannot update {} for now: {}", platform, cause);
  const int failures = ++failures_[platform];
  if (failures == 1) log::rate_limited(sentence);
  if (failures < kFailuresThatLast) return;
  failing_[platform] = sentence;
  report_failing_updates();
}

void HealthMonitor::note_updated(const std::string& platform) {
  failures_.erase(platform);
  if (failing_.erase(platform) > 0) report_failing_updates();
}

void HealthMonitor::report_failing_updates() {
  shared_.set_problem(Problem::update_failing,
                      failing_.empty() ? ""
                                       : fmt::format("the forecasts of {} are out of date: {}",
                                                     count_of(failing_.size(), "platform"),
                                                     failing_.begin()->second));
}

void HealthMonitor::check_storage() {
  const auto config = shared_.config();
  std::error_code unknown;
  const auto disk = std::filesystem::space(reader_.path(), unknown);
  if (!unknown) {
    shared_.change_stats([&disk](DaemonStats& stats) { stats.disk_free_bytes = disk.available; });
    shared_.set_problem(Problem::disk_space,
                        disk_warning(reader_.path(), disk.available, disk.capacity));
  }
  const std::uint64_t wal_bytes = std::filesystem::file_size(reader_.wal_path(), unknown);
  if (!unknown) shared_.set_problem(Problem::wal_size, wal_warning(wal_bytes, config->store));
  shared_.set_problem(
      Problem::platform_limit,
      platform_limit_warning(store::count_active_platforms(reader_), config->limits));

  const std::uint64_t outbox = store::count_waiting_notices(reader_);
  const std::uint64_t bytes = store::used_bytes(reader_);
  shared_.change_stats([&](DaemonStats& stats) {
    stats.outbox = outbox;
    stats.database_bytes = bytes;
  });
}

void HealthMonitor::check_broker(Duration output_delay) {
  const auto config = shared_.config();
  shared_.change_stats([output_delay](DaemonStats& stats) { stats.output_delay = output_delay; });
  // Half, so that it shows before the connection is given up.
  const bool stalled = output_delay > mqtt::answer_timeout(config->mqtt) / 2;
  shared_.set_problem(
      Problem::output_stalled,
      stalled ? fmt::format("output is delayed: the broker has acknowledged nothing for {:.0f} s",
                            to_seconds(output_delay))
              : "");

  const auto now = std::chrono::steady_clock::now();
  if (!mqtt::uses_tls(config->mqtt) || now < next_certificate_check_) return;
  next_certificate_check_ = now + kCheckCertificatesEvery;
  shared_.set_problem(Problem::certificate, certificate_warning(config->mqtt, wall_clock()));
}

void HealthMonitor::tell_systemd() {
  const std::string status = status_line(shared_.stats());
  if (std::exchange(status_, status) != status) service::set_status(status);
}

}  // namespace patina
