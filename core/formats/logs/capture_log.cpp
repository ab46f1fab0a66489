#include "core/formats/logs/capture_log.h"

#include <algorithm>
#include <climits>
#include <utility>

#include "core/base/text.h"
#include "core/formats/logs/capture_reader.h"
#include "core/formats/payloads/topics.h"

namespace patina {
namespace {

DecoderOptions for_files(DecoderOptions options) {
  options.accept_summaries = true;
  // An export spells out as text what may have come as protobuf, and lines are bounded anyway.
  options.max_payload_bytes = INT_MAX;
  return options;
}

bool is_bare(const CapturedMessage& message) {
  return message.topic.empty() && message.problem.empty();
}

// Only decoding tells which platforms another publisher's topic is about.
bool is_foreign(const CapturedMessage& message) {
  return !message.topic.empty() && message.platform.empty() && message.problem.empty();
}

Message to_decode(const CapturedMessage& message, std::optional<Zone> timezone = {}) {
  return {message.topic, message.payload, message.arrival, message.retained, timezone};
}

class CaptureLog : public LogReader {
 public:
  CaptureLog(SharedFile file, const DecoderOptions& options, const std::string& zone_name,
             LogFindings& findings)
      : name_(file->name()),
        timezone_(zone_name.empty() ? std::nullopt : std::optional(Zone(zone_name))),
        messages_(std::move(file), options.prefix, timezone_.value_or(Zone())),
        decoder_(for_files(options)),
        topics_(options.prefix),
        findings_(findings) {
    findings.remarks.notes.emplace_back("read as MQTT messages");
    const auto has_zone = [](const Source& one) { return one.time_format.timezone.has_value(); };
    if (timezone_ && std::ranges::any_of(options.sources, has_zone)) {
      findings.remarks.warn(
          fmt::format("{}: --timezone was used in place of the sources' timezone", name_));
    }
  }

  const Input* next() override {
    while (given_ == inputs_.size()) {
      std::optional<CapturedMessage> message = messages_.next();
      if (!message) return nullptr;
      inputs_.clear();
      given_ = 0;
      take(*message);
    }
    return &inputs_[given_++].input;
  }

  std::string_view platform() const override { return inputs_[given_ - 1].platform; }

 private:
  void take(const CapturedMessage& message) {
    if (is_foreign(message)) return take_foreign(message);
    const auto bad_name = message.platform.empty() ? std::nullopt : check_name(message.platform);
    const bool bare = is_bare(message);
    const bool unowned = bad_name || (message.platform.empty() && !bare);
    LogRejects* rejects =
        unowned ? &findings_.unowned_rejects() : findings_.rejects_of(message.platform);
    if (rejects == nullptr) return;
    if (bad_name || !message.problem.empty()) {
      return rejects->add({bad_name ? Reject::Reason::bad_name : Reject::Reason::malformed,
                           where(message), bad_name ? "platform" : "",
                           bad_name.value_or(message.problem), printable(message.payload)});
    }

    // The decoder needs a topic, and so a name, even for a payload that has neither.
    const std::string topic =
        bare ? topics_.input(message.platform.empty() ? "_" : message.platform, Reading{}) : "";
    Message to_read = to_decode(message, timezone_);
    if (bare) to_read.topic = topic;
    Decoded decoded = decoder_.decode(to_read);
    inputs_ = std::move(decoded.inputs);
    for (AddressedInput& each : inputs_) each.platform = message.platform;
    report(decoded, message, *rejects);
  }

  // The rejects of a message about several platforms go to the first of them.
  void take_foreign(const CapturedMessage& message) {
    Decoded decoded = decoder_.decode(to_decode(message, timezone_));
    inputs_ = std::move(decoded.inputs);
    LogRejects* rejects =
        inputs_.empty() ? &findings_.unowned_rejects() : findings_.rejects_of(inputs_[0].platform);
    if (rejects != nullptr) report(decoded, message, *rejects);
    std::erase_if(
        inputs_, [this](const auto& each) { return !findings_.platforms.contains(each.platform); });
  }

  std::string where(const CapturedMessage& message) const {
    return fmt::format("{}:{}", name_, message.line);
  }

  void report(Decoded& decoded, const CapturedMessage& message, LogRejects& rejects) {
    rejects.count += decoded.rejected - decoded.rejects.size();
    for (Reject& reject : decoded.rejects) {
      reject.where = where(message);
      if (!message.topic.empty()) reject.where += ": " + printable(message.topic);
      rejects.add(std::move(reject));
    }
    if (decoded.skipped > 0) {
      findings_.remarks.warn(fmt::format("{}: skipped retained messages that have no time", name_));
    }
  }

  std::string name_;
  std::optional<Zone> timezone_;
  CaptureReader messages_;
  Decoder decoder_;
  Topics topics_;
  LogFindings& findings_;
  std::vector<AddressedInput> inputs_;
  std::size_t given_ = 0;
};

}  // namespace

PlatformNames platforms_in_capture(SharedFile file, const DecoderOptions& options) {
  CaptureReader messages(std::move(file), options.prefix);
  Decoder decoder(for_files(options));
  PlatformNames names;
  while (const std::optional<CapturedMessage> message = messages.next()) {
    if (is_foreign(*message)) {
      for (const auto& each : decoder.decode(to_decode(*message)).inputs)
        names.named.insert(each.platform);
    } else if (message->platform.empty()) {
      names.unnamed |= is_bare(*message);
    } else if (!check_name(message->platform)) {
      names.named.insert(message->platform);
    }
  }
  return names;
}

std::unique_ptr<LogReader> read_capture_log(SharedFile file, const DecoderOptions& options,
                                            const std::string& timezone, LogFindings& findings) {
  return std::make_unique<CaptureLog>(std::move(file), options, timezone, findings);
}

}  // namespace patina
