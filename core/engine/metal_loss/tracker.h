#pragma once

#include <optional>

#include "core/domain/tracker.h"
#include "core/engine/metal_loss/settings.h"
#include "core/engine/population/loss_path.h"
#include "core/methods/metal_loss/estimator.h"

namespace patina {

// A panel's metal loss, from its charge and from direct measurements.
class MetalLossTracker {
 public:
  static constexpr Kind kKind = Kind::metal_loss;
  template <class T>
  static constexpr bool kTakes = OneOf<T, Exposure, FreeCorrosion, MetalLoss>;

  void observe(const PanelContext& context, const MetalLossSettings& settings,
               const Exposure& exposure);
  // This is for a panel that has no galvanic current.
  void observe(const PanelContext& context, const MetalLossSettings& settings,
               const FreeCorrosion& free);
  void observe(const PanelContext& context, const MetalLossSettings& settings,
               const MetalLoss& measurement);
  void note_new_sensor(const MetalLossSettings& settings, Time time);

  Forecast forecast(const PanelContext& context, const MetalLossSettings& settings, Time as_of,
                    const std::optional<Exposure>& open) const;
  // The fan is the loss to come, as far as the window reaches. It is empty until a rate is known.
  metal_loss::Fan fan(const PanelContext& context, const MetalLossSettings& settings, Time as_of,
                      const std::optional<Exposure>& open) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(estimator_, path_, probe_zero_, loss_at_new_sensor_);
  }

 private:
  void add_charge(const PanelContext& context, const MetalLossSettings& settings,
                  const metal_loss::Charge& charge);
  metal_loss::Estimator with(const PanelContext& context, const MetalLossSettings& settings,
                             const std::optional<Exposure>& open) const;

  metal_loss::Estimator estimator_;
  double probe_zero_ = 0;  // The loss at which the present probe was fitted.
  // It is kept until the next measurement shows whether the new sensor was the probe.
  std::optional<double> loss_at_new_sensor_;
  LossPath path_;  // Empty unless the panel has sisters.
};

// The loss that a coulomb implies on this panel. The panel's own factor is for the current that
// drives its forecast, and so for free corrosion only where there is no galvanic current.
double galvanic_factor(const PanelEntry& entry, const MetalLossSettings& settings);
double free_factor(const PanelEntry& entry, const MetalLossSettings& settings, bool has_galvanic);

// The charge's times are in days since the Unix epoch.
metal_loss::Charge charge_of(const Exposure& exposure, double loss_per_coulomb);

// What a filter has learnt, under the names that forecasts and `patina analyze` share.
Record to_record(const metal_loss::Parameters& parameters);

}  // namespace patina
