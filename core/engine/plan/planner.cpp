#include "core/engine/plan/planner.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/base/text.h"
#include "core/engine/plan/sentences.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/plan/replacement.h"

namespace patina {
namespace {

// A calibrated chance of having failed that is above this calls for an inspection. It is the level
// down to which the alarm of a probable failure stands. An uncalibrated one must be probable.
constexpr double kDoubtful = kProbablyFailed / 2;

// A value above this share of its limit is measured again at once, if no window can be given yet.
constexpr double kNearLimit = 0.9;

// One thing that could be done. The most pressing becomes the plan.
struct Job {
  Action action;
  Time due;
  Kind kind;
  std::string why;
};

// The chance that it had failed by the forecast's own time, which its window takes to be none.
std::optional<double> chance_failed_unseen(const Forecast& forecast) {
  if (forecast.state == State::failed) return 1;
  const Record& details = forecast.details;
  if (const auto chance = details.get<double>("p_limit_reached")) return chance;
  const auto loss = details.get<double>("loss");
  const auto limit = details.get<double>("limit");
  if (!loss || !limit || !forecast.days_ahead) return forecast.p_undetected();
  // What was probably lost in gaps is not in `loss`, and has been added to its uncertainty instead.
  const double unmeasured = details.get<double>("unmeasured_loss").value_or(0);
  const double sd = details.get<double>("loss_sd").value_or(0);
  const double variance = sd * sd - unmeasured * unmeasured;
  const double excess = *loss + unmeasured - *limit;
  if (variance <= 0) return excess >= 0 ? 1 : 0;
  return normal_cdf(excess / std::sqrt(variance));
}

// A part of the basis, with what follows from its window.
struct Prospect {
  Prospect(const PlanBasis::Part& of, Time now, double horizon)
      : part(&of), forecast(of.forecast), p_failed(chance_failed_unseen(*forecast)) {
    if (!forecast->days_ahead || forecast->state == State::failed) return;
    remaining = plan::FailureCurve::through(*forecast->days_ahead, horizon);
    const double since = remaining ? remaining->chance_by(to_days(forecast->age_at(now))) : 0;
    p_failed = 1 - (1 - p_failed.value_or(0)) * (1 - since);
  }

  const PlanBasis::Part* part;
  const Forecast* forecast;
  std::optional<double> p_failed;               // By the plan's time.
  std::optional<plan::FailureCurve> remaining;  // In days from the forecast's time.
};

class Planner {
 public:
  Planner(const PanelContext& context, const PlanSettings& settings, Duration notice,
          const PlanBasis& basis)
      : basis_(basis),
        horizon_(std::min(to_days(context.forecast.horizon), to_days(kLatestTime - basis.as_of))),
        notice_(to_days(std::max(notice, kDay))),
        interval_(settings.inspection_interval),
        plan_{.platform = context.entry.platform,
              .panel = context.entry.panel,
              .as_of = basis.as_of,
              .cost_ratio = context.entry.cost_ratio.value_or(settings.cost_ratio),
              .coating = context.entry.coating,
              .location = context.entry.location,
              .asset = context.entry.asset} {
    prospects_.reserve(basis.parts.size());
    for (const PlanBasis::Part& part : basis.parts) {
      prospects_.emplace_back(part, basis.as_of, to_days(context.forecast.horizon));
    }
  }

  Plan make() && {
    find_chance_failed();
    for (const Prospect& prospect : prospects_) {
      consider_state(*prospect.forecast);
      consider_window(prospect);
      consider_detection(prospect);
      consider_too_few_measurements(prospect);
    }
    consider_doubt();
    consider_blisters();
    consider_sensor();
    if (jobs_.empty()) {
      explain_no_action();
    } else {
      choose_job();
    }
    // The first failure of a panel that has failed is no longer a forecast.
    if (plan_.action == Action::repair) return std::move(plan_);
    find_window();
    plan_.unlike_fleet = std::ranges::any_of(
        prospects_, [](const Prospect& one) { return one.forecast->unlike_fleet; });
    if (plan_.unlike_fleet) plan_.why += ' ' + sentences::unlike_fleet();
    return std::move(plan_);
  }

 private:
  void add(Action action, Time due, Kind kind, std::string why) {
    jobs_.push_back({action, start_of_day(due), kind, std::move(why)});
  }

  // Its reason is given before that of any inspection that was added earlier.
  void add_urgent_inspection(Time due, Kind kind, std::string why) {
    add(Action::inspect, due, kind, std::move(why));
    std::rotate(jobs_.begin(), jobs_.end() - 1, jobs_.end());
  }

  // Independent risks give the highest chance that shared weather allows.
  void find_chance_failed() {
    for (const Prospect& prospect : prospects_) {
      if (!prospect.p_failed) continue;
      plan_.p_failed = 1 - (1 - plan_.p_failed.value_or(0)) * (1 - *prospect.p_failed);
    }
    if (plan_.p_failed) plan_.p_failed = round_to(*plan_.p_failed, 4);
  }

  void consider_state(const Forecast& forecast) {
    const auto inspect = [&](std::string why) {
      add(Action::inspect, forecast.as_of, forecast.kind, std::move(why));
    };
    if (forecast.state == State::failed) {
      add(Action::repair, forecast.failed_by(), forecast.kind, sentences::failed(forecast));
    } else if (forecast.unconfirmed) {
      inspect(sentences::unconfirmed(forecast));
    } else if (forecast.details.get<bool>("thinnest_below_limit") == true) {
      inspect(sentences::thin_at_one_point());
    } else if (forecast.state == State::warning && !forecast.days_ahead) {
      inspect(sentences::warning_without_window(forecast));
    }
  }

  void consider_window(const Prospect& prospect) {
    const Forecast& forecast = *prospect.forecast;
    if (!prospect.remaining || plan_.cost_ratio <= 1) return;
    const double latest = plan::latest_safe_time(*prospect.remaining, plan_.cost_ratio);
    const auto cheapest = forecast.calibrated ? cheapest_time(prospect) : std::nullopt;
    const double days = std::min(latest, cheapest.value_or(kNever));
    if (days >= horizon_) return;

    const Time due = start_of_day(forecast.as_of + from_days(days));
    if (cheapest) {
      add(Action::schedule, due, forecast.kind,
          sentences::scheduled(forecast, due, basis_.as_of, prospect.part->monitored));
    } else if (forecast.calibrated) {
      add(Action::inspect, due, forecast.kind, sentences::too_wide(forecast));
    } else if (!prospect.part->monitored && forecast.kind != Kind::coating) {
      // Only a visit can tell more, and until then nothing would show that the window has passed.
      add(Action::inspect, due, forecast.kind, sentences::measure_again(forecast));
    }
  }

  // In days from the forecast's time. It is negative once the work is overdue.
  std::optional<double> cheapest_time(const Prospect& prospect) const {
    const PlanBasis::Part& part = *prospect.part;
    const double age = std::max(to_days(prospect.forecast->as_of - part.began), 0.0);
    const auto cheapest = plan::cheapest_age(
        part.whole_life ? [&part](double chance) { return part.whole_life->time_at(chance); }
                        : plan::life_at_booking(*prospect.remaining, age, notice_, part.monitored),
        plan_.cost_ratio);
    return cheapest ? std::optional(*cheapest - age) : std::nullopt;
  }

  void consider_detection(const Prospect& prospect) {
    const Forecast& forecast = *prospect.forecast;
    const bool known = forecast.details.get<bool>("known").value_or(true);
    if (!forecast.days_ahead || (known && prospect.part->detectable)) return;
    add(Action::inspect, basis_.seen_sound_at.value_or(prospect.part->began) + interval_,
        forecast.kind,
        known ? sentences::undetectable(interval_) : sentences::not_known(interval_));
  }

  // Without a sensor, no window will ever come unless someone measures the panel again.
  void consider_too_few_measurements(const Prospect& prospect) {
    const Forecast& forecast = *prospect.forecast;
    const Record& details = forecast.details;
    const auto limit = details.get<double>("limit");
    if (!limit || prospect.part->monitored || forecast.state != State::learning) return;
    const bool near_limit = std::ranges::any_of(
        std::array{"value", "loss", "peak"},
        [&](auto name) { return details.get<double>(name) >= kNearLimit * *limit; });
    add(Action::inspect, forecast.as_of + (near_limit ? Duration() : interval_), forecast.kind,
        sentences::too_few_measurements(forecast));
  }

  void consider_doubt() {
    if (!plan_.p_failed) return;
    const auto weight = [](const Prospect& one) {
      return one.p_failed.value_or(0) / (one.forecast->calibrated ? kDoubtful : kProbablyFailed);
    };
    const Prospect& worst = *std::ranges::max_element(prospects_, {}, weight);
    if (weight(worst) <= 1 && *plan_.p_failed <= kProbablyFailed) return;
    add_urgent_inspection(basis_.as_of, worst.forecast->kind,
                          sentences::may_have_failed(*worst.forecast, worst.p_failed.value_or(0)));
  }

  void consider_blisters() {
    if (!basis_.unused_blisters) return;
    const auto& [since, kind, sentence] = *basis_.unused_blisters;
    add_urgent_inspection(since, kind, sentence);
  }

  void consider_sensor() {
    if (!basis_.fault) return;
    const auto& [since, kind, sentence] = *basis_.fault;
    add(Action::inspect, basis_.seen_sound_at > since ? *basis_.seen_sound_at + interval_ : since,
        kind, sentence + " Check the sensor and the panel.");
  }

  // A repair comes first, then an inspection that has fallen due, and then whatever is due soonest.
  void choose_job() {
    const Job& chosen = *std::ranges::min_element(jobs_, {}, [this](const Job& job) {
      const bool pressing = job.action == Action::inspect && job.due <= basis_.as_of;
      return std::tuple(job.action != Action::repair, !pressing, pressing ? Time() : job.due);
    });
    plan_.action = chosen.action;
    plan_.due = chosen.due;
    plan_.kind = chosen.kind;
    plan_.why = chosen.why;
    if (chosen.action == Action::repair) {
      plan_.calibrated = true;
      return;
    }

    // An inspection neither hides planned work, nor makes the panel less overdue.
    const Job* work = nullptr;
    for (const Job& job : jobs_) {
      plan_.due = std::min(*plan_.due, job.due);
      if (job.action == Action::schedule && (work == nullptr || job.due < work->due)) work = &job;
    }
    if (work != nullptr && chosen.action == Action::inspect) {
      const auto other_kind = work->kind == chosen.kind ? std::nullopt : std::optional(work->kind);
      plan_.why += ' ' + sentences::work_due(work->due, basis_.as_of, other_kind);
    }
    if (chosen.action != Action::schedule) return;
    for (const Prospect& other : prospects_) {
      const auto opens = other.forecast->quantile(0);
      if (!other.forecast->calibrated && opens && opens < plan_.due)
        plan_.why += ' ' + sentences::uncalibrated(*other.forecast);
    }
  }

  // The forecast that comes nearest to calling for work says why it does not.
  void explain_no_action() {
    const Prospect& nearest = *std::ranges::min_element(prospects_, {}, [](const Prospect& one) {
      const Forecast& forecast = *one.forecast;
      return std::tuple(!one.remaining, forecast.state != State::learning, !forecast.days_ahead);
    });
    plan_.why = sentences::nothing_to_do(*nearest.forecast, plan_.cost_ratio);
  }

  void find_window() {
    std::vector<plan::Risk> risks;
    bool any = false;
    bool calibrated = true;
    for (const Prospect& prospect : prospects_) {
      const Forecast& forecast = *prospect.forecast;
      if (!forecast.days_ahead) continue;
      any = true;
      calibrated = calibrated && forecast.calibrated;
      for (std::size_t level = 0; level < plan_.window.size(); ++level)
        bring_forward(level, forecast.quantile(level));
      if (prospect.remaining)
        risks.push_back({&*prospect.remaining, to_days(forecast.as_of - basis_.as_of)});
    }
    plan_.calibrated = any && calibrated;
    if (risks.size() < 2) return;
    const Forecast together{.as_of = basis_.as_of, .days_ahead = plan::first_failure(risks)};
    for (std::size_t level = 0; level < plan_.window.size(); ++level) {
      if (together.days_ahead->quantiles[level] < horizon_)
        bring_forward(level, together.quantile(level));
    }
  }

  void bring_forward(std::size_t level, std::optional<Time> time) {
    std::optional<Time>& quantile = plan_.window[level];
    if (time && (!quantile || time < quantile)) quantile = time;
  }

  const PlanBasis& basis_;
  const double horizon_;  // This and the notice are in days.
  const double notice_;
  const Duration interval_;
  std::vector<Prospect> prospects_;
  std::vector<Job> jobs_;
  Plan plan_;
};

}  // namespace

Plan make_plan(const PanelContext& context, const PlanSettings& settings, Duration notice,
               const PlanBasis& basis) {
  return Planner(context, settings, notice, basis).make();
}

}  // namespace patina
