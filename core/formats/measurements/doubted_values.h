#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/formats/measurements/measurements.h"
#include "core/methods/screening/doubt.h"

namespace patina {

// The values of a table that the screening leaves out, as it would in the daemon. Each is known by
// its index among the table's entries, or among its rows.
class DoubtedValues {
 public:
  struct Doubt {
    std::size_t row = 0;
    std::optional<double> time;
    double value = 0;
    screening::Fault fault = screening::Fault::error_code;
    bool awaits = false;  // It is the newest, so another value could still confirm it.
  };

  void add(std::size_t index, const Doubt& doubt) { doubts_[index] = doubt; }
  // Each empties the doubted values among some of the entries. The first looks only for codes.
  void remove_codes(Measurements& all, std::span<const std::size_t> entries);
  // This is for one cumulative measure, whose times are `unit` long if that is known.
  void screen_series(Measurements& all, std::span<const std::size_t> entries,
                     std::optional<Duration> unit);
  void negate();  // The values were screened with their signs changed.

  // Sentences that name the doubted values among `indices`. `origin` is set if times are dates.
  std::vector<std::string> reasons(std::span<const std::size_t> indices,
                                   std::optional<Time> origin) const;
  // Says where the first is and how to keep them, unless there are none.
  void warn(const Table& table) const;

 private:
  void remove(Measurements& all, std::size_t entry, screening::Fault fault, bool awaits);

  std::map<std::size_t, Doubt> doubts_;
};

}  // namespace patina
