// Feeds the engine a month of made-up readings, damp each night, and prints its forecasts.

#include <iostream>

#include <patina/patina.h>

int main() try {
  patina::api::Options options;
  options.settings = {"metal_loss.limit=20"};
  patina::api::Engine engine(options);

  const patina::api::Time start(std::chrono::seconds(1'740'960'000));  // 2025-03-03
  for (int hour = 0; hour < 30 * 24; ++hour) {
    const bool damp = hour % 24 < 8;
    patina::api::Reading reading;
    reading.time = start + std::chrono::hours(hour);
    reading.rh = damp ? 92 : 55;
    reading.temperature = damp ? 14 : 23;
    reading.conductance = damp ? 900 : 5;
    reading.zra["left"] = damp ? 1.5 : 0.02;
    for (const auto& reason : engine.add("dock-1", reading).reasons) std::cerr << reason << '\n';
  }

  for (const auto& forecast : engine.forecasts()) {
    std::cout << forecast.platform << '/' << forecast.panel << ' ' << forecast.kind << ": "
              << forecast.state;
    if (forecast.days_left) std::cout << ", about " << *forecast.days_left << " days left";
    std::cout << '\n';
  }
} catch (const patina::api::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
