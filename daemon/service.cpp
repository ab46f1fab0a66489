#include "daemon/service.h"

#include <fmt/core.h>
#include <systemd/sd-daemon.h>

#include "core/base/text.h"

namespace patina::service {

void ready() {
  sd_notify(0, "READY=1");
}

void reloading() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  const auto microseconds = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
  sd_notify(0, fmt::format("RELOADING=1\nMONOTONIC_USEC={}", microseconds).c_str());
}

void stopping() {
  sd_notify(0, "STOPPING=1");
}

void set_status(const std::string& text) {
  sd_notify(0, ("STATUS=" + printable(text, 200)).c_str());
}

std::optional<Duration> watchdog_timeout() {
  std::uint64_t microseconds = 0;
  if (sd_watchdog_enabled(0, &microseconds) <= 0) return std::nullopt;
  return Duration(microseconds / 1000);
}

void feed_watchdog() {
  sd_notify(0, "WATCHDOG=1");
}

}  // namespace patina::service
