#include "core/runtime/intake.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/domain/input_panels.h"
#include "core/runtime/clock.h"

namespace patina {
namespace {

// One message can hold half a million inputs, and a reject is larger than an input.
constexpr std::size_t kMostRejectsListed = 20;

class InputWriter {
 public:
  InputWriter(store::Connection& db, std::string_view source, const Config& config,
              std::optional<Time> now)
      : db_(db), source_(source), config_(config), now_(now) {}

  void take(std::span<const AddressedInput> of_one_platform) {
    const std::string& name = of_one_platform.front().platform;
    auto platform = store::find_platform(db_, name);
    if (!platform && store::count_active_platforms(db_) >= config_.limits.platforms) {
      for (const auto& addressed : of_one_platform) {
        reject(Reject::Reason::over_limit, "platform", addressed.input,
               fmt::format("{} would be one more than limits.platforms, {}", name,
                           config_.limits.platforms));
      }
      return;
    }
    if (!platform && std::holds_alternative<Inspection>(of_one_platform.front().input)) {
      note_created_by_inspection(name);
    }
    store::Appender appender(db_, platform ? std::move(*platform) : store::add_platform(db_, name));
    const std::uint64_t before = intake.stored;
    for (const auto& [_, input, stamped] : of_one_platform) take(appender, input, stamped);
    appender.finish();
    if (intake.stored > before) intake.stored_by_platform[name] += intake.stored - before;
  }

  Intake intake;

 private:
  // People type the names in inspections, and sensors do not.
  void note_created_by_inspection(const std::string& name) {
    const std::vector<std::string> others = store::platform_names(db_);
    intake.created_by_inspection = fmt::format(
        "an inspection has created the platform \"{}\"{}", name,
        others.empty() ? ""
                       : fmt::format("; if \"{}\" was meant, `patina rename` joins the two",
                                     nearest(name, others)));
  }

  void take(store::Appender& appender, const Input& input, bool stamped) {
    const Time time = time_of(input);
    auto withheld = judge_time(time, stamped, config_.clock, now_);
    if (!withheld && appender.is_crowded(time)) withheld = store::Withheld::clock_stuck;
    if (!withheld && time < appender.platform().cut) {
      return reject(Reject::Reason::bad_time, "time", input,
                    fmt::format("{} is before {}, up to which this platform has been summarised",
                                format_time(time), format_time(appender.platform().cut)));
    }
    if (const auto unknown = find_room_for_panels(appender.platform(), input)) {
      reject(Reject::Reason::over_limit, "panel", input,
             fmt::format("{} would be one more than limits.panels, {}", *unknown,
                         config_.limits.panels));
      if (const auto rest = without_unknown_panels(appender.platform(), input)) {
        take(appender, *rest, stamped);
      }
      return;
    }

    if (withheld &&
        std::cmp_greater_equal(appender.platform().set_aside, config_.limits.set_aside) &&
        !appender.holds(input)) {
      return reject(Reject::Reason::over_limit, "time", input,
                    fmt::format("{}, and it would be one more than limits.set_aside, {}",
                                store::describe(*withheld), config_.limits.set_aside));
    }
    const bool is_new = appender.add(input, stamped, withheld);
    ++(is_new ? intake.stored : intake.repeated);
    if (is_new && withheld && intake.set_aside++ == 0) {
      intake.first_set_aside = fmt::format("{}: an input dated {} was set aside: {}", source_,
                                           format_time(time), store::describe(*withheld));
    }
  }

  // Gives the first panel that there is no room for.
  std::optional<std::string> find_room_for_panels(store::PlatformRow& platform,
                                                  const Input& input) {
    std::optional<std::string> left_out;
    const auto find_room = [&](std::string_view panel) {
      if (left_out || std::ranges::find(platform.panels, panel) != platform.panels.end()) return;
      if (store::count_active_panels(db_, platform) < config_.limits.panels) {
        store::add_panel(db_, platform, panel);
      } else {
        left_out = panel;
      }
    };
    for_each_panel(input, find_room);
    return left_out;
  }

  static std::optional<Input> without_unknown_panels(const store::PlatformRow& platform,
                                                     Input input) {
    auto* reading = std::get_if<Reading>(&input);
    if (reading == nullptr) return std::nullopt;
    const std::set<std::string_view> known(platform.panels.begin(), platform.panels.end());
    erase_values(*reading, [&](const Channel& channel, std::string_view panel, double /*value*/) {
      return channel.is_by_panel() && !known.contains(panel);
    });
    return reading->empty() ? std::nullopt : std::optional(std::move(input));
  }

  void reject(Reject::Reason reason, const char* field, const Input& input, std::string cause) {
    if (++intake.rejected > kMostRejectsListed) return;
    intake.rejects.push_back(
        {reason, printable(source_, 200), field, std::move(cause),
         fmt::format("{} at {}", type_name_of(input), format_time(time_of(input)))});
  }

  store::Connection& db_;
  std::string_view source_;
  const Config& config_;
  std::optional<Time> now_;
};

}  // namespace

std::optional<store::Withheld> judge_time(Time time, bool stamped_on_arrival,
                                          const ClockConfig& clock, std::optional<Time> now) {
  if (stamped_on_arrival && now && !is_set(*now)) return store::Withheld::clock_unset;
  if (time < clock.earliest) return store::Withheld::too_old;
  if (now && is_set(*now) && time > *now + clock.max_ahead) return store::Withheld::in_the_future;
  return std::nullopt;
}

Intake store_inputs(store::Connection& db, std::span<const AddressedInput> inputs,
                    std::string_view source, const Config& config, std::optional<Time> now) {
  InputWriter writer(db, source, config, now);
  while (!inputs.empty()) {
    const auto elsewhere = [&](const auto& other) { return other.platform != inputs[0].platform; };
    const std::span run(inputs.begin(), std::ranges::find_if(inputs, elsewhere));
    writer.take(run);
    inputs = inputs.subspan(run.size());
  }
  return std::move(writer.intake);
}

}  // namespace patina
