#pragma once

#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "core/base/archive.h"
#include "core/domain/tracker.h"
#include "core/engine/surface/settings.h"
#include "core/methods/surface/assessment.h"

namespace patina {

// A panel's newest scans. Copies share them, so one can be handed to another thread to be fitted.
class SurfaceTracker {
 public:
  static constexpr Kind kKind = Kind::surface;
  template <class T>
  static constexpr bool kTakes = OneOf<T, Scan>;

  void observe(const PanelContext& context, const SurfaceSettings& settings, const Scan& scan);
  // Each of these two runs a fit, which takes from a second to minutes.
  Forecast forecast(const PanelContext& context, const SurfaceSettings& settings) const;
  // What the forecast rests on, for charts. Its times are in days from the oldest scan kept.
  surface::Assessment assess(const PanelContext& context, const SurfaceSettings& settings) const;

  // The forecast from what assess() gave, for a caller that wants both from one fit.
  Forecast forecast_from(const surface::Assessment& assessment) const;
  // Gives the scans that are kept, in cells of size one, without running a fit.
  surface::Scans scans() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(width_, height_, covariate_names_, scans_, dropped_, restart_, peak_before_restart_,
            refusal_, refused_at_);
  }

 private:
  // Grids end to end, in single precision, which no scanner exceeds. They never change once made.
  struct Shared {
    std::shared_ptr<const std::vector<float>> cells;

    template <class Archive>
    void serialize(Archive& archive) {
      if constexpr (std::is_same_v<Archive, ArchiveReader>) {
        std::vector<float> stored;
        archive(stored);
        cells = std::make_shared<const std::vector<float>>(std::move(stored));
      } else {
        archive(*cells);
      }
    }
  };
  struct Kept {
    Time time;
    Shared values;
    Shared covariates;  // Empty where they are those of the scan before.

    template <class Archive>
    void serialize(Archive& archive) {
      archive(time, values, covariates);
    }
  };

  void restart_if_changed(const Scan& scan);
  void keep(const Scan& scan);
  void drop_oldest();
  std::optional<double> highest_last_measured() const;

  int width_ = 0;
  int height_ = 0;
  std::vector<std::string> covariate_names_;
  std::vector<Kept> scans_;
  // Each cell's last measured value in the dropped scans, if the oldest that is kept lacks any.
  std::vector<float> dropped_;
  std::string restart_;  // Why earlier scans were set aside.
  std::optional<double> peak_before_restart_;
  std::string refusal_;  // Why the newest scan was not kept.
  Time refused_at_;
};

// Shared with `patina analyze surface`, so that both give the same answers by the same names.
surface::AssessmentOptions assessment_options(const SurfaceSettings& settings);
Record details_of(const surface::Model& model);

}  // namespace patina
