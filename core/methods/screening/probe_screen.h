#pragma once

#include <cstdint>
#include <optional>

#include "core/methods/screening/doubt.h"

namespace patina::screening {

// Decides which values of a cumulative measure, such as a probe's loss or a crack's length, to
// believe. Damage does not come back, so a series that leaves its track and returns to it was wrong
// in between.
//
// A sharp fall or a wild rise waits for another value to confirm it. From then on the series is on
// a detour: it is believed, but the caller keeps what it knew before, in case the series returns.
class ProbeScreen {
 public:
  // What the caller is to do, in this order.
  struct Step {
    bool go_back = false;       // The detour was false: return to what was kept.
    bool begin_detour = false;  // Keep what is known now.
    bool confirms = false;      // Take in the value that was given before this one.
    bool believed = false;      // Take in this one.
  };

  // Values come in time order. A `trusted` one is believed whatever it is.
  Step add(Time time, double value, bool trusted);
  void restart();  // The probe has been replaced, or the damage repaired.

  bool on_detour() const { return detour_.has_value(); }
  // A value far above the rest, until a later one is believed. Neither a dropout nor a restart
  // shows that it was false.
  std::optional<double> unconfirmed_rise() const { return rise_; }
  const DoubtLog& log() const { return log_; }

  template <class Visit>
  void fields(Visit& visit) {
    visit("track", track_), visit("doubted", doubted_), visit("detour", detour_);
    visit("rise", rise_), visit("log", log_);
  }

 private:
  // The last believed value, and how the values have moved.
  struct Track {
    Time time;
    double value = 0;
    std::uint64_t count = 0;
    double usual_change = 0;
    double last_change = 0;
    double largest_change = 0;
    double usual_days = 0;

    void add(Time at, double next, bool usual);
    bool is_unusual(Time at, double next) const;
    bool is_wild(double next) const;

    template <class Visit>
    void fields(Visit& visit) {
      visit("time", time), visit("value", value), visit("count", count);
      visit("usual_change", usual_change), visit("last_change", last_change);
      visit("largest_change", largest_change), visit("usual_days", usual_days);
    }
  };

  struct Detour {
    Track left;
    Time from;
    double first = 0;

    template <class Visit>
    void fields(Visit& visit) {
      visit("left", left), visit("from", from), visit("first", first);
    }
  };

  bool ends_detour(Time time, double value) const;
  bool confirms(double value) const;
  void doubt(Fault fault, Time time, double value);

  Track track_;
  std::optional<double> doubted_;  // The newest value, if it was.
  std::optional<double> rise_;
  std::optional<Detour> detour_;
  DoubtLog log_;
};

}  // namespace patina::screening
