#pragma once

// Metal loss and the time left to a limit, from charge, from measurements, or from both. The paper
// is the particle filter for atmospheric corrosion prognostics in the proceedings of ESREL 2022.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/methods/metal_loss/paper_filter.h"
#include "core/methods/metal_loss/wandering_filter.h"

namespace patina::metal_loss {

// The loss that a galvanic charge implies between two times.
struct Charge {
  double from = 0;
  double to = 0;
  double loss = 0;
  std::optional<double> celsius;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(from, to, loss, celsius);
  }
};

// Cumulative loss, and the mean temperature since the measurement before.
struct Measurement {
  double time = 0;
  double loss = 0;
  std::optional<double> celsius;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, loss, celsius);
  }
};

struct Question {
  double now = 0;  // No earlier than the newest input.
  std::optional<double> limit;
  double horizon = 30 * kYear;
  double rate_period = kYear;
  double learning = 0;  // How much of a record to wait for.
};

struct Summary {
  bool learning = true;  // More of a record is needed to answer the question.
  Normal loss;
  double unmeasured = 0;       // Estimated for gaps in the charge, and not part of `loss`.
  std::optional<double> rate;  // The median of the mean daily loss over the coming rate_period.
  std::optional<double> mean_rate;  // The daily loss that was measured, over the days measured.
  std::optional<Parameters> parameters;
  bool limit_reached = false;
  bool newest_at_limit = false;  // The newest measurement has reached it, but not the estimate.
  std::optional<Window> days_ahead;
  double days_seen = 0;
  std::size_t steps = 0;
  std::vector<std::string> reasons;  // Why there is no window, or why to distrust it.
};

// A value type of bounded size. Inputs come in time order, and the options stay the same.
class Estimator {
 public:
  // Says that exposure began at `time`, with no loss. Without it, a first measurement above zero
  // has its age guessed from the first rate.
  void begin(double time);
  void add(const Options& options, const Charge& charge);
  void add(const Options& options, const Measurement& measurement);

  bool has_measurements() const { return measurement_ || accepted_; }
  Summary summarize(const Options& options, const Question& question) const;
  // A little past the window, or without one as far as the record is long. Empty without a rate.
  Fan fan(const Options& options, const Question& question) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(wandering_, paper_, climate_, began_, first_time_, fallen_, reached_, loss_,
            loss_is_measured_, charge_, measurement_, warmth_, warm_days_, accepted_, first_loss_,
            least_loss_, usual_change_, charge_total_, days_seen_, days_missed_, steps_,
            measurements_, spikes_, falls_, bad_temperatures_);
  }

 private:
  bool started() const { return wandering_.started() || paper_.started(); }
  std::optional<double> plausible(std::optional<double> celsius);
  void note_temperature(std::optional<double> celsius, double days);
  bool only_falls() const;
  bool is_spike(const Measurement& next) const;
  void accept_measurement(const Options& options, bool last);
  Stretch take_stretch(const Options& options, double until);
  bool start(const Options& options, const Stretch& stretch, double change, Source source);
  void step_by_charge(const Options& options, bool last);
  void step_by_measurement(const Options& options, const Measurement& measured);
  void coast(const Options& options, double until);
  Estimator settled(const Options& options, double now) const;
  std::unique_ptr<Futures> futures(const Options& options) const;
  std::optional<double> mean_rate() const;
  Summary estimate() const;
  std::optional<std::string> why_no_rate(const Question& question) const;
  void explain_inputs(Summary& summary) const;

  WanderingFilter wandering_;  // Only the one that the options name is ever started.
  PaperFilter paper_;
  Climate climate_;

  std::optional<double> began_;
  double first_time_ = 0;          // Of the record: when the loss was first_loss_.
  std::optional<double> reached_;  // The time up to which the filter has been given everything.
  double loss_ = 0;                // Then, by the inputs alone.
  bool loss_is_measured_ = false;

  // Inputs that the filter has not been given: charge short of a step, and the newest measurement,
  // which only the next can show to be a spike.
  std::optional<Charge> charge_;
  std::optional<Measurement> measurement_;
  double warmth_ = 0;  // Degree-days since reached_.
  double warm_days_ = 0;

  std::optional<Measurement> accepted_;  // The newest that was no spike.
  double first_loss_ = 0;
  double fallen_ = 0;  // In sharp falls, which are changes of probe and not of the metal.
  double least_loss_ = kNever;
  double usual_change_ = 0;
  std::optional<double> charge_total_;
  double days_seen_ = 0;
  double days_missed_ = 0;
  std::uint32_t steps_ = 0;
  std::uint32_t measurements_ = 0;
  std::uint32_t spikes_ = 0;
  std::uint32_t falls_ = 0;
  std::uint32_t bad_temperatures_ = 0;
};

}  // namespace patina::metal_loss
