#include "core/engine/metal_loss/tracker.h"

#include <utility>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

// A window is calibrated once it rests on three weeks and a handful of steps.
constexpr double kDaysToTrust = 21;
constexpr std::size_t kStepsToTrust = 5;

const Population* sisters_of(const PanelContext& context, const MetalLossSettings& settings) {
  return settings.populations.find(context.entry.metal_loss_population);
}

std::optional<double> limit_of(const PanelContext& context, const MetalLossSettings& settings) {
  if (context.entry.metal_loss_limit) return context.entry.metal_loss_limit;
  const Population* sisters = sisters_of(context, settings);
  return settings.limit || sisters == nullptr ? settings.limit : sisters->limit;
}

metal_loss::Question question_of(const PanelContext& context, const MetalLossSettings& settings,
                                 Time as_of) {
  return {.now = epoch_days(as_of),
          .limit = limit_of(context, settings),
          .horizon = to_days(context.forecast.horizon),
          .learning = to_days(context.forecast.learning)};
}

}  // namespace

void MetalLossTracker::observe(const PanelContext& context, const MetalLossSettings& settings,
                               const Exposure& exposure) {
  add_charge(context, settings, charge_of(exposure, galvanic_factor(context.entry, settings)));
}

void MetalLossTracker::observe(const PanelContext& context, const MetalLossSettings& settings,
                               const FreeCorrosion& free) {
  const Exposure slice{.from = free.from,
                       .to = free.to,
                       .charge_c = free.charge_c,
                       .temperature_c = free.temperature_c};
  add_charge(context, settings, charge_of(slice, free_factor(context.entry, settings, false)));
}

void MetalLossTracker::add_charge(const PanelContext& context, const MetalLossSettings& settings,
                                  const metal_loss::Charge& charge) {
  estimator_.add(settings.options, charge);
  if (sisters_of(context, settings) != nullptr) path_.add_gain(charge.from, charge.to, charge.loss);
}

void MetalLossTracker::observe(const PanelContext& context, const MetalLossSettings& settings,
                               const MetalLoss& measurement) {
  // A new probe counts from its own zero, but the metal that the panel had lost stays lost.
  const std::optional<double> before = std::exchange(loss_at_new_sensor_, std::nullopt);
  if (before && measurement.value < (*before - probe_zero_) / 2) probe_zero_ = *before;

  const double time = epoch_days(measurement.time);
  const double loss = probe_zero_ + measurement.value;
  estimator_.add(settings.options, metal_loss::Measurement{time, loss, measurement.temperature});
  if (sisters_of(context, settings) != nullptr) path_.add_measurement(time, loss);
}

void MetalLossTracker::note_new_sensor(const MetalLossSettings& settings, Time time) {
  if (!estimator_.has_measurements()) return;
  const double loss = estimator_.summarize(settings.options, {.now = epoch_days(time)}).loss.mean;
  if (loss > 0) loss_at_new_sensor_ = loss;
}

metal_loss::Estimator MetalLossTracker::with(const PanelContext& context,
                                             const MetalLossSettings& settings,
                                             const std::optional<Exposure>& open) const {
  metal_loss::Estimator estimator = estimator_;
  if (open)
    estimator.add(settings.options, charge_of(*open, galvanic_factor(context.entry, settings)));
  return estimator;
}

Forecast MetalLossTracker::forecast(const PanelContext& context, const MetalLossSettings& settings,
                                    Time as_of, const std::optional<Exposure>& open) const {
  const metal_loss::Question question = question_of(context, settings, as_of);

  const metal_loss::Summary summary =
      with(context, settings, open).summarize(settings.options, question);

  const bool well_founded =
      summary.rate && summary.days_seen >= kDaysToTrust && summary.steps >= kStepsToTrust;
  const bool paper = settings.options.model == metal_loss::Model::paper;
  Forecast forecast{.kind = Kind::metal_loss,
                    .as_of = as_of,
                    .state = summary.learning ? State::learning : State::ok,
                    .days_ahead = summary.days_ahead,
                    .model = paper ? "arrhenius-paper" : "arrhenius-wandering-2",
                    .calibrated = summary.limit_reached || well_founded,
                    .reason = join(summary.reasons, " ")};
  if (summary.limit_reached) forecast.state = State::failed;
  forecast.details.add("loss", summary.loss.mean).add("loss_sd", summary.loss.sd);
  if (summary.rate) forecast.details.add("rate_per_year", *summary.rate * kDaysPerYear);
  if (summary.mean_rate) {
    forecast.details.add("mean_rate_per_year", *summary.mean_rate * kDaysPerYear);
  }
  forecast.details.add("limit", question.limit);
  if (summary.unmeasured > 0) forecast.details.add("unmeasured_loss", summary.unmeasured);
  if (summary.parameters) forecast.details.add_all(to_record(*summary.parameters));
  if (const Population* sisters = sisters_of(context, settings)) {
    learn_from_sisters(*sisters, path_.until(question.now, summary.loss.mean + summary.unmeasured),
                       *question.limit, context.forecast.horizon, forecast);
  }
  if (summary.newest_at_limit) forecast.warn_of_unconfirmed_value();
  if (probe_zero_ > 0) {
    forecast.add_reason(
        fmt::format("The loss includes {:.4g} from before the probe was replaced.", probe_zero_));
  }
  return forecast;
}

metal_loss::Fan MetalLossTracker::fan(const PanelContext& context,
                                      const MetalLossSettings& settings, Time as_of,
                                      const std::optional<Exposure>& open) const {
  return with(context, settings, open).fan(settings.options, question_of(context, settings, as_of));
}

double galvanic_factor(const PanelEntry& entry, const MetalLossSettings& settings) {
  return entry.g_m2_per_coulomb.value_or(settings.g_m2_per_coulomb);
}

double free_factor(const PanelEntry& entry, const MetalLossSettings& settings, bool has_galvanic) {
  return entry.g_m2_per_coulomb && !has_galvanic ? *entry.g_m2_per_coulomb
                                                 : settings.free_g_m2_per_coulomb;
}

metal_loss::Charge charge_of(const Exposure& exposure, double loss_per_coulomb) {
  return {epoch_days(exposure.from), epoch_days(exposure.to), exposure.charge_c * loss_per_coulomb,
          exposure.temperature_c};
}

Record to_record(const metal_loss::Parameters& parameters) {
  Record record;
  record.add("arrhenius_beta", parameters.beta.mean).add("arrhenius_beta_sd", parameters.beta.sd);
  if (const auto& exponent = parameters.exponent) {
    record.add("time_exponent", exponent->mean).add("time_exponent_sd", exponent->sd);
  }
  if (parameters.phi) record.add("phi", parameters.phi->mean);
  record.add("charge_factor", parameters.charge_factor);
  return record;
}

}  // namespace patina
