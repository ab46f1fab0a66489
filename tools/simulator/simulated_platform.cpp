#include "tools/simulator/simulated_platform.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"

namespace patina::simulator {
namespace {

constexpr double kLeakUa = 0.004;  // What the ammeter reads when the panel is dry.

std::string_view stem_of(Profile profile) {
  return profile == Profile::chamber ? "chamber-" : "site-";
}

}  // namespace

bool is_platform_name(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return stem != name && (stem == stem_of(Profile::chamber) || stem == stem_of(Profile::outdoor));
}

SimulatedPlatform::SimulatedPlatform(const FleetOptions& options, int index)
    : options_(options),
      name_(fmt::format("{}{:02}", stem_of(options.profile), index + 1)),
      seed_(mix_seed(options.seed, name_)),
      weather_(make_weather(options, mix_seed(seed_, "weather"))),
      surface_(Surface::at_start(options.profile)) {
  if (options.interval <= Duration(0)) throw Error("the interval must be longer than zero");

  for (int i = 1; i <= options.panels; ++i) truth_.push_back({.name = std::to_string(i)});
  std::ranges::sort(truth_, {}, &TruePanel::name);
  for (TruePanel& panel : truth_) {
    panel.coating = panels_.emplace_back(options, mix_seed(seed_, panel.name)).coating();
    reading_.zra.push_back({.panel = panel.name});
  }
  after_ = {.time = options.start - kStep, .currents_ua = std::vector<double>(panels_.size())};
}

const Reading* SimulatedPlatform::next() {
  if (elapsed_ >= options_.length) return nullptr;
  const Time time = options_.start + elapsed_;
  while (after_.time < time) step();
  measure(time);
  elapsed_ += options_.interval;
  return &reading_;
}

void SimulatedPlatform::step() {
  before_ = after_;
  after_.time += kStep;
  const Air air = weather_->step(after_.time);
  surface_.step(air);
  after_.rh = air.rh;
  after_.temperature_c = air.temperature_c;
  after_.conductance_us = surface_.conductance_us;
  for (std::size_t i = 0; i < panels_.size(); ++i) {
    // The reserve ran out in the step before, so no failure lies after the last reading.
    if (panels_[i].blistering() && !truth_[i].failure_time) truth_[i].failure_time = before_.time;
    panels_[i].step(surface_);
    after_.currents_ua[i] = panels_[i].current_ua();
  }
}

void SimulatedPlatform::measure(Time time) {
  Random random(mix_seed(seed_, static_cast<std::uint64_t>(elapsed_.count())));
  const auto noise = [&](double sd) { return options_.noise_scale * sd * random.normal(); };
  const double share = to_hours(time - before_.time) / kStepHours;
  const auto now = [share](double before, double after) {
    return before + share * (after - before);
  };

  reading_.time = time;
  reading_.rh = round_to(std::clamp(now(before_.rh, after_.rh) + noise(0.5), 0.0, 100.0), 1);
  reading_.temperature =
      round_to(now(before_.temperature_c, after_.temperature_c) + noise(0.05), 2);
  const double conductance = now(before_.conductance_us, after_.conductance_us) * (1 + noise(0.01));
  reading_.conductance = round_to(std::max(conductance, 0.0), 1);
  for (std::size_t i = 0; i < panels_.size(); ++i) {
    const double signal = options_.current_scale * (1 + noise(0.015)) *
                          now(before_.currents_ua[i], after_.currents_ua[i]);
    reading_.zra[i].value = round_to(signal + kLeakUa + noise(0.0015), 5);
  }
}

}  // namespace patina::simulator
