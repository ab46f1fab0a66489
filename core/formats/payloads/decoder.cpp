#include "core/formats/payloads/decoder.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/formats/payloads/foreign.h"
#include "core/formats/payloads/json_reader.h"
#include "core/formats/payloads/native.h"
#include "core/formats/payloads/sparkplug_sources.h"
#include "core/formats/payloads/topics.h"

namespace patina {
namespace {

using payloads::Collector;
using payloads::Route;

std::optional<Input> blank_of_platform(std::string_view channel) {
  if (channel == "readings") return Reading{};
  if (channel == "summary") return Summary{};
  if (channel == "ruling") return Ruling{};
  return std::nullopt;
}

std::optional<Input> blank_of_panel(std::string_view panel, std::string_view channel) {
  if (channel == "metal-loss") return MetalLoss{{}, std::string(panel)};
  if (channel == "growth") return Growth{{}, std::string(panel)};
  if (channel == "thickness") return Survey{{}, std::string(panel)};
  if (channel == "scan") return Scan{{}, std::string(panel)};
  if (channel == "inspection") return Inspection{{}, std::string(panel)};
  return std::nullopt;
}

// `path` is what follows "in/".
std::optional<Route> find_route(std::string_view path) {
  const bool protobuf = path.ends_with(kProtobufSuffix);
  if (protobuf) path.remove_suffix(kProtobufSuffix.size());
  const std::size_t first = path.find('/');
  if (first == path.npos) return std::nullopt;
  const std::string_view rest = path.substr(first + 1);
  const std::size_t second = rest.find('/');
  auto blank = second == rest.npos
                   ? blank_of_platform(rest)
                   : blank_of_panel(rest.substr(0, second), rest.substr(second + 1));
  if (!blank) return std::nullopt;
  return Route{path.substr(0, first), std::move(*blank), protobuf};
}

std::vector<std::string> filters_of(const DecoderOptions& options) {
  std::vector<std::string> filters{Topics(options.prefix).inputs() + '#'};
  for (const Source& source : options.sources) filters.push_back(payloads::filter_of(source));
  return without_overlaps(filters);
}

}  // namespace

class Decoder::Impl {
 public:
  explicit Impl(DecoderOptions options)
      : options_(std::move(options)),
        subscriptions_(filters_of(options_)),
        inputs_(Topics(options_.prefix).inputs()),
        outputs_(Topics(options_.prefix).outputs()),
        gateways_(Topics(options_.prefix).gateways()),
        parser_(options_.max_depth),
        sparkplug_(options_) {}

  const std::vector<std::string>& subscriptions() const { return subscriptions_; }
  payloads::SparkplugSources& sparkplug() { return sparkplug_; }

  void decode(const Message& message, Collector& out) {
    const std::string_view topic = message.topic;
    // A wide source brings back what we publish. A reject of that could feed on itself.
    if (topic.starts_with(outputs_) || topic.starts_with(gateways_)) return;

    const bool ours = topic.starts_with(inputs_);
    if (const auto route = ours ? find_route(topic.substr(inputs_.size())) : std::nullopt) {
      return decode_native(*route, message.payload, out);
    }
    if (sparkplug_.decode(out) || decode_foreign(message, out)) return;
    if (ours) {
      out.reject(Reject::Reason::malformed, {},
                 "the topic is neither in/{platform}/readings nor in/{platform}/{panel}/ followed "
                 "by metal-loss, growth, thickness, scan or inspection");
    } else if (!is_subscribed(topic)) {
      out.reject(Reject::Reason::malformed, {},
                 fmt::format("the topic is not under {}, and no source matches it", inputs_));
    }
  }

 private:
  // A filter can be wider than the patterns behind it.
  bool is_subscribed(std::string_view topic) const {
    return std::ranges::any_of(
        subscriptions_, [topic](const auto& filter) { return filter_matches(filter, topic); });
  }

  bool check_size(std::string_view payload, Collector& out) const {
    if (payload.empty()) {
      out.reject(Reject::Reason::malformed, {}, "the payload is empty");
      return false;
    }
    if (payload.size() <= static_cast<std::size_t>(options_.max_payload_bytes)) return true;
    out.reject(Reject::Reason::over_limit, {},
               fmt::format("the payload has {} bytes, over the limit of {}", payload.size(),
                           options_.max_payload_bytes));
    return false;
  }

  void decode_native(const Route& route, std::string_view payload, Collector& out) {
    if (is_only_exported(route.blank) && !options_.accept_summaries) {
      return out.reject(Reject::Reason::malformed, {},
                        "rulings and summaries are taken only from files");
    }
    const bool has_panel =
        !is_only_exported(route.blank) && !std::holds_alternative<Reading>(route.blank);
    if (!out.check_name({"platform"}, route.platform)) return;
    if (has_panel && !out.check_name({"panel"}, panel_of(route.blank))) return;
    if (!check_size(payload, out)) return;
    if (route.protobuf) return payloads::decode_protobuf(route, payload, out);
    payloads::decode_json(route, payload, parser_, out);
  }

  // Every source that matches the topic has its turn. False if there is none.
  bool decode_foreign(const Message& message, Collector& out) {
    std::optional<payloads::Json> root;
    bool understood = false;
    for (const Source& source : options_.sources) {
      const auto captures = source.topic.match(message.topic);
      if (!captures) continue;
      if (!root && check_size(message.payload, out)) root = parser_.parse(message.payload, out);
      if (!root) return true;
      understood |= source.format == Source::Format::senml
                        ? payloads::decode_senml(source, *captures, *root, out)
                        : payloads::decode_mapped(source, *captures, *root, out);
      out.enter(std::nullopt);
    }
    if (root && !understood) out.reject_as_empty("holds none of the fields of its source");
    return root.has_value();
  }

  DecoderOptions options_;
  std::vector<std::string> subscriptions_;
  std::string inputs_;
  std::string outputs_;
  std::string gateways_;
  payloads::JsonParser parser_;
  payloads::SparkplugSources sparkplug_;
};

Decoder::Decoder(DecoderOptions options) : impl_(std::make_unique<Impl>(std::move(options))) {}

Decoder::~Decoder() = default;

std::vector<std::string> Decoder::subscriptions() const {
  return impl_->subscriptions();
}

std::map<std::string, Presence> Decoder::restore(const std::map<std::string, std::string>& state) {
  return impl_->sparkplug().restore(state);
}

Decoded Decoder::decode(const Message& message) {
  Collector out(message);
  impl_->decode(message, out);
  return out.take();
}

}  // namespace patina
