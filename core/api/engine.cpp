#include <algorithm>
#include <span>

#include <patina/patina.h>

#include "core/base/error.h"
#include "core/base/version.h"
#include "core/config/load.h"
#include "core/engine/platform.h"
#include "core/formats/payloads/collector.h"
#include "core/formats/payloads/encode.h"

namespace patina::api {
namespace {

// One platform's inputs, and a fold that catches up with them when it is asked for.
class History {
 public:
  History(const std::string& name, std::shared_ptr<const Setup> setup)
      : setup_(std::move(setup)), fold_(name, setup_) {}

  void add(Input input) { inputs_.push_back(std::move(input)); }

  const Platform& fold() {
    const auto is_late = [this](const Input& input) { return time_of(input) <= fold_.time(); };
    if (std::ranges::any_of(unfolded(), is_late)) {
      fold_ = Platform(fold_.name(), setup_);
      folded_ = 0;
    }
    std::ranges::stable_sort(unfolded(), {}, time_of);
    for (const Input& input : unfolded()) fold_.add(input);
    fold_.settle();
    folded_ = inputs_.size();
    return fold_;
  }

 private:
  std::span<Input> unfolded() { return std::span(inputs_).subspan(folded_); }

  std::shared_ptr<const Setup> setup_;
  Platform fold_;
  std::vector<Input> inputs_;
  std::size_t folded_ = 0;
};

Config configure(const Options& options) {
  try {
    return load_config({.file = options.config_file,
                        .overrides = options.settings,
                        .model = options.model_file,
                        .panels = options.panels_file});
  } catch (const patina::Error& error) {
    throw Error(error.what());
  }
}

Forecast to_public(const patina::Forecast& forecast) {
  const Record record = to_record(forecast);
  return {.platform = forecast.platform,
          .panel = forecast.panel,
          .kind = std::string(name_of(forecast.kind)),
          .as_of = forecast.as_of,
          .state = std::string(name_of(forecast.state)),
          .p05 = record.get<Time>("p05"),
          .p25 = record.get<Time>("p25"),
          .p50 = record.get<Time>("p50"),
          .p75 = record.get<Time>("p75"),
          .p95 = record.get<Time>("p95"),
          .p_beyond_horizon = record.get<double>("p_beyond_horizon"),
          .days_left = record.get<double>("days_left"),
          .model = forecast.model,
          .calibrated = forecast.calibrated,
          .reason = forecast.reason,
          .json = to_json(record)};
}

Plan to_public_plan(const patina::Plan& plan) {
  const auto& [p05, p25, p50, p75, p95] = plan.window;
  return {.platform = plan.platform,
          .panel = plan.panel,
          .as_of = plan.as_of,
          .action = std::string(name_of(plan.action)),
          .due = plan.due,
          .kind = std::string(plan.kind ? name_of(*plan.kind) : ""),
          .p_failed = plan.p_failed,
          .p05 = p05,
          .p25 = p25,
          .p50 = p50,
          .p75 = p75,
          .p95 = p95,
          .why = plan.why,
          .json = to_json(to_record(plan))};
}

}  // namespace

class Engine::Impl {
 public:
  explicit Impl(const Options& options) : config(configure(options)), decoder(config.decoder) {}

  Intake keep(Decoded decoded) {
    Intake intake{.rejected = decoded.rejected};
    for (const Reject& reject : decoded.rejects) intake.reasons.push_back(reject.message());
    for (AddressedInput& one : decoded.inputs) {
      if (time_of(one.input) >= config.clock.earliest) {
        platforms.try_emplace(one.platform, one.platform, setup)
            .first->second.add(std::move(one.input));
        ++intake.kept;
      } else {
        const bool is_first_too_old = intake.rejected++ == decoded.rejected;
        if (!is_first_too_old) continue;
        intake.reasons.push_back(fmt::format("{}: time: {} is before clock.earliest", one.platform,
                                             format_time(time_of(one.input))));
      }
    }
    return intake;
  }

  const Config config;
  const std::shared_ptr<const Setup> setup = std::make_shared<const Setup>(config.setup);
  Decoder decoder;
  std::map<std::string, History, std::less<>> platforms;
};

Engine::Engine(const Options& options) : impl_(std::make_unique<Impl>(options)) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

Intake Engine::add(std::string_view platform, const Reading& reading) {
  patina::Reading input{reading.time, reading.rh, reading.temperature, reading.conductance};
  for (const auto& [panel, microamps] : reading.zra) input.zra.push_back({panel, microamps});

  const Message source{.topic = platform};
  payloads::Collector collector(source);
  if (collector.check_name({"platform"}, platform)) {
    collector.add(platform, std::move(input), {.own = reading.time});
  }
  return impl_->keep(collector.take());
}

Intake Engine::add_message(std::string_view topic, std::string_view payload) {
  return impl_->keep(impl_->decoder.decode({.topic = topic, .payload = payload}));
}

std::vector<Forecast> Engine::forecasts() {
  std::vector<Forecast> all;
  for (const auto& [name, history] : impl_->platforms) {
    std::ranges::move(forecasts(name), std::back_inserter(all));
  }
  return all;
}

std::vector<Forecast> Engine::forecasts(std::string_view platform) {
  std::vector<Forecast> found;
  if (const auto entry = impl_->platforms.find(platform); entry != impl_->platforms.end()) {
    std::ranges::transform(entry->second.fold().forecasts(), std::back_inserter(found), to_public);
  }
  return found;
}

std::vector<Plan> Engine::plans() {
  std::vector<patina::Plan> all;
  for (auto& [name, history] : impl_->platforms) {
    const Platform& platform = history.fold();
    std::ranges::move(platform.plans(platform.forecasts()), std::back_inserter(all));
  }
  std::ranges::sort(all, is_more_urgent);
  std::vector<Plan> found;
  std::ranges::transform(all, std::back_inserter(found), to_public_plan);
  return found;
}

std::vector<std::string> Engine::warnings() const {
  return impl_->config.warnings;
}

std::string version() {
  return std::string(patina::version());
}

}  // namespace patina::api
