#include "tools/simulator/weather.h"

#include <algorithm>
#include <numbers>

#include "tools/simulator/physics.h"

namespace patina::simulator {
namespace {

// After GMW 14872: eight hours at room conditions with four salt sprays, a hot fog, and a hot
// dry-off. Chambers differ in their nozzles, their heaters and how long they hold the fog.
class Chamber : public Weather {
 public:
  Chamber(Time start, std::uint64_t seed) : start_(start), random_(seed) {}

  Air step(Time time) override {
    const Duration into_cycle = (time - start_) % kDay;
    if (into_cycle == Duration(0)) airflow_ = scatter(random_, 0.1);  // Racks get moved.

    Air air{.airflow = airflow_};
    if (into_cycle < 8 * kHour) {
      air.soaking = into_cycle < 6 * kHour && into_cycle % (90 * kMinute) < 15 * kMinute;
      approach(air.soaking ? 95 : 45, 25);
    } else if (into_cycle < 8 * kHour + fog_) {
      air.rinse_per_h = 0.4 / to_hours(fog_);
      approach(98, 49 + warmth_c_);
    } else {
      approach(22, 60 + warmth_c_);
    }
    if (air.soaking) air.salt_per_h = 0.4 * saltiness_ * scatter(random_, 0.25);
    air.rh = rh_;
    air.temperature_c = temperature_c_;
    return air;
  }

 private:
  void approach(double rh, double temperature_c) {
    relax(rh_, rh, 0.2);
    relax(temperature_c_, temperature_c, 0.4);
  }

  Time start_;
  Random random_;
  double saltiness_ = scatter(random_, 0.3);
  double warmth_c_ = 1.5 * random_.normal();
  Duration fog_ = from_hours(4 + 7 * random_.uniform());
  double airflow_ = 1;
  double rh_ = 45;
  double temperature_c_ = 25;
};

// Days and seasons, fronts that last for days, showers, and salt blown in from the surf. Humidity
// follows from how far the temperature is above the dew point.
class Coast : public Weather {
 public:
  explicit Coast(std::uint64_t seed) : random_(seed) {}

  Air step(Time time) override {
    const double days = epoch_days(time);
    const double summer = std::cos(2 * std::numbers::pi * (days - 200) / kDaysPerYear);
    const double afternoon = std::cos(2 * std::numbers::pi * (days - 0.8));  // Five hours west.
    const double damp = front_.step(random_);
    const double wind = std::exp(0.4 * wind_.step(random_));

    const double change_per_h = raining_ ? 0.6 : 0.012 * std::exp(damp + 0.4 * summer);
    if (random_.uniform() < change_per_h * kStepHours) raining_ = !raining_;

    const double above_dew_c = dryness_c_ + 4 * afternoon - 1.5 * damp + 0.6 * gust_.step(random_);
    relax(rh_, raining_ ? 99 : 100 * std::exp(-0.06 * std::max(above_dew_c, 0.2)), 0.3);
    return {.rh = rh_,
            .temperature_c = warmth_c_ + 6 * summer + 4 * afternoon + 2.5 * heat_.step(random_),
            .airflow = std::sqrt(wind),
            .salt_per_h = 2.5e-4 * saltiness_ * wind * wind,
            .rinse_per_h = raining_ ? 0.3 : 0.01,
            .soaking = raining_};
  }

 private:
  Random random_;
  double saltiness_ = scatter(random_, 0.4);
  double warmth_c_ = 21 + 1.5 * random_.normal();
  double dryness_c_ = 5 * scatter(random_, 0.2);
  Wander front_{random_, 60};
  Wander heat_{random_, 72};
  Wander wind_{random_, 24};
  Wander gust_{random_, 3};
  bool raining_ = false;
  double rh_ = 80;
};

}  // namespace

std::unique_ptr<Weather> make_weather(Profile profile, Time start, std::uint64_t seed) {
  if (profile == Profile::chamber) return std::make_unique<Chamber>(start, seed);
  return std::make_unique<Coast>(seed);
}

}  // namespace patina::simulator
