#include "core/config/model_file.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <toml++/toml.h>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/config/document.h"
#include "core/config/toml_field.h"

namespace patina {
namespace {

constexpr int kModelVersion = 2;
constexpr Bounds kPositive = {1e-100, 1e100};
constexpr Bounds kNotNegative = {0, 1e100};

// The hash covers the values alone, so that comments, spacing and line ends do not matter.
std::uint64_t hash_of(const toml::node& node, std::uint64_t hash) {
  if (const auto* table = node.as_table()) {
    for (const auto& [key, value] : *table) hash = hash_of(value, mix_seed(hash, key.str()));
    return mix_seed(hash, table->size());
  }
  if (const auto* array = node.as_array()) {
    for (const auto& value : *array) hash = hash_of(value, hash);
    return mix_seed(hash, array->size());
  }
  return mix_seed(
      hash, node.is_number() ? format_number(node.value_or(0.0)) : node.value_or(std::string()));
}

std::string id_of(toml::table content) {
  content.erase("id");
  return fmt::format("{:012x}", hash_of(content, 0) >> 16);
}

hawkes::Process read_process(const TomlField& field) {
  const auto bins = field["daily"].items();
  hawkes::DailyProfile::Bins daily{};
  if (bins.size() != daily.size()) field["daily"].fail("must have 48 values, one each half hour");
  std::ranges::transform(bins, daily.begin(),
                         [](const auto& bin) { return bin.number(kPositive); });
  return {.parameters = {field["mu"].number(kPositive), field["omega"].number(kNotNegative),
                         field["beta"].number({1e-12, 1e12})},
          .daily = hawkes::DailyProfile(daily),
          .mean_mark = field["mean_mark"].number(kPositive)};
}

CoatingModel::Evidence::OfProcess read_process_evidence(const TomlField& field) {
  CoatingModel::Evidence::OfProcess evidence{.events = field["events"].count(0)};
  if (field.has("rescaling_p")) evidence.rescaling_p = field["rescaling_p"].number({0, 1});
  if (field.has("standard_errors")) {
    const TomlField errors = field["standard_errors"];
    evidence.standard_errors = {errors["mu"].number({0}), errors["omega"].number({0}),
                                errors["beta"].number({0})};
  }
  return evidence;
}

seasons::Profile read_seasons(const TomlField& field) {
  constexpr Bounds kLogSd = {1e-6, 10};
  seasons::Profile site{.doubt = field["doubt"].number(kLogSd),
                        .month_sd = field["month_sd"].number(kLogSd),
                        .anomaly_sd = field["anomaly_sd"].number({0, kLogSd.high})};
  const auto harmonics = field["harmonics"].items();
  if (harmonics.size() != site.harmonics.size()) field["harmonics"].fail("must have 4 values");
  std::ranges::transform(harmonics, site.harmonics.begin(), [](const TomlField& value) {
    return value.number({-20, 20});
  });
  return site;
}

lifetime::Pace read_pace(const TomlField& field, Profile profile) {
  lifetime::Pace pace{.rate = field["rate"].number(kNotNegative),
                      .spread = field["spread"].number({0, 20}),
                      .trend = field["trend"].number({0.1, 10}),
                      .trend_days = field["trend_days"].number({1e-3, 1e7}),
                      .drift = field["drift"].number({0, 10})};
  if (field.has("burstiness")) pace.burstiness = field["burstiness"].number(kNotNegative);
  // Version 1 had no seasons.
  pace.site = field.has("seasons") ? read_seasons(field["seasons"]) : unfitted_site(profile);
  return pace;
}

lifetime::Threshold read_threshold(const TomlField& field) {
  return {.location = std::log(field["median"].number({1e-6, 1e12})),
          .scale = field["scale"].number({1e-4, 100}),
          .degrees = field["degrees"].number({1, lifetime::Threshold::kMostDegrees})};
}

lifetime::Rule read_rule(const TomlField& field, const lifetime::PerClock<lifetime::Pace>& paces) {
  lifetime::Rule rule{.weight = field["weight"].number({0, 1})};
  const TomlField exponents = field["exponents"];
  for (const std::string& name : exponents.keys()) {
    const std::size_t clock =
        std::ranges::find(lifetime::kClockNames, name) - lifetime::kClockNames.begin();
    if (clock == paces.size()) exponents[name].fail("is not a wear measure");
    if (paces[clock].rate < kPositive.low) {
      exponents[name].fail("is a wear measure whose rate is zero");
    }
    rule.exponents[clock] = exponents[name].number({clock == lifetime::age ? -2.0 : 0.0, 3});
  }
  if (std::abs(std::reduce(rule.exponents.begin(), rule.exponents.end()) - 1) > 1e-4) {
    exponents.fail("must add up to 1");
  }
  rule.thresholds.pool = read_threshold(field["pool"]);
  for (const std::string& coating : field["coatings"].keys()) {
    rule.thresholds.by_coating[coating] = read_threshold(field["coatings"][coating]);
  }
  return rule;
}

lifetime::Model read_lifetime(const TomlField& root, Profile profile) {
  lifetime::Model model{.fallback = read_threshold(root["fallback"])};
  for (const auto clock : lifetime::kClocks) {
    if (clock == lifetime::age) continue;
    model.paces[clock] = read_pace(root["clocks"][lifetime::kClockNames[clock]], profile);
  }
  for (const TomlField& rule : root["rule"].items())
    model.rules.push_back(read_rule(rule, model.paces));
  const auto weighs = [](const lifetime::Rule& rule) { return rule.weight > 0; };
  if (std::ranges::none_of(model.rules, weighs) || model.rules.size() > 100) {
    root["rule"].fail("must list from 1 to 100 rules, at least one with a weight above zero");
  }
  return model;
}

CoatingModel read_model(const TomlField& root) {
  const auto profile = parse_profile(root["profile"].text());
  if (!profile) root["profile"].fail("must be " + join(kProfileNames, " or "));
  CoatingModel model{
      .profile = *profile,
      .evidence = {root["platforms"].count(1), root["lives"].count(1), root["failures"].count(1)},
      .lifetime = read_lifetime(root, *profile)};
  for (const std::string& key : root["settings"].keys()) {
    const TomlField setting = root["settings"][key];
    if (!is_model_setting(key)) setting.fail("is not a setting that a model may contain");
    model.settings.push_back({key, setting.text()});
  }
  for (const EventType type : kEventTypes) {
    const TomlField process = root["hawkes"][name_of(type)];
    model.processes[clock_of(type)] = read_process(process);
    model.evidence.processes[clock_of(type)] = read_process_evidence(process);
  }
  return model;
}

std::string format_threshold(const lifetime::Threshold& threshold) {
  return fmt::format("{{ median = {:.6g}, scale = {:.6g}, degrees = {:.3g} }}",
                     std::exp(threshold.location), threshold.scale, threshold.degrees);
}

std::string format_rule(const lifetime::Rule& rule) {
  std::vector<std::string> exponents;
  for (const auto clock : lifetime::kClocks) {
    if (rule.exponents[clock] == 0) continue;
    exponents.push_back(
        fmt::format("{} = {}", lifetime::kClockNames[clock], rule.exponents[clock]));
  }
  std::string text =
      fmt::format("\n[[rule]]\nexponents = {{ {} }}\nweight = {:.6g}\npool = {}\n",
                  join(exponents, ", "), rule.weight, format_threshold(rule.thresholds.pool));
  text += "[rule.coatings]\n";
  for (const auto& [coating, threshold] : rule.thresholds.by_coating) {
    text += fmt::format("{} = {}\n", toml_string(coating), format_threshold(threshold));
  }
  return text;
}

std::string format_seasons(const seasons::Profile& site) {
  if (!site.outdoors()) return "";
  const auto [yearly_cos, yearly_sin, half_cos, half_sin] = site.harmonics;
  return fmt::format(
      "seasons = {{ harmonics = [{:.4f}, {:.4f}, {:.4f}, {:.4f}], doubt = {:.4g}, month_sd = "
      "{:.4g}, anomaly_sd = {:.4g} }}\n",
      yearly_cos, yearly_sin, half_cos, half_sin, site.doubt, site.month_sd, site.anomaly_sd);
}

std::string format_pace(lifetime::Clock clock, const lifetime::Pace& pace) {
  return fmt::format(
      "\n[clocks.{}]\nrate = {:.6g}\nspread = {:.6g}\n{}trend = {:.6g}\ntrend_days = {:.6g}\n"
      "drift = {:.6g}\n{}",
      lifetime::kClockNames[clock], pace.rate, pace.spread,
      pace.burstiness ? fmt::format("burstiness = {:.6g}\n", *pace.burstiness) : "", pace.trend,
      pace.trend_days, pace.drift, format_seasons(pace.site));
}

std::string format_process(EventType type, const CoatingModel& model) {
  const hawkes::Process& process = model.processes[clock_of(type)];
  const auto& [events, errors, rescaling_p] = model.evidence.processes[clock_of(type)];
  std::string text = fmt::format(
      "\n[hawkes.{}]\nevents = {}\nmu = {:.6g}\nomega = {:.6g}\nbeta = {:.6g}\nmean_mark = "
      "{:.6g}\n",
      name_of(type), events, process.parameters.mu, process.parameters.omega,
      process.parameters.beta, process.mean_mark);
  if (errors) {
    text += fmt::format("standard_errors = {{ mu = {:.3g}, omega = {:.3g}, beta = {:.3g} }}\n",
                        errors->mu, errors->omega, errors->beta);
  }
  if (rescaling_p) text += fmt::format("rescaling_p = {:.4f}\n", *rescaling_p);
  text += "daily = [";
  for (std::size_t bin = 0; bin < hawkes::DailyProfile::kBins; ++bin) {
    text += fmt::format("{}{:.3g},", bin % 8 == 0 ? "\n  " : " ", process.daily.weights()[bin]);
  }
  return text + "\n]\n";
}

}  // namespace

CoatingModel parse_model(std::string_view text, const std::string& name) {
  const toml::table content = parse_fitted_file(text, name, "model", kModelVersion);
  const TomlField root(content, name);
  CoatingModel model = read_model(root);
  model.id = id_of(content);
  if (root.has("id") && root["id"].text() != model.id) {
    root["id"].fail(
        "does not match the rest of the file, which was edited or cut short. Fit the model again, "
        "or delete this line to accept an edit");
  }
  return model;
}

std::string format_model(const CoatingModel& model) {
  std::string body = fmt::format(
      "profile = \"{}\"\nplatforms = {}\nlives = {}\nfailures = {}\n\n"
      "# Wear is a product of wear measures, in days of this fleet's usual exposure. At failure,\n"
      "# its logarithm follows Student's t. The fallback is for a panel that no rule describes.\n"
      "fallback = {}\n",
      name_of(model.profile), model.evidence.platforms, model.evidence.lives,
      model.evidence.failures, format_threshold(model.lifetime.fallback));
  for (const lifetime::Rule& rule : model.lifetime.rules) body += format_rule(rule);

  body += "\n# How much each wear measure grew in a day: in events, coulombs, hours wet and µS·h.";
  for (const auto clock : lifetime::kClocks) {
    if (clock != lifetime::age) body += format_pace(clock, model.lifetime.paces[clock]);
  }
  body +=
      "\n# Rates are for each day. `daily` is the background for each half hour from 00:00 UTC.";
  for (const EventType type : kEventTypes) body += format_process(type, model);

  body += "\n# The configuration that the model was fitted with.\n[settings]\n";
  for (const auto& [key, value] : model.settings) {
    body += fmt::format("{} = {}\n", toml_string(key), toml_string(value));
  }
  const std::string version = fmt::format("model_version = {}\n", kModelVersion);
  return fmt::format("# A coating model for Patina, written by `patina fit`.\n{}id = \"{}\"\n{}",
                     version, id_of(toml::parse(version + body)), body);
}

bool is_model_setting(std::string_view key) {
  return key.starts_with("events.") || key.starts_with("tails.") || key.starts_with("wlcusum.") ||
         key == "zra.floor_ua";
}

}  // namespace patina
