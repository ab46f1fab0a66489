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
  CaptureLog(SharedFile file, const DecoderOptions& options, const std::string& timezone,
             Share share, LogFindings& findings)
      : name_(file->name()),
        timezone_(timezone.empty() ? std::nullopt : std::optional(Zone(timezone))),
        messages_(std::move(file), options.prefix, timezone_.value_or(Zone())),
        decoder_(for_files(options)),
        share_(std::move(share)),
        bare_topic_(
            Topics(options.prefix).input(share_.name.empty() ? "_" : share_.name, Reading{})),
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

 private:
  void take(CapturedMessage& message) {
    const std::string where = fmt::format("{}:{}", name_, message.line);
    const auto bad_name = message.platform.empty() ? std::nullopt : check_name(message.platform);
    const bool orphan = bad_name || (message.platform.empty() && !is_bare(message));
    if (!orphan && message.platform != share_.name) return;
    if (bad_name || !message.problem.empty()) {
      if (orphan && !share_.takes_orphans) return;
      findings_.add({bad_name ? Reject::Reason::bad_name : Reject::Reason::malformed, where,
                     bad_name ? "platform" : "", bad_name.value_or(message.problem),
                     printable(message.payload)});
      return;
    }

    const bool bare = is_bare(message);
    if (bare) message.topic = bare_topic_;
    Decoded decoded = decoder_.decode(to_decode(message, timezone_));
    inputs_ = std::move(decoded.inputs);
    bool owns_rejects = true;
    if (orphan) {
      owns_rejects = inputs_.empty() ? share_.takes_orphans : inputs_[0].platform == share_.name;
      std::erase_if(inputs_, [this](const auto& each) { return each.platform != share_.name; });
    }
    if (owns_rejects) report(decoded, bare ? where : where + ": " + printable(message.topic));
  }

  void report(Decoded& decoded, const std::string& where) {
    findings_.rejected += decoded.rejected - decoded.rejects.size();
    for (Reject& reject : decoded.rejects) {
      reject.where = where;
      findings_.add(std::move(reject));
    }
    if (decoded.skipped > 0) {
      findings_.remarks.warn(fmt::format("{}: skipped retained messages that have no time", name_));
    }
  }

  std::string name_;
  std::optional<Zone> timezone_;
  CaptureReader messages_;
  Decoder decoder_;
  Share share_;
  std::string bare_topic_;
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
                                            const std::string& timezone, Share share,
                                            LogFindings& findings) {
  return std::make_unique<CaptureLog>(std::move(file), options, timezone, std::move(share),
                                      findings);
}

}  // namespace patina
