#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/domain/observation.h"
#include "core/engine/extraction/integrals.h"

namespace patina {

// Sums a platform's climate, and its panels' free corrosion, into slices of about a day. A slice
// ends with the first reading after midnight UTC, or before a gap. It remembers less than the
// Extractor does, so extraction_memory() holds for it too.
class SiteExtractor {
 public:
  // Appends the slices that the reading ends. `temperature` is its integral since the last one.
  void add(Duration max_gap, const Reading& reading, const Integral& temperature,
           std::vector<Observation>& out);
  // Ends the panel's open slice early, at its last value.
  void close_free(const std::string& panel, Time now, std::vector<Observation>& out);
  // Ends it as a gap would, so that the time until the next value is not measured.
  void interrupt_free(const std::string& panel, Time now, std::vector<Observation>& out);

  // The slices so far, unless they are empty.
  std::optional<Climate> open_climate() const;
  std::optional<FreeCorrosion> open_free(const std::string& panel) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(slice_from_, last_reading_, last_rh_, last_wet_, last_temperature_, last_air_, rh_,
            wet_, temperature_, free_);
  }

 private:
  struct FreeSensor {
    Time slice_from;
    Sample last;
    Integral current;
    Integral temperature;

    std::optional<FreeCorrosion> slice() const;
    void close(const std::string& panel, Time now, std::vector<Observation>& out);

    template <class Archive>
    void serialize(Archive& archive) {
      archive(slice_from, last, current, temperature);
    }
  };

  void add_humidity(Duration max_gap, const Reading& reading);
  void close_climate(Time now, std::vector<Observation>& out);
  void add_free(Duration max_gap, const Reading& reading, const Integral& temperature,
                std::vector<Observation>& out);

  Time slice_from_;
  std::optional<Time> last_reading_;
  std::optional<Sample> last_rh_;
  std::optional<Sample> last_wet_;
  std::optional<Sample> last_temperature_;
  std::optional<Sample> last_air_;
  Integral rh_;
  Integral wet_;  // Of 1 while the surface counts as wet, else 0.
  Integral temperature_;
  std::map<std::string, FreeSensor> free_;  // Those heard within max_gap, by panel.
};

}  // namespace patina
