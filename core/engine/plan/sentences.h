#pragma once

// The sentences of a plan's `why`.

#include <optional>
#include <string>

#include "core/domain/forecast.h"

namespace patina::sentences {

std::string failed(const Forecast& forecast);
std::string may_have_failed(const Forecast& forecast, double chance);
std::string unconfirmed(const Forecast& forecast);
std::string warning_without_window(const Forecast& forecast);
std::string thin_at_one_point();
std::string undetectable(Duration interval);
std::string not_known(Duration interval);

std::string work_due(Time due, Time now, std::optional<Kind> kind = {});
std::string scheduled(const Forecast& forecast, Time due, Time now, bool monitored);
std::string too_wide(const Forecast& forecast);
std::string measure_again(const Forecast& forecast);
std::string too_few_measurements(const Forecast& forecast);
std::string unlike_fleet();
std::string uncalibrated(const Forecast& forecast);

// Why a forecast calls for no action.
std::string nothing_to_do(const Forecast& forecast, double cost_ratio);

}  // namespace patina::sentences
