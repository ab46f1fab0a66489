#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/engine/screening/named_state.h"
#include "core/engine/screening/value_screen.h"
#include "core/methods/screening/timeline.h"

namespace patina {

// Decides which of one platform's readings to believe: first by their times, then value by value.
// It is shown all of the platform's inputs, reconciled and in time order.
class ReadingScreen {
 public:
  // What a caller does with the readings that pass.
  class Listener {
   public:
    // Every reading so far was stranded in time.
    virtual void start_over() = 0;
    // It comes before the reading that showed it.
    virtual void withdraw(const PanelWithdrawal& withdrawal) = 0;
    // Readings stay in time order, but after a long gap they come late and together.
    virtual void believe(const Reading& reading) = 0;

   protected:
    ~Listener() = default;
  };

  void add(const ScreenOptions& options, const Input& input, Listener& listener);

  const ValueScreen& values() const { return learnt_.values; }
  // Whether a measurement is to be believed without screening.
  bool trusts(const ScreenOptions& options, const Input& measurement) const;
  // These two count the readings that are stranded as well.
  std::uint64_t readings() const { return learnt_.readings; }
  std::optional<Time> newest_reading() const { return learnt_.newest; }

  bool may_start_over() const { return learnt_.timeline.revocable(); }
  void never_start_over() { learnt_.timeline.make_irrevocable(); }
  // What it has learnt from the readings so far, for a Summary to carry in their place. There is
  // none to be had while readings wait, or while it may start over.
  std::optional<SensorState> state() const;

  // Appends the faults that are no one panel's.
  void report(const ScreenOptions& options, std::vector<SensorFault>& faults) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive_by_name(archive, learnt_);
    archive(rulings_, waiting_);
  }

 private:
  struct Learnt {
    screening::Timeline timeline;
    ValueScreen values;
    std::uint64_t readings = 0;
    std::optional<Time> newest;

    template <class Visit>
    void fields(Visit& visit) {
      visit("timeline", timeline), visit("values", values);
      visit("readings", readings), visit("newest", newest);
    }
  };

  struct WaitingReading : Reading {
    template <class Archive>
    void serialize(Archive& archive) {
      archive(time, held);
      for (const Channel& channel : kChannels) {
        channel.is_by_panel() ? archive(this->*channel.by_panel) : archive(this->*channel.value);
      }
    }
  };

  void add(const ScreenOptions& options, const Reading& reading, Listener& listener);
  void release_waiting(const ScreenOptions& options, Listener& listener);
  void pass(const ScreenOptions& options, const Reading& reading, Listener& listener);

  Learnt learnt_;
  Rulings rulings_;
  std::vector<WaitingReading> waiting_;
  std::vector<PanelWithdrawal> withdrawals_;  // It only keeps its memory between readings.
};

}  // namespace patina
