#include "core/engine/coating/caveats.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/domain/forecast.h"

namespace patina {
namespace {

using Sentences = std::vector<std::string>;

void question_model(const PanelContext& context, const CoatingModel& model, Sentences& out) {
  if (!model.fitted()) {
    out.push_back(fmt::format(
        "No model has been fitted: the window is based on a built-in prior from a test chamber{}.",
        model.profile == Profile::outdoor ? ", and may be very wrong outdoors" : ""));
    return;
  }
  if (model.evidence.failures < CoatingModel::Evidence::kFewFailures) {
    out.push_back(fmt::format("The model is based on only {}.",
                              count_of(model.evidence.failures, "failure")));
  }
  const auto knows = [&](const lifetime::Rule& rule) {
    return rule.thresholds.by_coating.contains(context.entry.coating);
  };
  if (std::ranges::none_of(model.lifetime.rules, knows)) {
    out.push_back(fmt::format("The coating is {}, so the window is based on all coatings together.",
                              context.entry.coating.empty() ? "unknown" : "not in the model"));
  }
}

void question_exposure(const PanelContext& context, const CoatingModel& model,
                       const lifetime::Usage& usage, const lifetime::RemainingLife& remaining,
                       Sentences& out) {
  const auto tell_of_gap = [&](std::string_view lacking, double days) {
    if (days <= std::max(to_days(context.forecast.max_gap), 0.5)) return;
    out.push_back(fmt::format("No {} cover {} of the coating's life: that exposure is estimated.",
                              lacking,
                              count_of(static_cast<std::size_t>(std::lround(days)), "day")));
  };
  const double heard = usage[lifetime::charge].days;
  tell_of_gap("readings", usage[lifetime::age].amount - heard);
  for (const auto& [clock, lacking] : {std::pair(lifetime::wetness, "humidity readings"),
                                       std::pair(lifetime::conductance, "conductance readings")}) {
    if (usage[clock].days > 0) tell_of_gap(lacking, heard - usage[clock].days);
  }
  if (usage[lifetime::charge].amount == 0) {
    out.emplace_back(
        "The current has never been above its noise floor. Unless the panel has stayed dry, check "
        "its unit and the wiring.");
  }
  if (remaining.blind_weight() > 0.25) {
    out.emplace_back(
        "The platform lacks a humidity or conductance sensor that the model relies on.");
  }
  if (!model.fitted()) {
    const auto none = [&](EventType type) { return usage[clock_of(type)].amount == 0; };
    if (std::ranges::all_of(kEventTypes, none)) {
      out.emplace_back("There has been no event yet, so the rate of events is assumed.");
    }
    return;
  }
  if (const auto clock = unlike_fleet(model, remaining)) {
    out.push_back(fmt::format("Its {} is unlike that of the fleet that the model was fitted to.",
                              lifetime::kClockNames[*clock]));
  }
}

}  // namespace

std::optional<lifetime::Clock> unlike_fleet(const CoatingModel& model,
                                            const lifetime::RemainingLife& remaining) {
  if (!model.fitted()) return std::nullopt;
  for (const auto clock : {lifetime::conductance, lifetime::wetness, lifetime::charge}) {
    if (remaining.outlook(clock).unlike_fleet()) return clock;
  }
  return std::nullopt;
}

std::string caveats(const PanelContext& context, const CoatingModel& model,
                    const lifetime::Usage& usage, const lifetime::RemainingLife& remaining,
                    const CoatingCondition& condition, double p_undetected) {
  Sentences sentences;
  question_model(context, model, sentences);
  question_exposure(context, model, usage, remaining, sentences);
  if (remaining.outlived()) {
    sentences.emplace_back(
        "The panel has lasted longer than the model expects, so the window is uncertain.");
  }
  if (p_undetected > kProbablyFailed) {
    sentences.emplace_back(
        condition.suspicious()
            ? "The coating has probably failed. Its current has recently stayed high after drying, "
              "but not yet often enough to declare a failure. Inspect it."
            : "The coating may have failed too recently, or with too small a signal, to be "
              "detected: inspect it.");
  }
  if (!condition.can_detect()) {
    sentences.emplace_back(
        "Too few drying tails or dry-offs have been measured to detect a failure: inspect it.");
  }
  return join(sentences, " ");
}

}  // namespace patina
