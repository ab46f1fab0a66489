#include "core/engine/extraction/site_extractor.h"

#include <cmath>

#include "core/base/units.h"
#include "core/domain/channels.h"
#include "core/methods/exposure/iso9223.h"

namespace patina {

void SiteExtractor::add(Duration max_gap, const Reading& reading, const Integral& temperature,
                        std::vector<Observation>& out) {
  const Time now = reading.time;
  if (!last_reading_ || now - *last_reading_ > max_gap) close_climate(now, out);
  temperature_ += temperature;
  add_humidity(max_gap, reading);
  last_reading_ = now;
  if (start_of_day(now) > slice_from_) close_climate(now, out);
  add_free(max_gap, reading, temperature, out);
}

void SiteExtractor::add_humidity(Duration max_gap, const Reading& reading) {
  const Time now = reading.time;
  if (reading.temperature) last_temperature_ = Sample{now, *reading.temperature};
  if (reading.air_temperature) last_air_ = Sample{now, *reading.air_temperature};
  if (reading.rh) {
    const auto is_recent = [&](const std::optional<Sample>& last) {
      return last && now - last->time <= max_gap;
    };
    const std::optional<Sample>& air = is_recent(last_air_) ? last_air_ : last_temperature_;
    const bool frost = is_recent(air) && air->value <= iso9223::kWetCelsius;
    const bool wet = *reading.rh > iso9223::kWetRh && !frost;
    rh_ += integrate_step(last_rh_, {now, *reading.rh}, max_gap);
    wet_ += integrate_step(last_wet_, {now, wet ? 1.0 : 0.0}, max_gap);
  }
}

void SiteExtractor::close_climate(Time now, std::vector<Observation>& out) {
  if (const auto slice = open_climate()) out.push_back({now, "", *slice});
  slice_from_ = now;
  rh_ = wet_ = temperature_ = {};
}

std::optional<Climate> SiteExtractor::open_climate() const {
  if (rh_.covered == Duration() && temperature_.covered == Duration()) return std::nullopt;
  return Climate{slice_from_,
                 *last_reading_,
                 {.rh_h = to_hours(rh_.covered),
                  .rh_percent_h = rh_.value_hours(),
                  .wet_h = wet_.value_hours(),
                  .temperature_h = to_hours(temperature_.covered),
                  .celsius_h = temperature_.value_hours()}};
}

void SiteExtractor::add_free(Duration max_gap, const Reading& reading, const Integral& temperature,
                             std::vector<Observation>& out) {
  const Time now = reading.time;
  for (auto entry = free_.begin(); entry != free_.end();) {
    if (now - entry->second.last.time > max_gap) {
      entry->second.close(entry->first, now, out);
      entry = free_.erase(entry);
    } else {
      (entry++)->second.temperature += temperature;
    }
  }
  for (const auto& [panel, microamps] : reading.free_corrosion) {
    const double size = std::abs(microamps);
    const Sample sample{now, size > kFreeCorrosionChannel.habits.floor ? size : 0};
    FreeSensor& sensor = free_.try_emplace(panel, FreeSensor{now, sample}).first->second;
    sensor.current += Integral::of(sensor.last, sample);
    sensor.last = sample;
    if (start_of_day(now) > sensor.slice_from) sensor.close(panel, now, out);
  }
}

void SiteExtractor::close_free(const std::string& panel, Time now, std::vector<Observation>& out) {
  if (const auto found = free_.find(panel); found != free_.end())
    found->second.close(panel, now, out);
}

void SiteExtractor::interrupt_free(const std::string& panel, Time now,
                                   std::vector<Observation>& out) {
  close_free(panel, now, out);
  free_.erase(panel);
}

std::optional<FreeCorrosion> SiteExtractor::open_free(const std::string& panel) const {
  const auto found = free_.find(panel);
  return found == free_.end() ? std::nullopt : found->second.slice();
}

std::optional<FreeCorrosion> SiteExtractor::FreeSensor::slice() const {
  if (last.time == slice_from) return std::nullopt;
  FreeCorrosion free{slice_from, last.time, current.value_hours() * kCoulombsPerMicroampHour};
  if (temperature.covered > Duration()) {
    free.temperature_c = temperature.value_hours() / to_hours(temperature.covered);
  }
  return free;
}

void SiteExtractor::FreeSensor::close(const std::string& panel, Time now,
                                      std::vector<Observation>& out) {
  if (const auto open = slice()) out.push_back({now, panel, *open});
  slice_from = last.time;
  current = temperature = {};
}

}  // namespace patina
