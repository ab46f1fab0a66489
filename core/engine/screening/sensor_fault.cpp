#include "core/engine/screening/sensor_fault.h"

#include <array>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/screening/unconfirmed.h"

namespace patina {
namespace {

using screening::Doubt;
using screening::Fault;

constexpr Duration kRecentFor = 7 * kDay;  // Long enough for whoever looks once a week.

struct Wording {
  std::string_view name;
  // What follows the subject, once it is over and while it stands. {0} is the value.
  std::string_view past;
  std::string_view present;
};

// In the order of Fault's numbers.
constexpr auto kWordings = std::to_array<Wording>({
    {"error_code", "read the error code {0}", "has read the error code {0}"},
    {"wild", "was far from its usual values, at {0},",
     "has been far from its usual values, at {0},"},
    {"scale_step", "had a step in scale, like a change of unit,",
     "has had a step in scale, like a change of unit,"},
    {"below_floor", "was below its usual floor, at {0},",
     "has been below its usual floor, at {0},"},
    {"unresponsive", "did not respond to wetting", "has not responded to wetting"},
    {"stuck", "was stuck at {0}", "has been stuck at {0}"},
    {"alternating", "alternated between two levels, as if two devices shared one name,",
     "has alternated between two levels, as if two devices shared one name,"},
    {"dropout", "dropped out to {0}", "has dropped to {0}"},
    {"stranded", "", ""},
    {"voided", "was voided", "has been voided"},
});
static_assert(kWordings.size() == static_cast<std::size_t>(screening::kLastFault) + 1);

const Wording& wording_of(Fault fault) {
  return kWordings.at(static_cast<std::size_t>(fault));
}

std::string span_of(const Doubt& doubt) {
  if (doubt.from == doubt.until) return "at " + format_time(doubt.from);
  return fmt::format("from {} to {}", format_time(doubt.from), format_time(doubt.until));
}

std::string sentence_for(const std::string& subject, const Doubt& doubt, bool standing) {
  if (doubt.fault == Fault::stranded) {
    const bool one = doubt.from == doubt.until;
    return fmt::format("The {} {} {} far from the rest in time, and {} left out{}.",
                       one ? "reading" : "readings", span_of(doubt), one ? "lies" : "lie",
                       one ? "is" : "are", standing ? " until more follow" : "");
  }
  if (doubt.fault == Fault::wild && doubt.from == doubt.until) {
    return fmt::format("{} had a single spike of {} {}; that is left out.", subject,
                       format_number(doubt.value), span_of(doubt));
  }
  const Wording& wording = wording_of(doubt.fault);
  const bool goes_on = standing && doubt.from != doubt.until;
  return fmt::format("{} {} {}{}.", subject,
                     fmt::format(fmt::runtime(goes_on ? wording.present : wording.past),
                                 format_number(doubt.value)),
                     goes_on ? "since " + format_time(doubt.from) : span_of(doubt),
                     doubt.fault == Fault::voided ? "" : "; that is left out");
}

std::string subject_of(std::string_view title, std::string_view panel) {
  return panel.empty() ? std::string(title) : fmt::format("{} of panel {}", title, panel);
}

}  // namespace

bool SensorFault::is_recent(Time now) const {
  return fault != wording_of(Fault::voided).name && (standing || until > now - kRecentFor);
}

FaultWriter::FaultWriter(std::string_view channel, std::string_view title, std::string_view panel,
                         std::vector<SensorFault>& faults)
    : channel_(channel), title_(title), panel_(panel), faults_(faults) {}

SensorFault& FaultWriter::add(std::string_view fault, std::string sentence) {
  faults_.push_back({.channel = std::string(channel_),
                     .panel = std::string(panel_),
                     .fault = fault,
                     .standing = true,
                     .sentence = std::move(sentence)});
  return faults_.back();
}

void FaultWriter::left_out(const screening::DoubtLog& log, bool awaits) {
  const std::vector<Doubt>& doubts = log.doubts();
  if (doubts.empty()) return;
  const std::string subject = subject_of(title_, panel_);
  for (auto doubt = doubts.rbegin(); doubt != doubts.rend(); ++doubt) {
    const bool standing = log.standing() && doubt == doubts.rbegin();
    SensorFault& fault =
        add(wording_of(doubt->fault).name, sentence_for(subject, *doubt, standing));
    if (standing && awaits) fault.sentence.append(" ").append(screening::kNotConfirmed);
    fault.from = doubt->from;
    fault.until = doubt->until;
    fault.left_out = true;
    fault.standing = standing;
  }
  if (log.forgotten() == 0) return;
  SensorFault& rest = add("various", fmt::format("{} also had {}, which {} left out too.", subject,
                                                 count_of(log.forgotten(), "shorter fault"),
                                                 log.forgotten() == 1 ? "is" : "are"));
  rest.left_out = true;
  rest.standing = false;
}

void FaultWriter::silent(Time since) {
  add("silent",
      fmt::format("{} has been silent since {}.", subject_of(title_, panel_), format_time(since)))
      .from = since;
}

void FaultWriter::unchanged(const screening::Repeats& repeats) {
  add("stuck", fmt::format("{} has been stuck at {} since {}.", subject_of(title_, panel_),
                           repeats.value, format_time(repeats.since)))
      .from = repeats.since;
}

void FaultWriter::sparse(Duration step, Duration max_gap) {
  add("sparse",
      fmt::format("{} is read {:.3g} hours apart, which is more than max_gap ({}), so the "
                  "time between is not measured: read it more often, or raise max_gap.",
                  subject_of(title_, panel_), to_hours(step), format_duration(max_gap)));
}

void FaultWriter::crowded(const screening::Cadence::Crowd& crowd) {
  SensorFault& fault =
      add("backlog", fmt::format("{} readings are all dated about {}, like a backlog that was sent "
                                 "without its times; the time that they covered is not measured.",
                                 crowd.count, format_time(crowd.from)));
  fault.from = fault.until = crowd.from;
  fault.standing = false;
}

}  // namespace patina
