#include "core/engine/surface/tracker.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

float to_single(double value) {
  constexpr double kLargest = std::numeric_limits<float>::max();
  return static_cast<float>(std::clamp(value, -kLargest, kLargest));
}

std::string fault_of_scan(const Scan& scan) {
  const surface::Grid grid{scan.width, scan.height};
  std::string fault = surface::fault_of_size(grid, 1, scan.covariates.size());
  if (!fault.empty()) return fault;

  const auto is_whole = [&](const auto& part) { return part.values.size() == grid.cells(); };
  if (!is_whole(scan) || !std::ranges::all_of(scan.covariates, is_whole)) {
    return fmt::format("it does not have {} × {} values", scan.width, scan.height);
  }
  if (std::ranges::none_of(scan.values, [](const auto& value) { return value.has_value(); })) {
    return "none of its cells was measured";
  }
  return {};
}

}  // namespace

void SurfaceTracker::observe(const PanelContext& /*context*/, const SurfaceSettings& settings,
                             const Scan& scan) {
  refusal_ = fault_of_scan(scan);
  refused_at_ = refusal_.empty() ? Time() : scan.time;
  if (!refusal_.empty()) return;

  restart_if_changed(scan);
  keep(scan);
  while (std::ssize(scans_) > settings.scans) drop_oldest();
}

void SurfaceTracker::drop_oldest() {
  surface::keep_last_measured(dropped_, *scans_[0].values.cells);
  if (scans_[1].covariates.cells->empty()) scans_[1].covariates = scans_[0].covariates;
  scans_.erase(scans_.begin());
  const auto is_missing = [](float value) { return std::isnan(value); };
  if (std::ranges::none_of(*scans_[0].values.cells, is_missing)) dropped_ = std::vector<float>();
}

// A scan that names no covariates keeps the last ones, so that fixed ones need be sent only once.
void SurfaceTracker::restart_if_changed(const Scan& scan) {
  std::vector<std::string> names;
  names.reserve(scan.covariates.size());
  for (const Covariate& covariate : scan.covariates) names.push_back(covariate.name);
  const bool same_grid = scan.width == width_ && scan.height == height_;
  if (same_grid && (names.empty() || names == covariate_names_)) return;

  if (!scans_.empty()) {
    const std::string change = same_grid ? "The covariates changed"
                                         : fmt::format("The grid changed from {} × {} to {} × {}",
                                                       width_, height_, scan.width, scan.height);
    restart_ =
        fmt::format("{} at {}, so earlier scans are not used.", change, format_time(scan.time));
    peak_before_restart_ = highest_last_measured();
  }
  width_ = scan.width;
  height_ = scan.height;
  covariate_names_ = std::move(names);
  scans_.clear();
  dropped_.clear();
}

std::optional<double> SurfaceTracker::highest_last_measured() const {
  std::vector<float> last = dropped_;
  for (const Kept& kept : scans_) surface::keep_last_measured(last, *kept.values.cells);
  std::erase_if(last, [](float value) { return std::isnan(value); });
  return last.empty() ? std::nullopt : std::optional<double>(std::ranges::max(last));
}

void SurfaceTracker::keep(const Scan& scan) {
  std::vector<float> values;
  values.reserve(scan.values.size());
  for (const auto& value : scan.values) values.push_back(value ? to_single(*value) : NAN);

  std::vector<float> covariates;
  for (const Covariate& covariate : scan.covariates) {
    std::ranges::transform(covariate.values, std::back_inserter(covariates), to_single);
  }
  const auto in_force = std::find_if(scans_.rbegin(), scans_.rend(), [](const Kept& kept) {
    return !kept.covariates.cells->empty();
  });
  if (in_force != scans_.rend() && *in_force->covariates.cells == covariates) {
    covariates = std::vector<float>();
  }

  scans_.push_back({scan.time,
                    {std::make_shared<const std::vector<float>>(std::move(values))},
                    {std::make_shared<const std::vector<float>>(std::move(covariates))}});
}

surface::Scans SurfaceTracker::scans() const {
  surface::Scans result{.grid = {width_, height_}};
  const auto cells = static_cast<std::ptrdiff_t>(result.grid.cells());
  std::vector<surface::Field> covariates;
  for (const Kept& kept : scans_) {
    const std::vector<float>& changed = *kept.covariates.cells;
    if (!changed.empty()) covariates.clear();
    for (auto from = changed.begin(); from != changed.end(); from += cells) {
      covariates.emplace_back(from, from + cells);
    }
    result.frames.push_back({to_days(kept.time - scans_.front().time),
                             {kept.values.cells->begin(), kept.values.cells->end()},
                             covariates});
  }
  return result;
}

surface::Assessment SurfaceTracker::assess(const PanelContext& context,
                                           const SurfaceSettings& settings) const {
  if (scans_.empty()) return {};
  surface::AssessmentOptions options = assessment_options(settings);
  const auto limit = context.entry.surface_limit ? context.entry.surface_limit : settings.limit;
  // Rounded as the scans are, so that a cell exactly at the limit has reached it.
  if (limit) options.limit = to_single(*limit);
  options.horizon = to_days(context.forecast.horizon);
  options.earlier.assign(dropped_.begin(), dropped_.end());

  surface::Assessment assessment = surface::assess(scans(), options);
  assessment.limit = limit;
  return assessment;
}

Forecast SurfaceTracker::forecast(const PanelContext& context,
                                  const SurfaceSettings& settings) const {
  return forecast_from(assess(context, settings));
}

Forecast SurfaceTracker::forecast_from(const surface::Assessment& assessment) const {
  Forecast forecast{.kind = Kind::surface,
                    .as_of = scans_.empty() ? refused_at_ : scans_.back().time,
                    .model = "surface-field",
                    .calibrated = assessment.failed || assessment.well_founded};
  std::vector<std::string> remarks;
  if (!refusal_.empty()) remarks.push_back("The newest scan is not used: " + refusal_ + ".");
  if (!restart_.empty() && scans_.size() < surface::kFewestTrustedScans)
    remarks.push_back(restart_);
  remarks.insert(remarks.end(), assessment.remarks.begin(), assessment.remarks.end());
  forecast.reason =
      scans_.empty() && remarks.empty() ? "There is no scan yet." : join(remarks, " ");

  const surface::Fit& fit = assessment.fit;
  forecast.details.add("scans", fit.usable ? fit.scans : scans_.size())
      .add("peak", assessment.peak)
      .add("limit", assessment.limit);
  if (fit.usable) {
    forecast.state = State::ok;
    forecast.details.add("interval_days", fit.interval).add_all(details_of(fit.model));
  }
  if (assessment.failed) forecast.state = State::failed;
  // A new grid may not cover the cell that had failed, so one scan of it does not clear the panel.
  if (!assessment.failed && scans_.size() == 1 && assessment.limit &&
      peak_before_restart_ >= to_single(*assessment.limit)) {
    forecast.warn_of_unconfirmed_value();
    forecast.add_reason("The earlier scans had reached the limit: check the panel.");
  }
  if (assessment.passage) forecast.days_ahead = assessment.passage->window;
  if (const auto& place = assessment.likeliest) {
    forecast.details.add("likeliest_x", place->column)
        .add("likeliest_y", place->row)
        .add("p_likeliest", place->probability);
  }
  return forecast;
}

surface::AssessmentOptions assessment_options(const SurfaceSettings& settings) {
  surface::AssessmentOptions options{.limit = settings.limit};
  if (settings.covariance != SurfaceSettings::Covariance::automatic) {
    options.fit.family = surface::kFamilies.at(static_cast<std::size_t>(settings.covariance) - 1);
  }
  if (const auto& known = settings.propagation; !known.empty()) {
    options.fit.propagation = {known[0], known[1], known[2], known[3], known[4]};
  }
  return options;
}

Record details_of(const surface::Model& model) {
  Record record;
  record.add("covariance", name_of(model.covariance.family))
      .add("decay", model.propagation.decay)
      .add("velocity_x", model.propagation.velocity_x)
      .add("velocity_y", model.propagation.velocity_y)
      .add("spread_along", model.propagation.spread_along)
      .add("spread_across", model.propagation.spread_across)
      .add("sill", model.covariance.sill)
      .add("range", model.covariance.range);
  return record;
}

}  // namespace patina
