#pragma once

namespace patina {

inline constexpr double kZeroCelsius = 273.15;  // In kelvin.
inline constexpr double kMillimetresPerInch = 25.4;
inline constexpr double kCoulombsPerMicroampHour = 3600e-6;

// No working sensor reports a temperature outside these.
inline constexpr double kColdestCelsius = -80;
inline constexpr double kHottestCelsius = 150;

}  // namespace patina
