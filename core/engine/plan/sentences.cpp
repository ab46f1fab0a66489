#include "core/engine/plan/sentences.h"

#include <algorithm>
#include <string_view>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::sentences {
namespace {

std::string_view subject_of(const Forecast& forecast) {
  return info_of(forecast.kind).subject;
}

std::string_view to_fail(const Forecast& forecast) {
  return info_of(forecast.kind).has_limit ? "reach its limit" : "fail";
}

std::string_view having_failed(const Forecast& forecast) {
  return info_of(forecast.kind).has_limit ? "reached its limit" : "failed";
}

std::string window(const Forecast& forecast) {
  std::string text =
      fmt::format("{} may {} as early as {}", subject_of(forecast), to_fail(forecast),
                  format_date(forecast.quantile(0).value_or(forecast.as_of)));
  if (const auto median = forecast.quantile(2))
    text += ", with a 50 % chance by " + format_date(*median);
  return text + '.';
}

std::string inspect_every(Duration interval) {
  return fmt::format("Inspect it every {}.",
                     count_of(static_cast<std::size_t>(interval / kDay), "day"));
}

}  // namespace

std::string failed(const Forecast& forecast) {
  return fmt::format("{} had {} by {}.", subject_of(forecast), having_failed(forecast),
                     format_date(forecast.failed_by()));
}

std::string may_have_failed(const Forecast& forecast, double chance) {
  return fmt::format("{} may have {} already: the chance is {:.0f} %.", subject_of(forecast),
                     having_failed(forecast), std::min(100 * chance, 99.0));
}

std::string unconfirmed(const Forecast& forecast) {
  return fmt::format(
      "{} has a very high value that is not confirmed yet. Check the sensor and the panel.",
      subject_of(forecast));
}

std::string warning_without_window(const Forecast& forecast) {
  return fmt::format("{} has a warning, and no window.", subject_of(forecast));
}

std::string thin_at_one_point() {
  return "The thickness is below its limit at one point or more.";
}

std::string undetectable(Duration interval) {
  return "The readings so far are not enough to detect a failure of the coating. " +
         inspect_every(interval);
}

std::string not_known(Duration interval) {
  return "No model has been fitted, so the state of the coating is not known. " +
         inspect_every(interval);
}

std::string work_due(Time due, Time now, std::optional<Kind> kind) {
  return fmt::format("Planned work{} {} due on {}.",
                     kind ? " for " + to_lower(info_of(*kind).title) : "",
                     due < start_of_day(now) ? "fell" : "is", format_date(due));
}

std::string scheduled(const Forecast& forecast, Time due, Time now, bool monitored) {
  const bool inside_window = monitored && forecast.quantile(0) < due;
  return fmt::format("{} {}{}", window(forecast), work_due(due, now),
                     inside_window ? " New readings may make that date earlier." : "");
}

std::string too_wide(const Forecast& forecast) {
  return window(forecast) + " That window is too wide for planned work to save money.";
}

std::string measure_again(const Forecast& forecast) {
  return window(forecast) + " That window is not calibrated, so measure it again first.";
}

std::string too_few_measurements(const Forecast& forecast) {
  return fmt::format("The {} measurements give no window yet. {}{}Measure it again.",
                     to_lower(info_of(forecast.kind).title), forecast.reason,
                     forecast.reason.empty() ? "" : " ");
}

std::string unlike_fleet() {
  return "Its exposure is unlike that of the fleet that the model was fitted to, so the coating "
         "may fail earlier.";
}

std::string uncalibrated(const Forecast& forecast) {
  return fmt::format("The {} window is not calibrated, so no work is scheduled from it.",
                     to_lower(info_of(forecast.kind).title));
}

std::string nothing_to_do(const Forecast& forecast, double cost_ratio) {
  const std::string title = to_lower(info_of(forecast.kind).title);
  if (!forecast.days_ahead) {
    const bool lacks_limit =
        info_of(forecast.kind).has_limit && forecast.details.find("limit") == nullptr;
    if (lacks_limit) return fmt::format("No {} limit is set, so there is no window.", title);
    return std::string(trim(fmt::format("There is no {} window yet. {}", title, forecast.reason)));
  }
  if (!forecast.calibrated) return uncalibrated(forecast);
  if (cost_ratio <= 1) return "A failure costs no more than planned work, so none is scheduled.";
  return fmt::format("{} is unlikely to {} within the horizon.", subject_of(forecast),
                     to_fail(forecast));
}

}  // namespace patina::sentences
