#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/wire_format_lite.h>

#include "core/base/conversion.h"
#include "core/base/overloaded.h"
#include "core/formats/payloads/checks.h"
#include "core/formats/payloads/native.h"
#include "patina/v1/inputs.pb.h"

namespace patina::payloads {
namespace {

using Wire = google::protobuf::internal::WireFormatLite;

// The fields that every batch has.
struct Envelope {
  std::optional<std::string_view> id;
  std::vector<std::string_view> items;
  bool has_other_fields = false;
};

// The items are left as bytes, to be parsed one at a time: parsed all at once, a batch of tiny
// ones would take a hundred times its size, and one bad item would spoil the rest.
std::optional<Envelope> open_envelope(std::string_view payload) {
  constexpr auto kIdTag =
      Wire::MakeTag(v1::ReadingBatch::kIdFieldNumber, Wire::WIRETYPE_LENGTH_DELIMITED);
  constexpr auto kItemTag =
      Wire::MakeTag(v1::ReadingBatch::kReadingsFieldNumber, Wire::WIRETYPE_LENGTH_DELIMITED);

  google::protobuf::io::CodedInputStream stream(
      reinterpret_cast<const std::uint8_t*>(payload.data()), static_cast<int>(payload.size()));
  Envelope envelope;
  while (const std::uint32_t tag = stream.ReadTag()) {
    if (tag != kIdTag && tag != kItemTag) {
      if (!Wire::SkipField(&stream, tag)) return std::nullopt;
      envelope.has_other_fields = true;
      continue;
    }
    int size = 0;
    if (!stream.ReadVarintSizeAsInt(&size) || !stream.Skip(size)) return std::nullopt;
    const std::string_view bytes = payload.substr(stream.CurrentPosition() - size, size);
    if (tag == kIdTag) {
      envelope.id = bytes;
    } else {
      envelope.items.push_back(bytes);
    }
  }
  if (!stream.ConsumedEntireMessage()) return std::nullopt;
  return envelope;
}

std::optional<Time> to_time(const google::protobuf::Timestamp& stamp, Collector& out) {
  const auto second = from_unix_seconds(static_cast<double>(stamp.seconds()));
  if (second && stamp.nanos() >= 0 && stamp.nanos() < 1'000'000'000) {
    return *second + Duration((stamp.nanos() + 500'000) / 1'000'000);
  }
  out.reject(Reject::Reason::bad_time, {"time"}, "is outside the range of a Timestamp");
  return std::nullopt;
}

void copy_panels(const google::protobuf::Map<std::string, double>& from, const Channel& channel,
                 Reading& reading, Collector& out) {
  (reading.*channel.by_panel).reserve(from.size());
  for (const auto& entry : from) {
    add_sent_value(reading, channel, entry.first, entry.second, {channel.name, entry.first}, out);
  }
}

// Each fills in all but the time and the panel, and says whether it found what it must have.

bool copy_fields(const v1::Reading& from, Reading& reading, Collector& out) {
  // Reflection would spare this list, but it copies each map first.
  static_assert(kChannels.size() == 6,
                "each channel needs its field in inputs.proto, and its line here");
  if (from.has_rh()) reading.rh = from.rh();
  if (from.has_temperature()) reading.temperature = from.temperature();
  if (from.has_conductance()) reading.conductance = from.conductance();
  if (from.has_air_temperature()) reading.air_temperature = from.air_temperature();
  reading.held = from.held();
  copy_panels(from.zra(), kZraChannel, reading, out);
  copy_panels(from.free_corrosion(), kFreeCorrosionChannel, reading, out);
  sort_by_panel(reading);  // A map's order differs from run to run.
  return true;
}

bool copy_fields(const v1::MetalLoss& from, MetalLoss& loss, Collector& out) {
  loss.value = from.value();
  if (from.has_temperature()) loss.temperature = from.temperature();
  return out.require({"value"}, from.has_value());
}

bool copy_fields(const v1::Growth& from, Growth& growth, Collector& out) {
  growth.value = from.value();
  return out.require({"value"}, from.has_value());
}

bool copy_fields(const v1::Thickness& from, Survey& survey, Collector& out) {
  survey.original_mm = from.has_original_mm() ? from.original_mm() : kInches(from.original_in());
  survey.thickness_mm.assign(from.thickness_mm().begin(), from.thickness_mm().end());
  if (survey.thickness_mm.empty()) {
    for (const double inches : from.thickness_in()) survey.thickness_mm.push_back(kInches(inches));
  }
  return out.require({"original_mm"}, from.has_original_mm() || from.has_original_in());
}

bool copy_fields(const v1::Scan& from, Scan& scan, Collector& out) {
  scan.width = to_grid_side({"width"}, from.width(), out).value_or(0);
  scan.height = to_grid_side({"height"}, from.height(), out).value_or(0);
  scan.values.assign(from.values().begin(), from.values().end());
  for (const auto& entry : from.covariates()) {
    const auto& grid = entry.second.values();
    scan.covariates.push_back({entry.first, {grid.begin(), grid.end()}});
  }
  return scan.width > 0 && scan.height > 0;
}

bool copy_fields(const v1::Inspection& from, Inspection& inspection, Collector& out) {
  if (!out.require({"finding"}, !from.finding().empty())) return false;
  const auto finding = to_finding(from.finding(), out);
  if (finding) inspection.finding = *finding;
  inspection.note = from.note();
  inspection.by = from.by();
  inspection.coating = from.coating();
  return finding.has_value();
}

template <class Proto, class T>
void decode_as(const T& blank, std::string_view platform, std::string_view payload,
               Collector& out) {
  Proto proto;
  const auto refuse = [&] {
    out.reject(Reject::Reason::malformed, {}, "is not a valid " + proto.GetTypeName());
  };
  const auto decode_one = [&](std::string_view bytes) {
    if (!proto.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) return refuse();
    Moment moment;
    if (proto.has_time()) {
      moment.own = to_time(proto.time(), out);
      if (!moment.own) return;
    }
    T what = blank;
    if (copy_fields(proto, what, out)) out.add(platform, std::move(what), moment);
  };

  const auto envelope = open_envelope(payload);
  if (!envelope) return refuse();
  if (envelope->id) out.ask_for_receipt(platform, *envelope->id);
  if (envelope->items.empty() && envelope->has_other_fields) return decode_one(payload);
  out.reserve(envelope->items.size());
  for (std::size_t i = 0; i < envelope->items.size(); ++i) {
    out.enter(i);
    decode_one(envelope->items[i]);
  }
}

}  // namespace

void decode_protobuf(const Route& route, std::string_view payload, Collector& out) {
  const google::protobuf::LogSilencer quiet;  // It would print a line for each bad string.
  const std::string_view platform = route.platform;
  std::visit(
      Overloaded{
          [&](const Reading& blank) { decode_as<v1::Reading>(blank, platform, payload, out); },
          [&](const MetalLoss& blank) { decode_as<v1::MetalLoss>(blank, platform, payload, out); },
          [&](const Growth& blank) { decode_as<v1::Growth>(blank, platform, payload, out); },
          [&](const Survey& blank) { decode_as<v1::Thickness>(blank, platform, payload, out); },
          [&](const Scan& blank) { decode_as<v1::Scan>(blank, platform, payload, out); },
          [&](const Inspection& blank) {
            decode_as<v1::Inspection>(blank, platform, payload, out);
          },
          [&](const Ruling&) {
            out.reject(Reject::Reason::malformed, {}, "a ruling has no binary form");
          },
          [&](const Summary&) {
            out.reject(Reject::Reason::malformed, {}, "a summary has no binary form");
          }},
      route.blank);
}

}  // namespace patina::payloads
