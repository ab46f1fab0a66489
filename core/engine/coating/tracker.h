#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/domain/tracker.h"
#include "core/engine/coating/condition.h"
#include "core/engine/coating/model.h"
#include "core/engine/coating/settings.h"
#include "core/engine/coating/usage_counter.h"
#include "core/methods/hawkes/adaptation.h"
#include "core/methods/lifetime/remaining_life.h"
#include "core/methods/plan/failure_curve.h"

namespace patina {

// The present coating of one panel: what it has been through, whether it has failed, and if not,
// when it will. It takes constant memory, about 4 KB.
class CoatingTracker {
 public:
  static constexpr Kind kKind = Kind::coating;
  template <class T>
  static constexpr bool kTakes = OneOf<T, Event, Tail, DryOff, Exposure, Inspection>;

  void observe(const PanelContext& context, const CoatingSettings& settings,
               const CoatingModel& model, const Event& event);
  void observe(const PanelContext& context, const CoatingSettings& settings,
               const CoatingModel& model, const Tail& tail);
  void observe(const PanelContext& context, const CoatingSettings& settings,
               const CoatingModel& model, const DryOff& dry_off);
  void observe(const PanelContext& context, const CoatingSettings& settings,
               const CoatingModel& model, const Exposure& slice);
  void observe(const PanelContext& context, const CoatingSettings& settings,
               const CoatingModel& model, const Inspection& inspection);

  Forecast forecast(const PanelContext& context, const CoatingSettings& settings,
                    const CoatingModel& model, Time as_of,
                    const std::optional<Exposure>& open) const;

  // For charts. The probability of failing within each of `days_ahead`; empty if there is no
  // window.
  std::vector<double> failure_curve(const PanelContext& context, const CoatingModel& model,
                                    Time as_of, const std::optional<Exposure>& open,
                                    std::span<const double> days_ahead) const;
  // For the plan. It gives the chance of failing by each age in days, not given survival so far.
  // It leaves out the doubt about the exposure to come, which the readings will remove.
  std::optional<plan::FailureCurve> whole_life(const PanelContext& context,
                                               const CoatingModel& model, Time as_of,
                                               const std::optional<Exposure>& open) const;
  const CoatingCondition& condition() const { return condition_; }

  std::optional<Time> life_started() const { return recoated_at_; }  // The last recoating.
  std::optional<Time> first_heard() const { return counter_.first_heard(); }
  // When it was coated, or if that is not known, first heard.
  std::optional<Time> began(const PanelContext& context) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(recoated_at_, counter_, processes_, condition_);
  }

 private:
  std::optional<Time> coated_at(const PanelContext& context) const;
  lifetime::Usage usage(const PanelContext& context, Time as_of,
                        const std::optional<Exposure>& open) const;
  lifetime::RemainingLife remaining_life(const PanelContext& context, const CoatingModel& model,
                                         Time as_of, const lifetime::Usage& usage) const;

  std::optional<Time> recoated_at_;
  UsageCounter counter_;
  PerEventType<hawkes::Adaptation> processes_;
  CoatingCondition condition_;
};

}  // namespace patina
