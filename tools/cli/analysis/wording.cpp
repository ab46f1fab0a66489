#include "tools/cli/analysis/wording.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/heading.h"
#include "core/formats/table/vocabulary.h"
#include "core/methods/screening/unconfirmed.h"
#include "core/report/format.h"

namespace patina::cli {
namespace {

enum class Measure : std::uint8_t { none, time, value, value_per_time, value_per_year };

struct FieldLabel {
  std::string_view name;
  std::string_view label;
  Measure measure = Measure::none;
};

// A field that is not listed has a name that reads well without its underscores.
constexpr auto kFieldLabels = std::to_array<FieldLabel>({
    {"t05", "5 % chance by", Measure::time},
    {"t25", "25 % chance by", Measure::time},
    {"t50", "50 % chance by", Measure::time},
    {"t75", "75 % chance by", Measure::time},
    {"t95", "95 % chance by", Measure::time},
    {"p05", "5 % chance by"},
    {"p25", "25 % chance by"},
    {"p50", "50 % chance by"},
    {"p75", "75 % chance by"},
    {"p95", "95 % chance by"},
    {"p_beyond_horizon", "Probability of lasting beyond the horizon"},
    {"reason", "Remarks"},
    {"points", "Values used"},
    {"limit", "Limit", Measure::value},
    {"rate", "Rate", Measure::value_per_time},
    {"rate_per_year", "Rate", Measure::value_per_year},

    {"value", "Newest value", Measure::value},
    {"alpha", "Exponent of acceleration"},
    {"switch_time", "Acceleration began at", Measure::time},
    {"switch_at", "Acceleration began on"},
    {"linear_t05", "By the linear inverse-rate method, 5 % chance by", Measure::time},
    {"linear_t50", "By the linear inverse-rate method, 50 % chance by", Measure::time},
    {"linear_t95", "By the linear inverse-rate method, 95 % chance by", Measure::time},

    {"sisters", "Sister units that have been at this level"},
    {"sisters_failed", "Those that went on to the limit"},
    {"unlike_sisters", "Unlike its sisters"},
    {"own_weight", "Weight of its own forecast"},

    {"loss", "Loss so far", Measure::value},
    {"mean_rate", "Mean rate so far", Measure::value_per_time},
    {"mean_rate_per_year", "Mean rate so far", Measure::value_per_year},
    {"arrhenius_beta", "Effect of temperature, as the Arrhenius coefficient"},
    {"time_exponent", "Power of time that the loss follows"},
    {"phi", "Persistence of the rate"},
    {"first_year_loss", "Loss in the first year (g/m²)"},
    {"loss_per_year", "Mean rate", Measure::value_per_year},
    {"corrosivity", "ISO 9223 category"},
    {"um_per_year", "Mean rate so far (µm a year)"},
    {"mils_per_year", "Mean rate so far (mils a year)"},

    {"depth_mean", "Mean depth of corrosion", Measure::value},
    {"depth_sd", "Spread of depth over the plate", Measure::value},
    {"uncorrected_mean", "Mean depth as gauged", Measure::value},
    {"classical_mean", "Plain average of the depths", Measure::value},
    {"p_limit_reached", "Probability that the mean is below the limit"},
    {"more_readings", "Readings still needed"},
    {"thinnest", "Thinnest reading", Measure::value},
    {"thinnest_location", "Location of the thinnest reading"},
    {"thinnest_below_limit", "A reading is below the limit"},
    {"thickness", "Newest reading", Measure::value},
    {"long_term_rate", "Long-term rate", Measure::value_per_time},
    {"short_term_rate", "Short-term rate", Measure::value_per_time},
    {"long_term_rate_per_year", "Long-term rate", Measure::value_per_year},
    {"short_term_rate_per_year", "Short-term rate", Measure::value_per_year},
    {"remaining_life", "Remaining life", Measure::time},
    {"remaining_years", "Remaining life (years)"},

    {"mu", "Background rate of events"},
    {"omega", "Strength of excitation"},
    {"beta", "Coefficient β"},
    {"branching_ratio", "Events that each event triggers"},
    {"rescaling_distance", "Misfit, as the Kolmogorov–Smirnov distance"},
    {"rescaling_p", "Test of the fit, as a p-value"},

    {"peak", "Highest value", Measure::value},
    {"chi_square_p", "Test of the residuals, as a p-value"},
    {"likeliest_x", "Most likely place to fail, x"},
    {"likeliest_y", "Most likely place to fail, y"},
    {"p_likeliest", "Probability of failing there first"},
});

constexpr auto kEndings =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"_sd", ", standard deviation"},
                                                                  {"_se", ", standard error"},
                                                                  {"_low", ", lower 95 % bound"},
                                                                  {"_high", ", upper 95 % bound"}});

std::string singular_of(std::string unit) {
  if (unit.size() > 3 && unit.ends_with('s')) unit.pop_back();
  return unit.empty() ? "unit of time" : unit;
}

std::string unit_of(Measure measure, const Units& units) {
  const std::string value = units.value.empty() ? "" : units.value + ' ';
  switch (measure) {
    case Measure::none:
      break;
    case Measure::time:
      return units.time;
    case Measure::value:
      return units.value;
    case Measure::value_per_time:
      return value + "per " + singular_of(units.time);
    case Measure::value_per_year:
      return value + "a year";
  }
  return {};
}

std::string label_of(std::string_view name, const Units& units) {
  const auto listed = [&name] { return std::ranges::find(kFieldLabels, name, &FieldLabel::name); };
  std::string_view ending;
  for (const auto& [suffix, words] : kEndings) {
    if (!ending.empty() || listed() != kFieldLabels.end() || !name.ends_with(suffix)) continue;
    name.remove_suffix(suffix.size());
    ending = words;
  }
  if (const auto* field = listed(); field != kFieldLabels.end()) {
    const std::string unit = unit_of(field->measure, units);
    return fmt::format("{}{}{}", field->label, ending, unit.empty() ? "" : " (" + unit + ')');
  }
  std::string label(name);
  std::ranges::replace(label, '_', ' ');
  if (label[0] >= 'a') label[0] -= 'a' - 'A';
  return label.append(ending);
}

// The quantile `level`, such as "05", as a date or as a time in its unit.
std::optional<std::string> moment_text(const Record& result, const std::string& level) {
  if (const auto date = result.get<Time>('p' + level)) return format_date(*date);
  const auto time = result.get<double>('t' + level);
  return time ? std::optional(to_text(*time)) : std::nullopt;
}

}  // namespace

std::string time_unit_name(const std::string& header) {
  const Heading heading(header);
  if (!heading.unit.empty()) return heading.unit;
  // A singular "Year" holds calendar years, which need no unit.
  return names_term(header, terms_for("time")) || names_term(header, "year") ? ""
                                                                             : to_lower(header);
}

std::string window_sentence(const Record& result, const Units& units) {
  constexpr const char* kNoLimit = "No limit is set, so there is no window.";
  const std::optional<double> limit = result.get<double>("limit");
  std::string subject = limit ? fmt::format("The limit of {}{}{}", to_text(*limit),
                                            units.value.empty() ? "" : " ", units.value)
                              : "Failure";
  if (result.get<bool>("limit_reached") == true) return subject + " has been reached.";
  if (!result.find("p_beyond_horizon")) {
    return result.get<std::string>("reason").value_or(kNoLimit);
  }
  // The value that was left out may lie beyond the limit, so the window must not stand alone.
  const std::string reason = result.get<std::string>("reason").value_or("");
  if (reason.find(screening::kNotConfirmed) != std::string::npos) {
    subject = fmt::format("{} Check it, because this forecast leaves it out. {}",
                          screening::kNotConfirmed, subject);
  }
  if (reason.find(screening::kNewestAtLimit) != std::string::npos) {
    subject = fmt::format("{} {}", screening::kNewestAtLimit, subject);
  }
  const auto early = moment_text(result, "05");
  const auto middle = moment_text(result, "50");
  const auto late = moment_text(result, "95");
  const std::string unit = result.find("p05") || units.time.empty() ? "" : ' ' + units.time;
  if (!early && !limit) return kNoLimit;
  if (!early) return subject + " is not expected within the horizon.";
  if (!middle) {
    return fmt::format("{} is unlikely within the horizon, but may come as early as {}{}.", subject,
                       *early, unit);
  }
  return fmt::format("{} is expected around {}{}, {}.", subject, *middle, unit,
                     late
                         ? fmt::format("and with 90 % probability between {} and {}", *early, *late)
                         : "and may come as early as " + *early);
}

Record in_words(const Record& result, const Units& units) {
  Record worded;
  for (const auto& [name, value] : result.fields()) {
    // What is also given as a date, or for a year, is shown in that form alone.
    const bool dated = name.size() == 3 && name[0] == 't' && result.find('p' + name.substr(1));
    if (dated || (name.find("rate") != std::string::npos && result.find(name + "_per_year")))
      continue;
    if (const Time* time = std::get_if<Time>(&value); time != nullptr && name[0] == 'p') {
      worded.add(label_of(name, units), format_date(*time));
    } else {
      worded.add(label_of(name, units), value);
    }
  }
  return worded;
}

}  // namespace patina::cli
