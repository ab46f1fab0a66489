#pragma once

// What systemd is told. Outside it, each of these does nothing.

#include <optional>
#include <string>

#include "core/base/time.h"

namespace patina::service {

void ready();
void reloading();
void stopping();
void set_status(const std::string& text);

std::optional<Duration> watchdog_timeout();
void feed_watchdog();

}  // namespace patina::service
