#include "core/store/codec/codec.h"

#include <algorithm>
#include <limits>

#include "core/base/error.h"
#include "core/store/codec/bytes.h"

namespace patina::store {
namespace {

// The first byte of a body. A new form of any input takes a new tag.
enum class Tag : std::uint8_t {
  summary,
  reading,
  inspection,
  metal_loss,
  growth,
  survey,
  scan,
  ruling
};

// Each type's fields in their stored order, for the Encoder and the Decoder alike.
template <class Coder, class T>
void stored_fields(Coder& code, T& value) {
  using Type = std::remove_const_t<T>;
  if constexpr (requires { value.panel; }) code.panel(value.panel);

  if constexpr (std::is_same_v<Type, Reading>) {
    code(value.rh, value.temperature, value.conductance, value.zra);
    code.further_channels(value);
  } else if constexpr (std::is_same_v<Type, PanelValue> || std::is_same_v<Type, Growth>) {
    code(value.value);
  } else if constexpr (std::is_same_v<Type, Inspection>) {
    code(value.finding);
    code.unless_empty(value.note, value.by, value.coating);  // Version 1 had none of them.
  } else if constexpr (std::is_same_v<Type, MetalLoss>) {
    code(value.value, value.temperature);
  } else if constexpr (std::is_same_v<Type, Survey>) {
    code(value.original_mm, value.thickness_mm);
  } else if constexpr (std::is_same_v<Type, Scan>) {
    code(value.width, value.height, value.values, value.covariates);
  } else if constexpr (std::is_same_v<Type, Covariate>) {
    code(value.name, value.values);
  } else if constexpr (std::is_same_v<Type, Summary>) {
    code(value.until, value.observations);
    code.unless_empty(value.held, value.sensors);  // Version 1 had neither.
  } else if constexpr (std::is_same_v<Type, Ruling>) {
    code(value.until, value.channel, value.of_panel, value.decision);
  } else if constexpr (std::is_same_v<Type, Observation>) {
    code(value.known_at, value.what);
  } else if constexpr (std::is_same_v<Type, Event>) {
    code(value.time, value.type, value.mark);
  } else if constexpr (std::is_same_v<Type, Tail>) {
    code(value.time, value.tau_h);
  } else if constexpr (std::is_same_v<Type, DryOff>) {
    code(value.time, value.weather.depth, value.weather.rh, value.weather.conductance,
         value.lingering, value.sisters);
  } else if constexpr (std::is_same_v<Type, Climate>) {
    auto& sums = value.sums;
    code(value.from, value.to, sums.rh_h, sums.rh_percent_h, sums.wet_h, sums.temperature_h,
         sums.celsius_h);
  } else if constexpr (std::is_same_v<Type, FreeCorrosion>) {
    code(value.from, value.to, value.charge_c, value.temperature_c);
  } else {
    static_assert(std::is_same_v<Type, Exposure>);
    code(value.from, value.to, value.current_h, value.charge_c, value.rh_h, value.wet_h,
         value.conductance_h, value.conductance_us_h, value.temperature_c);
  }
}

// After its core channels, a reading holds each further one that has a value, under a key. The key
// also tells the value's form, so a release can pass over a channel that it does not know.
constexpr std::uint64_t key_of(const Channel& channel) {
  return 2 * channel.index() + (channel.is_by_panel() ? 1 : 0);
}
constexpr auto kFurtherChannels = std::span(kChannels).subspan(kCoreChannels);
// This key, which no further channel can have, comes before them in a reading that is held.
constexpr std::uint64_t kHeldKey = 1;

// This stands for the panel of an observation that is the whole platform's. No list is this long.
constexpr std::uint64_t kNoPanel = std::uint64_t{1} << 32;

using Observed = decltype(Observation::what);

class Encoder {
 public:
  Encoder(Time origin, std::span<const std::string> panels, std::string& body)
      : origin_(origin), panels_(panels), out_(body) {}

  template <class... T>
  void operator()(const T&... values) {
    (put(values), ...);
  }
  void panel(const std::string& name) {
    out_.count(name.empty() ? kNoPanel : std::ranges::find(panels_, name) - panels_.begin());
  }
  template <class... T>
  void unless_empty(const T&... lists) {
    if (!(lists.empty() && ...)) (*this)(lists...);
  }
  void further_channels(const Reading& reading) {
    if (reading.held) out_.count(kHeldKey);
    for (const Channel& channel : kFurtherChannels) {
      if (channel.is_by_panel() ? (reading.*channel.by_panel).empty() : !(reading.*channel.value))
        continue;
      out_.count(key_of(channel));
      if (channel.is_by_panel()) {
        put(reading.*channel.by_panel);
      } else {
        put(*(reading.*channel.value));
      }
    }
  }

 private:
  void put(double value) { out_.number(value); }
  void put(int value) { out_.count(value); }
  void put(Time time) { out_.integer((time - origin_).count()); }
  void put(const std::string& text) { out_.text(text); }
  void put(const std::optional<double>& value) {
    out_.count(value ? 1 : 0);
    if (value) put(*value);
  }
  void put(const SensorState& state) {
    out_.count(state.size());
    for (const auto& [name, number] : state) (*this)(name, number);
  }
  void put(const Observed& what) {
    out_.count(what.index());
    std::visit([this](const auto& one) { put(one); }, what);
  }
  template <class T>
  void put(const std::vector<T>& values) {
    out_.count(values.size());
    for (const T& value : values) put(value);
  }
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_enum_v<T>) {
      out_.count(static_cast<std::uint64_t>(value));
    } else {
      stored_fields(*this, value);
    }
  }

  Time origin_;
  std::span<const std::string> panels_;
  ByteWriter out_;
};

class Decoder {
 public:
  Decoder(Time origin, std::span<const std::string> panels, std::string_view body)
      : origin_(origin), panels_(panels), in_(body) {}

  template <class... T>
  void operator()(T&... values) {
    (get(values), ...);
  }
  void panel(std::string& name) {
    const std::uint64_t index = in_.count();
    if (index != kNoPanel && index >= panels_.size()) throw Error("it names an unknown panel");
    name = index == kNoPanel ? std::string_view() : panels_[index];
  }
  template <class... T>
  void unless_empty(T&... lists) {
    (lists.clear(), ...);
    if (!in_.at_end()) (*this)(lists...);
  }
  void further_channels(Reading& reading) {
    erase_values(reading,
                 [](const Channel& channel, auto... /*value*/) { return !channel.is_core(); });
    reading.held = false;
    for (std::uint64_t least = kCoreChannels; !in_.at_end();) {
      const std::uint64_t key = in_.count();
      if (key == kHeldKey && least == kCoreChannels && !reading.held) {
        reading.held = true;
        continue;
      }
      if (key / 2 < least) throw Error("it has bytes left over");
      least = key / 2 + 1;
      const auto known = std::ranges::find(kFurtherChannels, key, key_of);
      if (key % 2 == 1) {
        std::vector<PanelValue> unknown;
        get(known == kFurtherChannels.end() ? unknown : reading.*known->by_panel);
      } else if (const double value = in_.number(); known != kFurtherChannels.end()) {
        reading.*known->value = value;
      }
    }
  }

  void input(Input& input) {
    switch (static_cast<Tag>(in_.count_below(std::variant_size_v<Input>))) {
      // clang-format off
      case Tag::summary:    get_input<Summary>(input); break;
      case Tag::reading:    get_input<Reading>(input); break;
      case Tag::inspection: get_input<Inspection>(input); break;
      case Tag::metal_loss: get_input<MetalLoss>(input); break;
      case Tag::growth:     get_input<Growth>(input); break;
      case Tag::survey:     get_input<Survey>(input); break;
      case Tag::scan:       get_input<Scan>(input); break;
      case Tag::ruling:     get_input<Ruling>(input); break;
        // clang-format on
    }
    if (!in_.at_end()) throw Error("it has bytes left over");
  }

 private:
  template <class T>
  void get_input(Input& input) {
    T& value = std::holds_alternative<T>(input) ? std::get<T>(input) : input.emplace<T>();
    value.time = origin_;
    get(value);
  }

  void get(double& value) { value = in_.number(); }
  void get(int& value) {
    value = static_cast<int>(in_.count_below(std::numeric_limits<int>::max()));
  }
  void get(Finding& finding) { finding = static_cast<Finding>(in_.count_below(kFindings.size())); }
  void get(Ruling::Decision& decision) {
    decision = static_cast<Ruling::Decision>(in_.count_below(2));
  }
  void get(EventType& type) { type = static_cast<EventType>(in_.count_below(3)); }
  void get(std::string& text) { text = in_.text(); }
  void get(Time& time) {
    time = origin_ +
           std::clamp(Duration(in_.integer()), kEarliestTime - origin_, kLatestTime - origin_);
  }
  void get(std::optional<double>& value) {
    value = in_.count_below(2) == 1 ? std::optional(in_.number()) : std::nullopt;
  }
  void get(SensorState& state) {
    for (std::size_t left = in_.length(); left > 0; --left) get(state[std::string(in_.text())]);
  }
  void get(Observed& what) {
    what = std::array<Observed, 6>{Event(),  Tail(),    Exposure(),
                                   DryOff(), Climate(), FreeCorrosion()}[in_.count_below(6)];
    std::visit([this](auto& one) { get(one); }, what);
  }
  template <class T>
  void get(std::vector<T>& values) {
    values.resize(in_.length());
    for (T& value : values) get(value);
  }
  template <class T>
  void get(T& value) {
    stored_fields(*this, value);
  }

  Time origin_;
  std::span<const std::string> panels_;
  ByteReader in_;
};

// Tags happen to follow the variant's order. Should that order change, these keep the format safe.
template <Tag tag, class T>
constexpr bool kTags =
    std::is_same_v<std::variant_alternative_t<static_cast<std::size_t>(tag), Input>, T>;
static_assert(kTags<Tag::summary, Summary> && kTags<Tag::reading, Reading> &&
              kTags<Tag::inspection, Inspection> && kTags<Tag::metal_loss, MetalLoss> &&
              kTags<Tag::growth, Growth> && kTags<Tag::survey, Survey> && kTags<Tag::scan, Scan> &&
              kTags<Tag::ruling, Ruling>);

}  // namespace

void encode(const Input& input, std::span<const std::string> panels, std::string& body) {
  const auto* reading = std::get_if<Reading>(&input);
  if (reading != nullptr && !is_sorted_by_panel(*reading)) {
    Reading sorted = *reading;
    sort_by_panel(sorted);
    return encode(sorted, panels, body);
  }
  body.clear();
  Encoder encoder(time_of(input), panels, body);
  encoder(static_cast<Tag>(input.index()));
  std::visit(encoder, input);
}

void decode(Time time, std::string_view body, std::span<const std::string> panels, Input& input) {
  if (time < kEarliestTime || time >= kLatestTime) throw Error("its time is out of range");
  Decoder(time, panels, body).input(input);
}

}  // namespace patina::store
