#include "core/report/format.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/overloaded.h"
#include "core/base/text.h"

namespace patina {
namespace {

std::string number_text(double value) {
  if (!std::isfinite(value)) return "-";
  if (value == 0) return "0";  // Not "-0".
  const bool whole = std::abs(value) >= 1e3 && std::abs(value) < 1e9;
  return whole ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

template <class T>
std::string list_text(const std::vector<T>& values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const T& value : values) parts.push_back(to_text(value));
  return join(parts, ", ");
}

}  // namespace

std::string to_text(const Record::Value& value) {
  return std::visit(
      Overloaded{
          [](bool flag) { return std::string(flag ? "yes" : "no"); },
          [](std::int64_t count) { return std::to_string(count); },
          [](double number) { return number_text(number); },
          [](const std::string& text) { return printable(text, std::string::npos); },
          [](Time time) { return format_date(time) + ' ' + format_time(time).substr(11, 5) + 'Z'; },
          [](const auto& list) { return list_text(list); },
      },
      value);
}

Html value_html(const Record::Value& value) {
  const auto* time = std::get_if<Time>(&value);
  return time == nullptr
             ? Html("{}", to_text(value))
             : Html("<time datetime='{}'>{}</time>", format_time(*time), to_text(value));
}

std::string span_text(double days) {
  const auto rounded = [](double count, std::string_view unit) {
    return count_of(static_cast<std::size_t>(std::lround(std::max(count, 0.0))), unit);
  };
  const double years = days / kDaysPerYear;
  if (!std::isfinite(days)) return "-";
  if (days < 1.0 / 24) return rounded(days * 24 * 60, "minute");
  if (days < 2) return rounded(days * 24, "hour");
  if (days < 100) return rounded(days, "day");
  if (years < 2) return rounded(years * 12, "month");
  return fmt::format("{:.{}f} years", years, years < 10 ? 1 : 0);
}

}  // namespace patina
