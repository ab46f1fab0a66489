#include "core/formats/sparkplug/payload.h"

#include <algorithm>
#include <array>

#include <zlib.h>

#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "sparkplug_b.pb.h"

namespace patina::sparkplug {
namespace {

// An empty metric takes two bytes on the wire and over a hundred in memory.
constexpr int kMostMetrics = 100'000;
constexpr int kDeepestTemplate = 8;
constexpr std::size_t kLargestCommand = 64 << 10;
constexpr std::string_view kCompressedUuid = "SPBV1.0_COMPRESSED";

template <class Message>
Message parse(std::string_view bytes) {
  Message message;
  if (!message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    throw Error("the payload is not Sparkplug B protobuf");
  }
  return message;
}

// Some encoders write zero for no time. A time past the year 9999 is rejected later, by itself.
std::optional<Time> to_time(std::uint64_t milliseconds) {
  if (milliseconds == 0) return std::nullopt;
  const auto latest = static_cast<std::uint64_t>(kLatestTime.time_since_epoch().count());
  return Time(Duration(std::min(milliseconds, latest)));
}

// The specification has 192 for good, 0 for bad and 500 for stale. They come from OPC, where all of
// 192 to 255 are kinds of good.
bool has_good_quality(const wire::Properties& properties) {
  for (int i = 0; i < std::min(properties.keys_size(), properties.values_size()); ++i) {
    const wire::Property& value = properties.values(i);
    if (properties.keys(i) == "Quality" && value.has_int_value())
      return value.int_value() >= 192 && value.int_value() <= 255;
  }
  return true;
}

// A float goes through its shortest decimal, so that 0.42 stays 0.42.
double widen(float number) {
  return parse_number(fmt::format("{}", number)).value_or(number);
}

Metric::Value value_of(const wire::Metric& metric) {
  if (metric.is_null() || !has_good_quality(metric.properties())) return {};
  if (metric.has_int_value()) return std::uint64_t{metric.int_value()};
  if (metric.has_long_value()) return std::uint64_t{metric.long_value()};
  if (metric.has_float_value()) return widen(metric.float_value());
  if (metric.has_double_value()) return metric.double_value();
  if (metric.has_boolean_value()) return metric.boolean_value();
  if (metric.has_string_value()) return metric.string_value();
  return {};
}

// `room` is for how many more metrics the whole payload may hold.
std::vector<Metric> read_metrics(const google::protobuf::RepeatedPtrField<std::string>& list,
                                 int depth, int& room) {
  room -= list.size();
  if (room < 0) throw Error("the payload has over {} metrics", kMostMetrics);
  if (depth > kDeepestTemplate) throw Error("templates are nested over {} deep", kDeepestTemplate);
  std::vector<Metric> metrics;
  metrics.reserve(list.size());
  for (const std::string& bytes : list) {
    const auto from = parse<wire::Metric>(bytes);
    if (from.template_value().is_definition()) continue;
    metrics.push_back({.name = from.name(),
                       .type = static_cast<DataType>(from.datatype()),
                       .value = value_of(from),
                       .alias = from.has_alias() ? std::optional(from.alias()) : std::nullopt,
                       .time = to_time(from.timestamp()),
                       .historical = from.is_historical(),
                       .transient = from.is_transient()});
    if (from.has_template_value())
      metrics.back().members = read_metrics(from.template_value().metrics(), depth + 1, room);
  }
  return metrics;
}

std::string decompress(std::string packed, std::size_t max_bytes) {
  constexpr int kGzipOrZlib = 32;  // With this, zlib tells the two apart by their headers.
  z_stream stream{};
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::array<char, 4096> block{};
  int status = inflateInit2(&stream, MAX_WBITS + kGzipOrZlib);
  while (status == Z_OK && bytes.size() <= max_bytes) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    status = inflate(&stream, Z_NO_FLUSH);
    bytes.append(block.data(), block.size() - stream.avail_out);
  }
  inflateEnd(&stream);
  if (bytes.size() > max_bytes) throw Error("the payload unpacks to over {} bytes", max_bytes);
  if (status != Z_STREAM_END) throw Error("the compressed payload is neither DEFLATE nor GZIP");
  return bytes;
}

std::string write_metric(const Metric& metric) {
  wire::Metric to;
  if (!metric.name.empty()) to.set_name(metric.name);
  if (metric.alias) to.set_alias(*metric.alias);
  if (metric.time) to.set_timestamp(metric.time->time_since_epoch().count());
  if (metric.type != DataType::unknown) to.set_datatype(static_cast<std::uint32_t>(metric.type));
  if (metric.historical) to.set_is_historical(true);
  if (metric.transient) to.set_is_transient(true);
  std::visit(Overloaded{[&to](std::monostate) { to.set_is_null(true); },
                        [&to](std::uint64_t bits) { to.set_long_value(bits); },
                        [&to](double number) { to.set_double_value(number); },
                        [&to](bool truth) { to.set_boolean_value(truth); },
                        [&to](const std::string& text) { to.set_string_value(text); }},
             metric.value);
  return to.SerializeAsString();
}

// Encoders differ in whether they extend a narrow type's sign, so only its own bits count.
double integer_of(std::uint64_t bits, DataType type) {
  switch (type) {
    case DataType::int8:
      return static_cast<std::int8_t>(bits);
    case DataType::int16:
      return static_cast<std::int16_t>(bits);
    case DataType::int32:
      return static_cast<std::int32_t>(bits);
    case DataType::int64:
      return static_cast<double>(static_cast<std::int64_t>(bits));
    case DataType::uint8:
      return static_cast<std::uint8_t>(bits);
    case DataType::uint16:
      return static_cast<std::uint16_t>(bits);
    case DataType::uint32:
      return static_cast<std::uint32_t>(bits);
    case DataType::uint64:
      return static_cast<double>(bits);
    case DataType::unknown:
      throw Error("is an integer, but no birth has said whether it is signed");
    default:
      throw Error("is an integer, which does not suit its datatype, {}",
                  static_cast<std::uint32_t>(type));
  }
}

}  // namespace

const Metric* Payload::find(std::string_view name) const {
  const auto found = std::ranges::find(metrics, name, &Metric::name);
  return found == metrics.end() ? nullptr : &*found;
}

Payload decode(std::string_view bytes, std::size_t max_bytes) {
  if (bytes.size() > max_bytes) {
    throw Error("the payload has {} bytes, over the limit of {}", bytes.size(), max_bytes);
  }
  auto from = parse<wire::Payload>(bytes);
  if (from.uuid() == kCompressedUuid)
    from = parse<wire::Payload>(decompress(from.body(), max_bytes));
  int room = kMostMetrics;
  Payload payload{.time = to_time(from.timestamp()),
                  .metrics = read_metrics(from.metrics(), 0, room),
                  .uuid = from.uuid()};
  if (from.has_seq()) payload.seq = static_cast<std::uint8_t>(from.seq());
  return payload;
}

std::string encode(const Payload& payload) {
  wire::Payload to;
  if (payload.time) to.set_timestamp(payload.time->time_since_epoch().count());
  if (payload.seq) to.set_seq(*payload.seq);
  if (!payload.uuid.empty()) to.set_uuid(payload.uuid);
  for (const Metric& metric : payload.metrics) to.add_metrics(write_metric(metric));
  return to.SerializeAsString();
}

std::optional<double> to_number(const Metric::Value& value, DataType type) {
  if (const auto* bits = std::get_if<std::uint64_t>(&value)) return integer_of(*bits, type);
  if (const auto* number = std::get_if<double>(&value)) return *number;
  if (std::holds_alternative<bool>(value)) throw Error("is a Boolean, not a number");
  if (const auto* text = std::get_if<std::string>(&value); text && !trim(*text).empty()) {
    if (const auto number = parse_number(trim(*text))) return number;
    throw Error("\"{}\" is not a number", printable(*text));
  }
  if (type > DataType::text) {
    throw Error("has the datatype {}, which is not a number", static_cast<std::uint32_t>(type));
  }
  return std::nullopt;
}

std::string rebirth_request(Time now) {
  const Metric rebirth{
      .name = std::string(kRebirthMetric), .type = DataType::boolean, .value = true, .time = now};
  return encode({.time = now, .metrics = {rebirth}});
}

bool is_rebirth_request(std::string_view bytes) {
  try {
    const Payload command = decode(bytes, kLargestCommand);
    const Metric* rebirth = command.find(kRebirthMetric);
    return rebirth != nullptr && rebirth->value == Metric::Value(true);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace patina::sparkplug
