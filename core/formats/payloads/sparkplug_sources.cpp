#include "core/formats/payloads/sparkplug_sources.h"

#include <algorithm>
#include <optional>
#include <tuple>

#include "core/base/error.h"
#include "core/formats/payloads/foreign.h"

namespace patina::payloads {
namespace {

constexpr std::size_t kLongestSparkplugTopic = 512;  // Its names are kept, in memory and on disk.

std::optional<sparkplug::Payload> read_payload(std::size_t max_bytes, Collector& out) {
  const std::string_view bytes = out.message().payload;
  try {
    return sparkplug::decode(bytes, max_bytes);
  } catch (const Error& error) {
    out.reject(bytes.size() > max_bytes ? Reject::Reason::over_limit : Reject::Reason::malformed,
               {}, error.what());
    return std::nullopt;
  }
}

// Calls use(mapping, panel, value) for each of the sample's values that the source maps.
template <class Use>
void for_each_mapped(const Source& source, const std::string& source_panel,
                     const sparkplug::Values& values, const Use& use) {
  for (const Source::Mapping& mapping : source.mappings) {
    const auto found = values.find(mapping.selector);
    if (found == values.end()) continue;
    const bool of_source_panel = mapping.measure->is_by_panel() && mapping.panel.empty();
    use(mapping, of_source_panel ? source_panel : mapping.panel, found->second);
  }
}

}  // namespace

std::string filter_of(const Source& source) {
  const std::string filter = source.topic.filter();
  const bool of_nodes = source.format == Source::Format::sparkplug;
  return of_nodes ? sparkplug::filter_for_whole_nodes(filter) : filter;
}

SparkplugSources::SparkplugSources(const DecoderOptions& options)
    : max_payload_bytes_(options.max_payload_bytes) {
  for (const Source& source : options.sources) {
    if (source.format == Source::Format::sparkplug)
      sources_.emplace_back(&source, filter_of(source));
  }
}

std::map<std::string, Presence> SparkplugSources::restore(const sparkplug::StatePieces& stored) {
  host_ = sparkplug::Host(stored);
  std::map<std::string, Presence> dead;
  for (const auto& [id, node] : host_.nodes()) {
    for (const auto& [name, device] : node.devices) {
      if (device.presence().state == Presence::State::dead)
        add_presence({.group = id.first, .node = id.second}, name, dead);
    }
  }
  return dead;
}

bool SparkplugSources::decode(Collector& out) {
  const Message& message = out.message();
  bool covered = false;
  bool may_ask_for_rebirth = false;
  for (const auto& [source, filter] : sources_) {
    if (!filter_matches(filter, message.topic)) continue;
    covered = true;
    may_ask_for_rebirth |= source->rebirth;
  }
  const auto topic = covered ? sparkplug::parse_topic(message.topic) : std::nullopt;
  if (!topic || topic->type == sparkplug::Topic::Type::command) return covered;
  if (message.topic.size() > kLongestSparkplugTopic) {
    out.reject(Reject::Reason::over_limit, {},
               fmt::format("the topic is longer than {} bytes", kLongestSparkplugTopic));
    return true;
  }

  sparkplug::Incoming incoming{.topic = *topic,
                               .payload = read_payload(max_payload_bytes_, out),
                               .arrival = message.arrival,
                               .listening_since = message.listening_since,
                               .retained = message.retained,
                               .may_ask_for_rebirth = may_ask_for_rebirth};
  // A gateway's output names its devices after the platforms, and must not pass for their sensors.
  if (incoming.payload && incoming.payload->uuid == sparkplug::kOwnUuid) return true;
  for (const Taker& taker : takers_of(*topic, topic->device)) {
    for (const Source::Mapping& mapping : taker.source->mappings)
      incoming.wanted[mapping.selector] |= mapping.measure->channel != nullptr;
  }

  SessionChanges& changes = out.session_changes();
  sparkplug::Outcome outcome = host_.receive(incoming, changes.state);
  for (Reject& reject : outcome.rejects)
    out.reject(reject.reason, {reject.field}, std::move(reject.cause));
  for (const sparkplug::Sample& sample : outcome.samples) add_inputs(*topic, sample, out);
  for (const std::string& device : outcome.changed) add_presence(*topic, device, changes.presence);
  if (outcome.asks_for_rebirth) {
    changes.rebirth_topic =
        sparkplug::Topic{topic->group, sparkplug::Topic::Type::command, topic->node}.text();
  }
  return true;
}

std::vector<SparkplugSources::Taker> SparkplugSources::takers_of(sparkplug::Topic topic,
                                                                 const std::string& device) const {
  topic.device = device;
  const std::string text = topic.text();
  std::vector<Taker> takers;
  for (const auto& [source, filter] : sources_) {
    const auto captures = source->topic.match(text);
    if (!captures) continue;
    const std::string& id = device.empty() ? topic.node : device;
    const std::string& named = source->platform.empty() ? id : source->platform;
    takers.push_back({source, std::string(captures->platform.value_or(named)),
                      std::string(captures->panel.value_or(source->panel))});
  }
  return takers;
}

void SparkplugSources::add_inputs(const sparkplug::Topic& topic, const sparkplug::Sample& sample,
                                  Collector& out) const {
  // A bad value was rejected when it was reported, so it is not rejected again for being held.
  Collector unheeded(out.message());
  Collector& judge = sample.held ? unheeded : out;
  for (const Taker& taker : takers_of(topic, sample.device)) {
    Sample values;
    bool any = false;
    for_each_mapped(*taker.source, taker.panel, sample.values,
                    [&](const Source::Mapping& mapping, const std::string& panel, double sent) {
                      if (sample.held && mapping.measure->channel == nullptr) return;
                      const Field field{mapping.measure->name, panel};
                      if (mapping.measure->is_by_panel() && !judge.check_name(field, panel)) return;
                      values.set(*mapping.measure, panel, sent, mapping.conversion, field, judge);
                      any = true;
                    });
    if (any && judge.check_name({"platform"}, taker.platform))
      std::move(values).submit(taker.platform, {sample.time}, judge);
  }
  for (AddressedInput& held : unheeded.take().inputs) {
    std::get<Reading>(held.input).held = true;
    out.add(held.platform, std::move(held.input), {sample.time});
  }
}

// Where several devices make up one platform, the last to die speaks for it.
void SparkplugSources::add_presence(const sparkplug::Topic& topic, const std::string& device,
                                    std::map<std::string, Presence>& by_platform) const {
  const auto& devices = host_.nodes().at({topic.group, topic.node}).devices;
  const auto found = devices.find(device);
  if (found == devices.end() || !found->second.is_used()) return;
  const auto rank = [](const Presence& one) { return std::tuple(one.state, one.last_reading); };
  for (const Taker& taker : takers_of(topic, device)) {
    Presence& presence = by_platform[taker.platform];
    presence = std::ranges::max(presence, found->second.presence(), {}, rank);
  }
}

}  // namespace patina::payloads
