#include "core/engine/platform.h"

#include <algorithm>
#include <map>

#include "core/base/archive.h"
#include "core/domain/reconciler.h"
#include "core/engine/inspection_log.h"
#include "core/engine/observer.h"
#include "core/engine/panel.h"
#include "core/engine/panel_plan.h"

namespace patina {
namespace {

// Raise it with any change to what a fold computes or stores: older snapshots are then rebuilt.
constexpr std::uint32_t kSnapshotVersion = 2;

}  // namespace

class Platform::Fold {
 public:
  using Panels = std::map<std::string, Panel>;

  Fold(std::string platform_name, std::shared_ptr<const Setup> platform_setup)
      : name(std::move(platform_name)), setup(std::move(platform_setup)) {}

  template <class Archive>
  void serialize(Archive& archive) {
    archive(reconciler, observer, panels, without_readings, climate, inspections, time);
  }

  const ValueScreen& sensors() const { return observer.screen().values(); }
  LastHeard last_heard(const std::string& panel) const {
    return {sensors().last_reading(), sensors().last_current(panel)};
  }
  // Free corrosion that is left out is unmeasured time for the metal loss that it drives.
  LastHeard last_heard(const std::string& panel, Kind kind) const {
    LastHeard heard = last_heard(panel);
    if (!heard.current && kind == Kind::metal_loss)
      heard.current = sensors().left_out_at({panel, true});
    return heard;
  }
  ScreenOptions screen_options() const {
    return screen_options_of(setup->settings.extraction, setup->settings.forecast.max_gap);
  }

  // The open slice of free corrosion, if that is what drives this forecast.
  std::optional<FreeCorrosion> driving_free_corrosion(const std::string& panel, Kind kind) const {
    const auto free = kind == Kind::metal_loss ? observer.open_free(panel) : std::nullopt;
    return free && !observer.open_exposure(panel) && panels.at(panel).charges.galvanic.empty()
               ? free
               : std::nullopt;
  }

  CurrentId driver_of(const std::string& panel) const {
    return {panel, !sensors().last_current(panel)};
  }

  // `left_out` coulombs are taken off the charge that has not been observed yet.
  std::optional<Forecast> forecast(const Panel& state, Kind kind, double left_out) const {
    const std::string& panel = state.context.entry.panel;
    const auto take_off = [left_out](double& charge) { charge -= std::min(left_out, charge); };
    std::optional<Panel> up_to_date;
    if (auto free = driving_free_corrosion(panel, kind)) {
      take_off(free->charge_c);
      up_to_date.emplace(state).observe(*setup, {free->to, panel, *free});
    }
    auto open = observer.open_exposure(panel);
    if (open) take_off(open->charge_c);
    return (up_to_date ? *up_to_date : state).forecast(*setup, kind, last_heard(panel, kind), open);
  }

  // A burst that may yet turn out to be a step in scale does not fail a panel alone.
  void await_rest(const Panel& state, Forecast& failed) const {
    const double charge = sensors().unconfirmed_charge(driver_of(failed.panel));
    auto without = charge > 0 ? forecast(state, failed.kind, charge) : std::nullopt;
    if (!without || without->state == State::failed) return;
    failed = std::move(*without);
    failed.warn_of_unconfirmed_value();
    failed.add_reason(
        "The current is far higher than ever before. If that is real, the limit has been reached. "
        "This is decided when the current returns to its normal level.");
  }

  // The faults of the current that a panel's forecasts rest on. It is empty if there is no current.
  std::optional<std::vector<SensorFault>> faults_of_current(const std::string& panel) const {
    const bool galvanic = sensors().last_current(panel).has_value();
    if (!galvanic && !observer.open_free(panel) && panels.at(panel).charges.free.empty())
      return std::nullopt;
    std::vector<SensorFault> faults;
    sensors().report(screen_options(), panel, faults);
    const Channel& driver = galvanic ? kZraChannel : kFreeCorrosionChannel;
    std::erase_if(faults, [&driver](const auto& fault) { return fault.channel != driver.name; });
    return faults;
  }

  // Adds to the reason what is wrong with the readings that a forecast rests on.
  void name_faults(Forecast& forecast) const {
    const std::string& panel = forecast.panel;
    auto faults = faults_of_current(panel);
    if (!faults) return;
    observer.screen().report(screen_options(), *faults);
    for (const SensorFault& fault : *faults) {
      if (fault.affects(panel)) forecast.add_reason(fault.sentence);
    }
    // If the current is true after all, the limit may be near or past.
    if (forecast.details.find("limit") != nullptr && sensors().is_too_high(driver_of(panel))) {
      forecast.warn_of_unconfirmed_value();
    }
  }

  // Whether nothing but inspections says that this panel exists.
  bool is_only_inspected(const std::string& panel) const {
    if (!inspections.has(panel) || sensors().last_current(panel) || observer.open_free(panel))
      return false;
    const auto is_measured = [&](Kind kind) {
      return kind != Kind::coating && panels.at(panel).as_of(kind, {});
    };
    const auto lists_it = [&](const PanelEntry& entry) {
      return entry.platform == name && entry.panel == panel;
    };
    return std::ranges::none_of(kKinds, is_measured) &&
           std::ranges::none_of(setup->panels, lists_it);
  }

  SensorFault unknown_name(const std::string& panel) const {
    return {
        .channel = std::string(type_name_of(Inspection())),
        .panel = panel,
        .fault = "unknown_name",
        .standing = true,
        .sentence = fmt::format(
            "Only inspections have come for panel {} of {}, so one of these names may be misspelt.",
            panel, name)};
  }

  const std::string name;
  const std::shared_ptr<const Setup> setup;
  const InputSink apply = [this](const Input& input) { take(input); };
  Watcher watcher;
  InputSink input_watcher;
  std::vector<std::string> retired;

  Reconciler reconciler;
  Observer observer;
  Panels panels;
  // The panels as they would be had no reading come. It is kept only while the first readings may
  // turn out to be stranded.
  std::optional<Panels> without_readings;
  MonthlySums<ClimateSums> climate;
  InspectionLog inspections;
  std::optional<Time> time;

 private:
  void take(const Input& input) {
    const EngineSettings& settings = setup->settings;
    time = time_of(input);
    const ReadingScreen& screen = observer.screen();
    if (!screen.may_start_over()) {
      without_readings.reset();
    } else if (!without_readings && std::holds_alternative<Reading>(input)) {
      without_readings = panels;
    }

    observed_.clear();
    const bool started_over =
        observer.add(settings.extraction, settings.forecast.max_gap, input, observed_);
    if (started_over) {
      panels = without_readings.value_or(Panels());
      climate = {};
    }
    if (started_over || sensors().sensor_count() != sensor_count_) {
      for (const std::string& panel : sensors().panels()) panel_named(panels, panel);
      sensor_count_ = sensors().sensor_count();
    }
    for (const Observation& observation : observed_) {
      if (const auto* slice = std::get_if<Climate>(&observation.what)) {
        climate.add(slice->from, slice->to, slice->sums);
      } else {
        panel_named(panels, observation.panel).observe(*setup, observation);
      }
      if (watcher) watcher(observation);
    }
    if (!panel_of(input).empty()) take_measurement(std::string(panel_of(input)), input);
  }

  void take_measurement(const std::string& panel, const Input& input) {
    const bool trusted = !setup->settings.extraction.screening.enabled ||
                         observer.screen().rulings().on(type_name_of(input), panel, *time) ==
                             Ruling::Decision::trusted;
    panel_named(panels, panel).take(*setup, input, trusted);
    if (without_readings) panel_named(*without_readings, panel).take(*setup, input, trusted);
  }

  Panel& panel_named(Panels& all, const std::string& panel) const {
    const auto [entry, is_new] = all.try_emplace(panel);
    if (is_new) entry->second.set_context(setup->context(name, panel));
    return entry->second;
  }

  std::size_t sensor_count_ = 0;  // So many sensors are known to have their panels.
  std::vector<Observation> observed_;
};

Platform::Platform(std::string name, std::shared_ptr<const Setup> setup)
    : fold_(std::make_unique<Fold>(std::move(name), std::move(setup))) {}
Platform::Platform(Platform&&) noexcept = default;
Platform& Platform::operator=(Platform&&) noexcept = default;
Platform::~Platform() = default;

void Platform::add(const Input& input) {
  if (fold_->input_watcher) {
    fold_->reconciler.finish_before(time_of(input), fold_->apply);
    fold_->input_watcher(input);
  }
  if (const auto* inspection = std::get_if<Inspection>(&input)) fold_->inspections.add(*inspection);
  fold_->reconciler.add(input, fold_->apply);
}

void Platform::settle() {
  fold_->reconciler.finish(fold_->apply);
}

void Platform::watch(Watcher watcher) {
  fold_->watcher = std::move(watcher);
}

void Platform::watch_inputs(InputSink watcher) {
  fold_->input_watcher = std::move(watcher);
}

void Platform::set_retired(std::vector<std::string> panels) {
  fold_->retired = std::move(panels);
}

bool Platform::is_retired(const std::string& panel) const {
  return std::ranges::count(fold_->retired, panel) > 0;
}

const std::string& Platform::name() const {
  return fold_->name;
}

std::uint64_t Platform::fingerprint() const {
  return fold_->setup->fingerprint(fold_->name);
}

std::optional<Time> Platform::time() const {
  return fold_->time;
}

std::vector<std::string> Platform::panel_names() const {
  std::vector<std::string> names;
  names.reserve(fold_->panels.size());
  for (const auto& [name, panel] : fold_->panels) names.push_back(name);
  return names;
}

const Panel* Platform::panel(const std::string& name) const {
  const auto entry = fold_->panels.find(name);
  return entry == fold_->panels.end() ? nullptr : &entry->second;
}

std::optional<Exposure> Platform::open_exposure(const std::string& panel) const {
  return fold_->observer.open_exposure(panel);
}

std::optional<Forecast> Platform::forecast(const std::string& panel, Kind kind) const {
  const Panel* state = this->panel(panel);
  if (state == nullptr || is_retired(panel)) return std::nullopt;
  auto forecast = fold_->forecast(*state, kind, 0);
  if (!forecast) return std::nullopt;
  if (kind == Kind::metal_loss && forecast->state == State::failed) {
    fold_->await_rest(*state, *forecast);
  }
  if (follows_readings(kind)) fold_->name_faults(*forecast);
  return with_urgency(std::move(*forecast));
}

// Readings after a long gap may be true. Erring on the safe side, they age a measurement at once.
Duration Platform::age_of(const Forecast& forecast) const {
  return forecast.age_at(follows_readings(forecast.kind) ? fold_->sensors().last_reading()
                                                         : arrivals().newest);
}

Forecast Platform::with_urgency(Forecast forecast) const {
  const Duration lead_time = fold_->setup->settings.lead_time + age_of(forecast);
  if (forecast.state == State::ok && forecast.opens_within(lead_time))
    forecast.state = State::warning;
  return forecast;
}

std::optional<Time> Platform::as_of(const std::string& panel, Kind kind) const {
  const Panel* state = this->panel(panel);
  if (state == nullptr || is_retired(panel)) return std::nullopt;
  const std::optional<Time> time = state->as_of(kind, fold_->last_heard(panel, kind));
  const auto free = fold_->driving_free_corrosion(panel, kind);
  return free ? std::max(time, {free->to}) : time;
}

std::vector<Forecast> Platform::forecasts() const {
  std::vector<Forecast> all;
  for (const auto& [name, panel] : fold_->panels) {
    for (const Kind kind : kKinds) {
      if (auto one = forecast(name, kind)) all.push_back(std::move(*one));
    }
  }
  return all;
}

std::vector<Plan> Platform::plans(std::span<const Forecast> forecasts) const {
  std::vector<Plan> all;
  while (!forecasts.empty()) {
    const std::string& panel = forecasts.front().panel;
    const std::span<const Forecast> own =
        std::ranges::equal_range(forecasts, panel, {}, &Forecast::panel);
    forecasts = forecasts.subspan(own.size());

    Time now = kEarliestTime;
    for (const Forecast& one : own) now = std::max(now, one.as_of + age_of(one));
    const PanelReadings readings{fold_->last_heard(panel), open_exposure(panel),
                                 fold_->faults_of_current(panel)};
    all.push_back(plan_of(*fold_->setup, fold_->panels.at(panel), own, readings, now));
    all.back().complete = std::ranges::count_if(kKinds, [&](Kind kind) {
                            return as_of(panel, kind).has_value();
                          }) == std::ssize(own);
  }
  return all;
}

std::function<std::optional<Forecast>()> Platform::deferred_forecast(const std::string& panel,
                                                                     Kind kind) const {
  return
      [copy = fold_->panels.at(panel), setup = fold_->setup, kind, last = fold_->last_heard(panel),
       open = open_exposure(panel)] { return copy.forecast(*setup, kind, last, open); };
}

std::vector<Inspection> Platform::inspections() const {
  return fold_->inspections.all();
}

std::vector<SensorFault> Platform::faults() const {
  std::vector<SensorFault> all;
  fold_->observer.screen().report(fold_->screen_options(), all);
  for (const auto& [name, panel] : fold_->panels) {
    if (is_retired(name)) continue;
    fold_->sensors().report(fold_->screen_options(), name, all);
    for (const Kind kind : kKinds) panel.report_faults(kind, all);
    if (fold_->is_only_inspected(name)) all.push_back(fold_->unknown_name(name));
  }
  return all;
}

PlatformStatus Platform::status() const {
  PlatformStatus status{.platform = fold_->name,
                        .last_reading = fold_->sensors().last_reading(),
                        .conflicts = fold_->reconciler.conflicts()};
  std::vector<SensorFault> all = faults();
  const Time now = status.last_reading.value_or(fold_->time.value_or(Time()));
  status.past_faults = std::ranges::stable_partition(all, [now](const auto& one) {
                         return one.is_recent(now);
                       }).size();
  for (SensorFault& fault : all) status.faults.push_back(std::move(fault.sentence));
  return status;
}

Platform::Arrivals Platform::arrivals() const {
  const ReadingScreen& screen = fold_->observer.screen();
  return {screen.readings(), screen.newest_reading()};
}

SiteExposure Platform::exposure() const {
  const Observer& open = fold_->observer;
  SiteExposure site{fold_->name, fold_->climate};
  if (const auto slice = open.open_climate()) site.climate.add(slice->from, slice->to, slice->sums);
  const MetalLossSettings& settings = fold_->setup->settings.metal_loss;
  for (const auto& [name, panel] : fold_->panels) {
    PanelCharges charges = panel.charges;
    if (const auto slice = open_exposure(name)) charges.add(*slice);
    if (const auto slice = open.open_free(name)) charges.add(*slice);
    const bool galvanic = !charges.galvanic.empty();
    if (is_retired(name) || (!galvanic && charges.free.empty())) continue;
    const PanelEntry& entry = panel.context.entry;
    site.panels.push_back({entry, std::move(charges), galvanic_factor(entry, settings),
                           free_factor(entry, settings, galvanic)});
  }
  return site;
}

Reading Platform::newest_values() const {
  Reading newest = fold_->sensors().newest_values(fold_->screen_options());
  erase_values(newest, [this](const Channel& /*channel*/, std::string_view panel,
                              double /*value*/) { return is_retired(std::string(panel)); });
  return newest;
}

std::optional<std::string> Platform::snapshot() const {
  if (fold_->observer.inside_summary()) return std::nullopt;
  ArchiveWriter archive;
  archive(kSnapshotVersion, *fold_);
  return archive.take();
}

void Platform::restore(std::string_view snapshot) {
  ArchiveReader archive(snapshot);
  std::uint32_t version = 0;
  archive(version);
  if (version != kSnapshotVersion) throw Error("the snapshot is of version {}", version);

  auto restored = std::make_unique<Fold>(fold_->name, fold_->setup);
  archive(*restored);
  if (!archive.at_end()) throw Error("the snapshot has bytes left over");
  const auto give_contexts = [this](Fold::Panels& panels) {
    for (auto& [name, panel] : panels) panel.set_context(fold_->setup->context(fold_->name, name));
  };
  give_contexts(restored->panels);
  if (restored->without_readings) give_contexts(*restored->without_readings);
  restored->watcher = std::move(fold_->watcher);
  restored->input_watcher = std::move(fold_->input_watcher);
  restored->retired = std::move(fold_->retired);
  fold_ = std::move(restored);
}

}  // namespace patina
