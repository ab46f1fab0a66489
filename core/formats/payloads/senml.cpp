// Takes the records of a SenML pack to platforms, panels and channels.

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <tuple>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/payloads/foreign.h"
#include "core/formats/payloads/senml_records.h"
#include "core/formats/table/cells.h"

namespace patina::payloads {
namespace {

constexpr double kFirstAbsoluteTime = 0x1p28;
constexpr std::string_view kNameSeparators = ":/.-_";

// In SenML "%" is a ratio, as is "/". The percentage is "/100", and "/1000" is a tenth of that.
std::optional<Unit> find_senml_unit(Units units, std::string_view unit) {
  if (unit == "%" || unit == "/") return find_unit(units, "ratio");
  std::optional<Unit> found = find_unit(units, unit == "/100" || unit == "/1000" ? "%" : unit);
  if (found && unit == "/1000") --found->exponent;
  return found;
}

// Only units that leave no doubt count: a ratio may be anything, C is the coulomb and F the farad.
// Of the channels that share a unit, the first is meant.
const Source::Mapping* mapping_by_unit(std::string_view unit) {
  static const auto kMappings = [] {
    std::array<Source::Mapping, kChannels.size()> all;
    for (std::size_t i = 0; i < all.size(); ++i) all[i].measure = &measures()[i];
    return all;
  }();
  if (unit == "%" || unit == "C" || unit == "F") return nullptr;
  const auto* found = std::ranges::find_if(kMappings, [unit](const auto& one) {
    return find_unit(one.measure->units(), unit).has_value();
  });
  return found == kMappings.end() ? nullptr : found;
}

bool is_named(const SenmlRecord& record, std::string_view wanted) {
  if (record.name == wanted) return true;
  const std::string full = record.full_name();
  if (!full.ends_with(wanted)) return false;
  const std::string_view before = std::string_view(full).substr(0, full.size() - wanted.size());
  return before.empty() || before.ends_with(':') || before.ends_with('/');
}

// Where the sensor's own name begins in a full name, such as "air" in "dock-1:air". What may tell
// one device from another is left to the device, so that two devices never become one platform.
std::size_t start_of_sensor_name(std::string_view name, const Source::Mapping& mapping) {
  constexpr std::size_t kShortestAddress = 8;  // In hexadecimal digits.
  const std::size_t start = name.find_last_of(":/") + 1;
  if (!mapping.selector.empty() && (mapping.selector != name || start == 0)) {
    return name.size() - mapping.selector.size();
  }
  const std::string last = to_lower(name.substr(start));
  const bool is_hex = last.find_first_not_of("0123456789abcdef-") == std::string::npos;
  const bool names_device = mapping.measure->is_by_panel()
                                ? is_hex && last.size() >= kShortestAddress
                                : is_hex || std::ranges::any_of(last, is_digit);
  return names_device ? name.size() : start;
}

class SenmlReader {
 public:
  SenmlReader(const Source& source, const TopicPattern::Captures& captures, Collector& out)
      : source_(source), captures_(captures), out_(out) {}

  // Every record is noted before any is taken, so that two names for one channel are noticed.
  void note(const SenmlRecord& record) {
    const Source::Mapping* mapping = mapping_of(record);
    if (mapping == nullptr) return;
    const std::string name = record.full_name();
    Claim& claim = claims_.try_emplace(target_of(record, *mapping), Claim{name}).first->second;
    if (claim.name != name) claim.other_name = name;
  }

  bool found_any() const { return !claims_.empty(); }

  void take(const SenmlRecord& record) {
    const Source::Mapping* mapping = mapping_of(record);
    if (mapping == nullptr) return;
    const Target target = target_of(record, *mapping);
    const auto [platform, panel, measure] = target;
    if (platform.empty()) {
      return out_.reject(Reject::Reason::bad_name, {"platform"},
                         fmt::format("\"{}\" names no device: send a base name, or name the "
                                     "platform in the source",
                                     printable(record.full_name())));
    }
    if (!out_.check_name({"platform"}, platform)) return;
    if (measure->is_by_panel() && !out_.check_name({"panel"}, panel)) return;
    if (const Claim& claim = claims_.at(target); claim.other_name) {
      return out_.reject(
          Reject::Reason::bad_name, {"n"},
          fmt::format("both \"{}\" and \"{}\" could be {}: name one in the source",
                      printable(claim.name), printable(*claim.other_name), measure->name));
    }
    const auto moment = moment_of(record);
    const auto conversion = conversion_of(record, *mapping);
    if (!conversion) return;
    const auto sent = record.value ? read_number(*record.value, {"v"}, out_) : std::optional(0.0);
    if (!moment || !sent) return;
    Sample sample;
    sample.set(*measure, panel, *sent, *conversion, {"v"}, out_);
    std::move(sample).submit(platform, *moment, out_);
  }

 private:
  using Target =
      std::tuple<std::string_view, std::string_view, const Measure*>;  // Platform, panel.
  struct Claim {
    std::string name;
    std::optional<std::string> other_name;
  };

  const Source::Mapping* mapping_of(const SenmlRecord& record) const {
    if (!record.has_value) return nullptr;
    if (source_.mappings.empty()) return mapping_by_unit(record.unit);
    const auto found = std::ranges::find_if(
        source_.mappings, [&](const auto& one) { return is_named(record, one.selector); });
    return found == source_.mappings.end() ? nullptr : &*found;
  }

  Target target_of(SenmlRecord record, const Source::Mapping& mapping) const {
    if (record.base_name.empty() && platform_of(record).empty()) {
      record.base_name = record.name.substr(0, start_of_sensor_name(record.name, mapping));
      record.name.remove_prefix(record.base_name.size());
    }
    return {platform_of(record), panel_of(record, mapping), mapping.measure};
  }

  std::string_view platform_of(const SenmlRecord& record) const {
    if (captures_.platform) return *captures_.platform;
    if (!source_.platform.empty()) return source_.platform;
    return record.base_name.substr(0, record.base_name.find_last_not_of(kNameSeparators) + 1);
  }

  std::string_view panel_of(const SenmlRecord& record, const Source::Mapping& mapping) const {
    if (!mapping.measure->is_by_panel()) return {};
    if (!mapping.panel.empty()) return mapping.panel;
    if (captures_.panel) return *captures_.panel;
    return source_.panel.empty() ? record.name : source_.panel;
  }

  std::optional<Moment> moment_of(const SenmlRecord& record) {
    if (const auto time = from_unix_seconds(record.seconds)) {
      if (record.seconds >= kFirstAbsoluteTime) return Moment{time};
      return Moment{std::nullopt, time->time_since_epoch()};
    }
    out_.reject(Reject::Reason::bad_time, {"t"},
                fmt::format("{} is not a time in seconds", record.seconds));
    return std::nullopt;
  }

  std::optional<Conversion> conversion_of(const SenmlRecord& record,
                                          const Source::Mapping& mapping) {
    const Units units = mapping.measure->units();
    const bool has_own_unit = !record.unit.empty() && !units.empty();
    const auto unit = has_own_unit ? find_senml_unit(units, record.unit) : mapping.conversion.unit;
    if (unit) return Conversion{.offset = record.base_value, .unit = *unit};
    out_.reject(
        Reject::Reason::bad_value, {"u"},
        fmt::format("\"{}\" is not a unit of {}", printable(record.unit), mapping.measure->name));
    return std::nullopt;
  }

  const Source& source_;
  const TopicPattern::Captures& captures_;
  Collector& out_;
  std::map<Target, Claim> claims_;
};

}  // namespace

bool decode_senml(const Source& source, const TopicPattern::Captures& captures, const Json& root,
                  Collector& out) {
  simdjson::dom::array pack;
  const auto for_each_record = [&](const auto& use) {
    SenmlResolver resolver(pack);
    std::size_t index = 0;
    for (const Json item : pack) {
      out.enter(index++);
      use(resolver.resolve(item));
    }
  };
  SenmlReader reader(source, captures, out);
  try {
    if (root.get(pack)) throw Error("a SenML pack is an array, not {}", describe(root));
    for_each_record([&reader](const SenmlRecord& record) { reader.note(record); });
  } catch (const Error& error) {
    out.reject(Reject::Reason::malformed, {}, error.what());
    return true;
  }
  for_each_record([&reader](const SenmlRecord& record) { reader.take(record); });
  return reader.found_any();
}

}  // namespace patina::payloads
