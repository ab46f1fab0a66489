#include "core/formats/logs/capture_reader.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include <simdjson.h>

#include "core/base/text.h"
#include "core/formats/payloads/no_value.h"
#include "core/formats/payloads/topics.h"
#include "core/formats/sparkplug/topic.h"
#include "core/formats/table/workbook.h"

namespace patina {
namespace {

constexpr std::string_view kUsualInputs = "patina/v1/in/";
constexpr std::size_t kMaxEntryBytes = 32 << 20;
constexpr auto kNowhere = std::string_view::npos;

bool starts_like_json(std::string_view text) {
  if (text.starts_with('[')) text = trim(text.substr(1));
  return text.starts_with('{') || text == "]";
}

// How many more brackets the line opens than it closes.
int brackets_opened(std::string_view line) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '\\') ++i;
    if (c == '"') in_string = !in_string;
    if (!in_string && (c == '{' || c == '[')) ++depth;
    if (!in_string && (c == '}' || c == ']')) --depth;
  }
  return depth;
}

// JSON that is spread over lines goes on; a line that was cut off must not swallow the next.
bool continues(std::string_view entry, std::string_view line) {
  if (line.starts_with('{')) return entry.ends_with('[') || entry.ends_with("},");
  return line.empty() || line.find_first_of(" \t}]\"") == 0;
}

// RFC 3339 or Unix seconds. Mosquitto 2.0 writes a Z and then the real offset.
std::optional<Time> parse_arrival(std::string text, Zone zone) {
  constexpr double kYear2001 = 1e9;
  if (const auto seconds = parse_number(text)) {
    return *seconds >= kYear2001 ? from_unix_seconds(*seconds) : std::nullopt;
  }
  if (const std::size_t z = text.find('Z'); z != kNowhere && z + 1 < text.size()) text.erase(z, 1);
  const auto time = text.find('T') == kNowhere ? std::nullopt : parse_time(text);
  if (!time || has_offset(text)) return time;
  const Zone::Instants instants = zone.instants(*time);
  return instants.exist ? std::optional(instants.first) : std::nullopt;
}

// In our own topics it is the space after the channel, whatever the names before that hold.
std::size_t end_of_own_topic(std::string_view text, std::size_t platform) {
  const std::size_t slash = text.find('/', platform);
  if (slash == kNowhere) return kNowhere;
  for (const std::string_view start : {"/readings {", "/readings [", "/summary {", "/summary ["}) {
    if (text.substr(slash).starts_with(start)) return text.find(' ', slash);
  }
  const std::size_t second = text.find('/', slash + 1);
  return text.find(' ', second == kNowhere ? slash : second);
}

// Topics can hold spaces, so it is the one before the JSON, or else the last.
std::size_t end_of_other_topic(std::string_view text) {
  const std::size_t json = std::min({text.find(" {"), text.find(" ["), text.find(" \"")});
  return json != kNowhere ? json : text.rfind(' ');
}

std::optional<std::string> from_hex(std::string_view text) {
  std::string bytes;
  for (; text.size() >= 2; text.remove_prefix(2)) {
    unsigned byte = 0;
    if (std::from_chars(text.data(), text.data() + 2, byte, 16).ptr != text.data() + 2) break;
    bytes += static_cast<char>(byte);
  }
  return text.empty() ? std::optional(bytes) : std::nullopt;
}

void read_protobuf(CapturedMessage& message) {
  if (auto bytes = from_hex(message.payload)) {
    message.payload = std::move(*bytes);
  } else {
    message.problem =
        "protobuf cannot be captured as text; capture it with mosquitto_sub -F '%t %x'";
  }
}

}  // namespace

CaptureReader::CaptureReader(SharedFile file, const std::string& prefix, Zone zone)
    : lines_(std::move(file)),
      ahead_(lines_.next()),
      inputs_(prefix + "/in/"),
      timezone_(zone),
      parser_(std::make_unique<simdjson::dom::parser>()) {}

CaptureReader::~CaptureReader() = default;

std::optional<CapturedMessage> CaptureReader::next() {
  if (!items_.empty()) {
    CapturedMessage item = std::move(items_.front());
    items_.pop_front();
    read_json(item);
    read_own_topic(item);
    return item;
  }
  while (
      ahead_ && ahead_->flaw != Flaw::cut_off &&
      (trim(ahead_->text).empty() || ahead_->text.starts_with("```") || ahead_->text[0] == '#')) {
    ahead_ = lines_.next();
  }
  if (!ahead_) return std::nullopt;

  CapturedMessage message{.line = ahead_->number};
  const Flaw flaw = ahead_->flaw;
  message.payload = take_entry();
  split_array(message);
  if (starts_like_json(message.payload)) {
    read_json(message);
  } else {
    read_topic(message);
  }
  read_own_topic(message);
  if (flaw == Flaw::cut_off) message.problem = "the gzip data is cut off here";
  if (flaw == Flaw::no_line_end && parse_number(message.payload)) {
    message.problem = "the last line has no line end, so its number may have been cut off";
  }
  return message;
}

std::string CaptureReader::take_entry() {
  std::string entry(trim(ahead_->text));
  ahead_ = lines_.next();
  if (!ahead_ || !continues(entry, ahead_->text)) return entry;
  int depth = brackets_opened(entry);
  while (depth > 0 && ahead_ && continues(entry, ahead_->text) && entry.size() < kMaxEntryBytes) {
    depth += brackets_opened(ahead_->text);
    entry.append(" ").append(trim(ahead_->text));
    ahead_ = lines_.next();
  }
  return entry;
}

// An array that names topics or platforms is a list of messages. Any other is one payload.
void CaptureReader::split_array(CapturedMessage& message) {
  simdjson::dom::array array;
  if (!message.payload.starts_with('[') || parser_->parse(message.payload).get(array) != 0) return;
  const simdjson::simdjson_result<simdjson::dom::element> first = array.at(0);
  if (first["topic"].error() != 0 && first["platform"].error() != 0) return;
  for (const simdjson::dom::element item : array) {
    items_.push_back({.line = message.line, .payload = simdjson::minify(item)});
  }
  message = std::move(items_.front());
  items_.pop_front();
}

void CaptureReader::read_json(CapturedMessage& message) {
  const std::string& text = message.payload;
  if (text.find("\"topic\"") == kNowhere && text.find("\"platform\"") == kNowhere) return;
  simdjson::dom::element root;
  if (const auto error = parser_->parse(text).get(root)) {
    message.problem = fmt::format("the line is not JSON: {}", simdjson::error_message(error));
    return;
  }

  std::string_view word;
  simdjson::dom::element payload;
  simdjson::dom::element value;
  if (root["topic"].get(word) == 0 && root["payload"].get(payload) == 0) {
    const auto text_of = [](simdjson::dom::element element) {
      return element.is_string() ? std::string(element.get_string().value())
                                 : simdjson::minify(element);
    };
    message.topic = word;
    message.payload = text_of(payload);
    if (root["tst"].get(value) == 0) message.arrival = parse_arrival(text_of(value), timezone_);
    if (root["retain"].get(value) == 0)
      message.retained = simdjson::minify(value) == "1" || simdjson::minify(value) == "true";
  } else if (root["platform"].get(word) == 0 && !word.empty()) {
    message.platform = word;
  } else if (root.is_array() || root["platform"].error() == 0 || root["topic"].error() == 0) {
    message.problem =
        "a line's \"platform\" must be a name beside its reading or its \"readings\", "
        "and its \"topic\" needs a \"payload\"";
  }
}

void CaptureReader::read_topic(CapturedMessage& message) const {
  std::string_view text = message.payload;
  if (const std::size_t space = text.find(' '); space != kNowhere && space > 0 && text[0] <= '9') {
    message.arrival = parse_arrival(std::string(text.substr(0, space)), timezone_);
    if (message.arrival) text.remove_prefix(space + 1);
  }
  const std::string_view inputs = text.starts_with(inputs_) ? inputs_ : kUsualInputs;
  const std::size_t end =
      text.starts_with(inputs) ? end_of_own_topic(text, inputs.size()) : end_of_other_topic(text);
  if (end == kNowhere || end == 0) {
    message.problem = "the line is neither a topic and its payload nor JSON";
    return;
  }
  message.topic = text.substr(0, end);
  message.payload = std::string(text.substr(end + 1));
}

void CaptureReader::read_own_topic(CapturedMessage& message) const {
  std::string& topic = message.topic;
  if (!topic.starts_with(inputs_)) {
    if (sparkplug::parse_topic(topic)) read_protobuf(message);
    if (!topic.starts_with(kUsualInputs)) return;
    topic.replace(0, kUsualInputs.size(), inputs_);
  }
  const std::size_t end = topic.find('/', inputs_.size());
  if (end != kNowhere) message.platform = topic.substr(inputs_.size(), end - inputs_.size());
  if (topic.ends_with(kProtobufSuffix)) read_protobuf(message);
}

bool is_capture(const SharedFile& file) {
  constexpr int kSampledMessages = 12;
  if (Workbook::is_one(*file)) return false;
  CaptureReader reader(file, "patina/v1");
  int lead = 0;
  for (int i = 0; i < kSampledMessages; ++i) {
    const std::optional<CapturedMessage> message = reader.next();
    if (!message) break;
    const std::string& topic = message->topic;
    // Sparkplug that was captured as raw bytes breaks into many lines, which are no messages.
    if (sparkplug::parse_topic(topic)) return true;
    const bool like_cells = topic.find_first_of(",;\t|") != kNowhere;
    const std::string& payload = message->payload;
    const bool like_value = parse_number(payload) || payloads::is_no_value(payload);
    const bool like_payload =
        starts_like_json(payload) || (topic.find('/') != kNowhere && like_value);
    lead += !message->platform.empty() || (like_payload && !like_cells) ? 2 : -1;
  }
  return lead > 0;
}

}  // namespace patina
