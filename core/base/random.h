#pragma once

#include <cstdint>
#include <string_view>

namespace patina {

// Seeds that are the same on every machine and in every release.
std::uint64_t mix_seed(std::uint64_t seed, std::uint64_t step);
std::uint64_t mix_seed(std::uint64_t seed, std::string_view name);

// SplitMix64 under Boost.Random's distributions. Seeding costs nothing, so callers make a fresh
// generator for each step from mix_seed() and never have to store one.
class Random {
 public:
  using result_type = std::uint64_t;

  explicit Random(std::uint64_t seed) : state_(seed) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }
  double normal();
  double exponential();
  double gamma(double shape);
  double student_t(double degrees);

 private:
  std::uint64_t state_;
};

}  // namespace patina
