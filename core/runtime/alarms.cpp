#include "core/runtime/alarms.h"

#include <fmt/core.h>

namespace patina {
namespace {

using Cause = Alarm::Cause;

// Causes of one gravity do not replace each other.
int gravity_of(Cause cause) {
  switch (cause) {
    case Cause::silence:
    case Cause::unconfirmed:
      return 0;
    case Cause::window:
    case Cause::overdue:
      return 1;
    case Cause::probable_failure:
    case Cause::thinnest_reading:
      return 2;
    case Cause::failure:
      break;
  }
  return 3;
}

bool is_too_thin(const Forecast& forecast) {
  return forecast.details.get<bool>("thinnest_below_limit").value_or(false);
}

// The gravest cause for which a new alarm would be raised.
std::optional<Cause> cause_of(const Forecast& forecast, Duration lead) {
  if (forecast.state == State::failed) return Cause::failure;
  if (forecast.state != State::warning) return std::nullopt;
  if (forecast.p_undetected() > kProbablyFailed) return Cause::probable_failure;
  if (is_too_thin(forecast)) return Cause::thinnest_reading;
  if (forecast.opens_within(lead)) return Cause::window;
  return forecast.unconfirmed ? Cause::unconfirmed : Cause::overdue;
}

// It takes less to keep an alarm than to raise it, so that one near its threshold does not flicker.
bool cause_lasts(const Alarm& alarm, const Forecast& forecast, Duration twice_the_lead) {
  switch (alarm.cause) {
    case Cause::failure: {
      // Where the forecast knows when the failure was found, the alarm has that date. Otherwise it
      // keeps the date on which it was raised, unless the inputs no longer reach that far.
      const auto found = forecast.details.get<Time>("detected_at");
      return forecast.state == State::failed &&
             (found ? alarm.time == *found : alarm.time <= forecast.as_of);
    }
    case Cause::probable_failure:
      return forecast.p_undetected() > kProbablyFailed / 2;
    case Cause::thinnest_reading:
      return is_too_thin(forecast);
    case Cause::unconfirmed:
      return forecast.unconfirmed;
    case Cause::window:
    case Cause::overdue:
      return forecast.state == State::warning || forecast.opens_within(twice_the_lead);
    case Cause::silence:
      break;
  }
  return false;
}

std::string window_words(const Forecast& forecast) {
  std::string words = fmt::format("may {} as early as {}",
                                  info_of(forecast.kind).has_limit ? "reach its limit" : "fail",
                                  format_date(forecast.quantile(0).value_or(forecast.as_of)));
  if (const auto median = forecast.quantile(2))
    words += ", with a 50 % chance by " + format_date(*median);
  return fmt::format("{}, as forecast on {}", words, format_date(forecast.as_of));
}

// What the alarm's sentence says after its subject. No decision depends on these words.
std::string words_for(Cause cause, const Forecast& forecast) {
  switch (cause) {
    case Cause::failure:
      return fmt::format("had {} by {}",
                         info_of(forecast.kind).has_limit ? "reached its limit" : "failed",
                         format_date(forecast.failed_by()));
    case Cause::probable_failure:
      return "has probably failed already: inspect it";
    case Cause::thinnest_reading:
      return "is below its limit at one point: inspect it";
    case Cause::overdue:
      return "has lasted longer than its model expects: inspect it";
    case Cause::unconfirmed:
      return "has a very high value that is not confirmed yet: check the sensor and the panel";
    case Cause::window:
    case Cause::silence:
      break;
  }
  return window_words(forecast);
}

Alarm new_alarm(Cause cause, const Forecast& forecast) {
  const bool failed = cause == Cause::failure;
  return {.platform = forecast.platform,
          .panel = forecast.panel,
          .kind = std::string(name_of(forecast.kind)),
          .severity = failed ? Severity::critical : Severity::warning,
          .time = failed ? forecast.failed_by() : forecast.as_of,
          .text = fmt::format("{} on panel {} of {} {}.", info_of(forecast.kind).subject,
                              forecast.panel, forecast.platform, words_for(cause, forecast)),
          .cause = cause};
}

}  // namespace

std::optional<Alarm> alarm_for(const Forecast& forecast, const std::optional<Alarm>& standing,
                               Duration lead_time, Duration age) {
  const std::optional<Cause> cause = cause_of(forecast, age + lead_time);
  const bool no_worse = standing && (!cause || gravity_of(*cause) <= gravity_of(standing->cause));
  if (no_worse && cause_lasts(*standing, forecast, age + 2 * lead_time)) return standing;
  if (!cause) return std::nullopt;
  Alarm alarm = new_alarm(*cause, forecast);
  if (no_worse) alarm.acknowledged = standing->acknowledged;
  return alarm;
}

Alarm silence_alarm(const std::string& platform, Time last_reading, Time now) {
  return {
      .platform = platform,
      .kind = "silent",
      .time = std::chrono::floor<std::chrono::seconds>(now),
      .text = fmt::format("{} has sent no reading since {}.", platform, format_time(last_reading)),
      .cause = Cause::silence};
}

}  // namespace patina
