#include "core/formats/payloads/foreign.h"

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/formats/payloads/checks.h"
#include "core/formats/payloads/json_reader.h"
#include "core/formats/payloads/json_time.h"
#include "core/formats/payloads/lorawan.h"

namespace patina::payloads {
namespace {

// Reads the records of one payload through one source's pointers.
class MappedReader {
 public:
  MappedReader(const Source& source, const TopicPattern::Captures& captures, Json root,
               Collector& out)
      : source_(source), captures_(captures), root_(root), out_(out) {}

  // False if the record is for this source, but none of the pointers leads anywhere.
  bool read(Json record) {
    if (!meets_conditions(record)) return true;
    Sample sample;
    bool found = false;
    for (const Source::Mapping& mapping : source_.mappings) {
      Json value;
      if (record.at_pointer(mapping.selector).get(value)) continue;
      found = true;
      read_mapping(mapping, value, record, sample);
    }
    if (!found) return holds_no_value(record) || is_empty_uplink(record);
    if (sample.empty()) return true;

    const auto platform = read_name("platform", captures_.platform, source_.platform, record);
    const auto moment = read_moment(record);
    if (platform && moment) std::move(sample).submit(*platform, *moment, out_);
    return true;
  }

 private:
  // A batch often names its sender once, outside the records. That is looked up only once, or a
  // large payload would take quadratic time. The view lasts until the next call.
  std::optional<std::string_view> text_at(const std::string& pointer, Json record) {
    const auto text_in = [&pointer](Json container) -> std::optional<std::string> {
      const auto value = present(container.at_pointer(pointer));
      if (!value) return std::nullopt;
      return value->is_bool() ? describe(*value) : to_text(*value);
    };
    inside_ = text_in(record);
    if (inside_) return inside_;
    const auto [outside, is_new] = outside_.try_emplace(pointer);
    if (is_new) outside->second = text_in(root_);
    return outside->second;
  }

  bool meets_conditions(Json record) {
    return std::ranges::all_of(source_.where, [&](const Source::Condition& condition) {
      const std::string_view text = text_at(condition.pointer, record).value_or("");
      return std::ranges::count(condition.texts, text) > 0;
    });
  }

  std::optional<std::string> read_name(std::string_view what, std::optional<std::string_view> name,
                                       const std::string& configured, Json record) {
    if (!name) name = configured.starts_with('/') ? text_at(configured, record) : configured;
    if (!name)
      out_.reject(Reject::Reason::bad_name, {what}, "there is no name at " + printable(configured));
    if (!name || !out_.check_name({what}, *name)) return std::nullopt;
    return std::string(*name);
  }

  // A time that was promised is required: stamping a backlog with its arrival would misplace it.
  std::optional<Moment> read_moment(Json record) {
    if (!source_.time) return Moment{};
    const auto value = present(record.at_pointer(*source_.time));
    if (!value) {
      out_.reject(Reject::Reason::bad_time, {"time"},
                  "there is no time at " + printable(*source_.time));
      return std::nullopt;
    }
    const auto time = read_time(*value, {"time"}, out_, source_.time_format);
    return time ? std::optional(Moment{time}) : std::nullopt;
  }

  void read_mapping(const Source::Mapping& mapping, Json value, Json record, Sample& sample) {
    const auto take = [&](std::string_view panel, Json number) {
      const Field field{mapping.measure->name, panel};
      if (const auto sent = read_number(number, field, out_))
        sample.set(*mapping.measure, panel, *sent, mapping.conversion, field, out_);
    };
    if (!mapping.measure->is_by_panel() || !mapping.panel.empty())
      return take(mapping.panel, value);

    if (simdjson::dom::object by_panel; !value.get(by_panel)) {
      for (const auto [panel, number] : by_panel) {
        if (out_.check_name({mapping.measure->name}, panel)) take(panel, number);
      }
    } else if (!captures_.panel && source_.panel.empty()) {
      if (holds_no_value(value)) return;
      out_.reject(Reject::Reason::bad_name, {mapping.measure->name},
                  "the source names no panel for this value");
    } else if (const auto panel = read_name("panel", captures_.panel, source_.panel, record)) {
      take(*panel, value);
    }
  }

  const Source& source_;
  const TopicPattern::Captures& captures_;
  Json root_;
  Collector& out_;
  std::optional<std::string> inside_;
  std::map<std::string_view, std::optional<std::string>> outside_;  // By pointer.
};

}  // namespace

bool decode_mapped(const Source& source, const TopicPattern::Captures& captures, const Json& root,
                   Collector& out) {
  MappedReader reader(source, captures, root, out);
  simdjson::dom::array records;
  if (!source.each || root.at_pointer(*source.each).get(records)) return reader.read(root);

  bool understood = false;
  std::size_t index = 0;
  for (const Json record : records) {
    out.enter(index++);
    understood |= reader.read(record);
  }
  return understood;
}

void Sample::set(const Measure& measure, std::string_view panel, double sent,
                 const Conversion& conversion, const Field& field, Collector& out) {
  if (measure.channel != nullptr) {
    add_sent_value(reading_, *measure.channel, panel, sent, field, out, conversion);
  } else {
    measurements_.push_back(measure.measurement(panel, conversion(sent)));
  }
}

void Sample::submit(std::string_view platform, const Moment& moment, Collector& out) && {
  if (!reading_.empty()) out.add(platform, std::move(reading_), moment);
  for (Input& measurement : measurements_) out.add(platform, std::move(measurement), moment);
}

}  // namespace patina::payloads
