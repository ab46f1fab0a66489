#include "core/runtime/live_platform.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/base/text.h"
#include "core/engine/panel.h"
#include "core/runtime/alarms.h"
#include "core/runtime/clock.h"
#include "core/runtime/retention.h"
#include "core/store/corrections.h"
#include "core/store/inputs.h"

namespace patina {
namespace {

// Inputs this late are history being sent in. Retention would refuse the rest of it, so it waits.
constexpr Duration kBackfillReach = kDay;
constexpr Duration kBackfillPause = kHour;

IncrementalFold start_fold(const std::string& name, const std::shared_ptr<const Config>& config) {
  return {name, std::shared_ptr<const Setup>(config, &config->setup)};
}

using AlarmKey = std::pair<std::string, std::string>;  // Panel and kind.

constexpr std::string_view kFitFailed =
    "The fit failed, so there is no window until more data comes: ";

// If the fit throws, a notice of that takes the forecast's place, so that no old window stays up.
std::optional<Forecast> run_fit(const std::function<std::optional<Forecast>()>& fit,
                                Forecast blank) {
  try {
    return fit();
  } catch (const std::exception& error) {
    blank.reason = std::string(kFitFailed) + printable(error.what(), 200);
    return blank;
  }
}

bool is_fit_failure(const Forecast& forecast) {
  return forecast.reason.starts_with(kFitFailed);
}

}  // namespace

LivePlatform::LivePlatform(std::string name, std::shared_ptr<const Config> config,
                           const Services& services)
    : name_(std::move(name)),
      services_(services),
      config_(std::move(config)),
      fold_(start_fold(name_, config_)) {}

void LivePlatform::reconfigure(std::shared_ptr<const Config> config) {
  config_ = std::move(config);
  fold_ = start_fold(name_, config_);
}

std::shared_ptr<const PlatformView> LivePlatform::advance(Time now) {
  if (!fold_.advance(services_.store, services_.reader)) return nullptr;

  auto view = std::make_shared<PlatformView>();
  view->retired = corrected_ && (store::is_retired(services_.reader, name_, "") ||
                                 store::is_empty(services_.reader, fold_.row()));
  view->status = fold_.platform().status();
  const bool fresh_reading = note_arrivals(now);
  last_reading_ = view->status.last_reading;
  view->status.stale = is_stale(now);
  // Readings after a long outage wait to be believed, but the clock shows that they have come.
  if (is_set(now) && !view->status.stale) view->status.last_reading = arrivals_.newest;
  view->status.set_aside = fold_.row().set_aside;

  // A reading from the future, taken while the clock was unset, makes every true one late.
  const Duration ahead =
      is_set(now) ? std::max(arrivals_.newest.value_or(now), now) - now : Duration();
  if (fold_.rewound_by() - ahead > kBackfillReach) keep_all_until(now + kBackfillPause);
  if (ahead > config_->clock.max_ahead) {
    view->status.faults.insert(view->status.faults.begin(),
                               fmt::format("The newest reading is dated {}, in the future: "
                                           "withdraw it with `patina void`, or set the "
                                           "gateway's clock.",
                                           format_time(*arrivals_.newest)));
  }

  add_forecasts(*view);
  view->exposure = fold_.platform().exposure();
  view->newest_values = fold_.platform().newest_values();
  view->inspections = fold_.platform().inspections();
  settle_alarms(*view, now, fresh_reading);
  view->plans = fold_.platform().plans(view->forecasts);
  viewed_ = true;
  stale_and_unheard_ = {is_stale(now), is_unheard(now)};
  return view;
}

// A reading that is dated ahead of the clock shows only that the platform was alive when it came.
// Behind such a reading, any new one is fresh, though it is not the newest.
bool LivePlatform::note_arrivals(Time now) {
  const Platform::Arrivals before = std::exchange(arrivals_, fold_.platform().arrivals());
  const bool ahead = is_set(now) && arrivals_.newest > now;
  const bool fresh =
      viewed_ && (arrivals_.newest > before.newest || (ahead && arrivals_.count > before.count));
  if (fresh) heard_at_ = now;
  if (!ahead) {
    if (arrivals_.newest != before.newest) alive_at_ = arrivals_.newest;
  } else if (fresh) {
    alive_at_ = now;
  } else if (!alive_at_ || alive_at_ > now) {
    alive_at_ = store::last_reading_before(services_.reader, fold_.row(), now).value_or(now);
  }
  return fresh;
}

bool LivePlatform::outdated_at(Time now) const {
  if (retention_waits_ && now >= keep_all_until_) return true;
  return viewed_ && stale_and_unheard_ != std::pair(is_stale(now), is_unheard(now));
}

bool LivePlatform::run_retention(Time now) {
  retention_waits_ = (config_->store.keep || config_->store.max_mb) && now < keep_all_until_;
  return last_reading_ && !retention_waits_ &&
         apply_retention(services_.store, services_.reader, *config_, name_,
                         std::min(*last_reading_, now));
}

bool LivePlatform::is_stale(Time now) const {
  using enum Presence::State;
  if (presence_.state == dead && arrivals_.newest <= presence_.last_reading) return true;
  // A publisher that reports only changes may be quiet, but not for longer than a working sensor.
  const Duration quiet = presence_.state == holding
                             ? config_->setup.settings.extraction.screening.stuck_after
                             : Duration();
  return is_set(now) && alive_at_ && now - *alive_at_ > std::max(config_->silent_after, quiet);
}

void LivePlatform::add_forecasts(PlatformView& view) {
  const Platform& platform = fold_.platform();
  std::vector<std::string> names = fold_.row().panels;
  std::ranges::sort(names);
  for (const std::string& name : names) {
    for (const Kind kind : kKinds) {
      if (!platform.as_of(name, kind)) {
        if (corrected_ || ever_forecast_.contains({name, kind}))
          view.withdrawn.emplace_back(name, kind);
        // The forecast's entry stays, since work under way refers to it.
        if (const auto old = deferred_.find({name, kind}); old != deferred_.end()) {
          old->second = {.running = old->second.running};
        }
      } else if (auto forecast = follows_readings(kind) ? immediate_forecast({name, kind})
                                                        : deferred_forecast({name, kind})) {
        ever_forecast_.emplace(name, kind);
        view.forecasts.push_back(std::move(*forecast));
      } else {
        view.complete = false;
      }
    }
  }
}

Forecast LivePlatform::blank_forecast(const Slot& slot) const {
  const auto& [panel, kind] = slot;
  return {.platform = name_,
          .panel = panel,
          .kind = kind,
          .as_of = fold_.platform().as_of(panel, kind).value(),
          .model = config_->setup.model.id};
}

std::optional<Forecast> LivePlatform::immediate_forecast(const Slot& slot) {
  auto forecast = run_fit([&] { return fold_.platform().forecast(slot.first, slot.second); },
                          blank_forecast(slot));
  if (forecast && is_fit_failure(*forecast)) services_.on_fit_failure(*forecast);
  return forecast;
}

// Gives the last one computed, and has a new one made if that is out of date.
std::optional<Forecast> LivePlatform::deferred_forecast(const Slot& slot) {
  const auto& [panel, kind] = slot;
  const Platform& platform = fold_.platform();
  const std::uint64_t digest = mix_seed(fold_.fingerprint(), platform.panel(panel)->digest(kind));
  Deferred& deferred = deferred_[slot];
  if (deferred.digest != digest && !deferred.running) {
    deferred.running = true;
    services_.defer(
        kind,
        std::bind_front(run_fit, platform.deferred_forecast(panel, kind), blank_forecast(slot)),
        [this, &deferred, digest](std::optional<Forecast> forecast) {
          if (forecast && is_fit_failure(*forecast)) services_.on_fit_failure(*forecast);
          deferred = {.digest = digest, .forecast = std::move(forecast)};
          services_.wake(name_);
        });
  }
  if (!deferred.forecast) return std::nullopt;
  return platform.with_urgency(*deferred.forecast);
}

std::optional<Alarm> LivePlatform::alarm_of(Forecast& forecast,
                                            std::optional<Alarm> standing) const {
  // A failed fit is no sign that the panel has got better.
  if (is_fit_failure(forecast)) {
    if (standing)
      forecast.state = standing->severity == Severity::critical ? State::failed : State::warning;
    return standing;
  }
  const auto alarm_after = [&](const std::optional<Alarm>& before) {
    return alarm_for(forecast, before, config_->setup.settings.lead_time,
                     fold_.platform().age_of(forecast));
  };
  if (standing) {
    const auto recoated = fold_.platform().panel(forecast.panel)->coating.life_started();
    const bool outlived = forecast.kind == Kind::coating && recoated >= standing->time;
    // An alarm is dated by an input. If that has been voided, the alarm is raised afresh.
    if (outlived ||
        (corrected_ && store::any_voided_at(services_.reader, fold_.row(), standing->time))) {
      // Another input of that time may raise the same alarm, which then keeps its acknowledgement.
      auto fresh = alarm_after(std::nullopt);
      if (fresh && fresh->time == standing->time && fresh->cause == standing->cause)
        fresh->acknowledged = standing->acknowledged;
      return fresh;
    }
  }
  return alarm_after(standing);
}

void LivePlatform::settle_alarms(PlatformView& view, Time now, bool fresh_reading) {
  std::map<AlarmKey, std::optional<Alarm>> standing;
  for (const auto& [alarm, stands] : store::stored_alarms(services_.reader, name_)) {
    if (stands) standing[{alarm.panel, alarm.kind}] = alarm;
  }

  // An alarm whose forecast is still being computed stays as it is. One that has none any more
  // goes.
  auto wanted = standing;
  for (auto& [key, alarm] : wanted) {
    const auto is_forecast = [&, &slot = key](Kind kind) {
      return name_of(kind) == slot.second && fold_.platform().as_of(slot.first, kind);
    };
    if (!key.first.empty() && std::ranges::none_of(kKinds, is_forecast)) alarm.reset();
  }
  for (Forecast& forecast : view.forecasts) {
    auto& alarm = wanted[{forecast.panel, std::string(name_of(forecast.kind))}];
    alarm = alarm_of(forecast, alarm);
  }

  // A platform that is catching up, oldest first, is stale, but not silent.
  auto& silence = wanted[{"", "silent"}];
  if (view.retired || fresh_reading || (is_set(now) && !view.status.stale)) {
    silence.reset();
  } else if (!silence && view.status.stale && arrivals_.newest && is_unheard(now)) {
    silence = silence_alarm(name_, *arrivals_.newest, now);
  }

  std::vector<store::AlarmState> changes;
  for (const auto& [key, alarm] : wanted) {
    if (alarm) view.alarms.push_back(*alarm);
    if (alarm != standing[key])
      changes.push_back({alarm ? *alarm : *standing[key], alarm.has_value()});
  }
  if (changes.empty()) return;
  // Someone may have acknowledged an alarm meanwhile. That brings another turn, which settles it.
  services_.store.write(store::Store::Sync::later, [&](store::Connection& db) {
    for (const auto& change : changes) {
      store::replace_alarm(db, standing.at({change.alarm.panel, change.alarm.kind}), change);
    }
  });
}

}  // namespace patina
