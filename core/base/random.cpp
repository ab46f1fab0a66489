#include "core/base/random.h"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/student_t_distribution.hpp>

namespace patina {

std::uint64_t mix_seed(std::uint64_t seed, std::uint64_t step) {
  return Random(Random(seed)() ^ step)();
}

std::uint64_t mix_seed(std::uint64_t seed, std::string_view name) {
  for (const char letter : name) seed = mix_seed(seed, static_cast<unsigned char>(letter));
  return mix_seed(seed, name.size());
}

double Random::normal() {
  return boost::random::normal_distribution<>()(*this);
}

double Random::exponential() {
  return boost::random::exponential_distribution<>()(*this);
}

double Random::gamma(double shape) {
  return boost::random::gamma_distribution<>(shape)(*this);
}

double Random::student_t(double degrees) {
  return boost::random::student_t_distribution<>(degrees)(*this);
}

}  // namespace patina
