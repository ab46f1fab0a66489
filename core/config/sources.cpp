#include "core/config/sources.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include <toml++/toml.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/config/toml_field.h"
#include "core/domain/validation.h"

namespace patina {
namespace {

std::string checked_pointer(const std::string& text, const TomlField& entry) {
  if (!text.empty() && !text.starts_with('/')) {
    entry.refuse(fmt::format("a JSON pointer begins with a slash: \"/{}\"", printable(text)));
  }
  for (auto at = text.find('~'); at != std::string::npos; at = text.find('~', at + 1)) {
    if (text[at + 1] != '0' && text[at + 1] != '1') {
      entry.refuse("in a JSON pointer, ~ is written ~0, and a slash within a key ~1");
    }
  }
  return text;
}

std::string checked_name(std::string_view name, const TomlField& entry) {
  if (const auto cause = check_name(name)) entry.refuse(*cause);
  return std::string(name);
}

Conversion read_conversion(const TomlField& entry, const Measure& measure) {
  Unit unit;
  if (const auto name = entry.find("unit")) {
    const Units known = measure.units();
    const auto found = find_unit(known, name->text());
    if (known.empty()) name->refuse("this value has no fixed unit; use scale to convert it");
    if (!found) name->refuse(fmt::format("must be one of {}", join(unit_names(known), ", ")));
    unit = *found;
  }
  const auto scale = entry.find("scale");
  const auto offset = entry.find("offset");
  if (scale && scale->number() == 0) scale->refuse("must not be zero");
  return {scale ? scale->number() : 1, offset ? offset->number() : 0, unit};
}

std::string selector_key(const Source& source) {
  return source.format == Source::Format::json ? "pointer" : "name";
}

// "/humidity", or { pointer = "/humidity", unit = "ratio" }.
void read_mapping(const TomlField& entry, const Measure& measure, std::string panel,
                  Source& source) {
  const bool senml = source.format == Source::Format::senml;
  Source::Mapping mapping{&measure, std::move(panel)};
  std::optional<TomlField> selector = entry;
  if (entry.node().is_table()) {
    entry.allow_only(
        senml ? std::vector<std::string>{"name", "unit"}
              : std::vector<std::string>{selector_key(source), "unit", "scale", "offset"});
    selector = entry.find(selector_key(source));
    if (!selector) entry.refuse("needs a " + selector_key(source));
    mapping.conversion = read_conversion(entry, measure);
  }
  mapping.selector = selector->text();
  if (source.format == Source::Format::json) checked_pointer(mapping.selector, *selector);
  source.mappings.push_back(std::move(mapping));
}

// A panel's measure is one mapping, or a table of them by panel.
void read_mappings(const TomlField& entry, const Measure& measure, Source& source) {
  const bool by_panel = measure.is_by_panel() && entry.node().is_table() &&
                        !entry.find(selector_key(source)) && !entry.find("unit");
  if (!by_panel) return read_mapping(entry, measure, "", source);
  for (const std::string& panel : entry.keys()) {
    const TomlField one = entry[panel];
    read_mapping(one, measure, checked_name(panel, one), source);
  }
}

std::string read_name_or_pointer(const std::optional<TomlField>& entry, bool captured,
                                 Source::Format format) {
  if (!entry) return "";
  if (captured) entry->refuse("is already captured by the topic");
  const std::string text = entry->text();
  const bool is_pointer = format == Source::Format::json && text.starts_with('/');
  return is_pointer ? checked_pointer(text, *entry) : checked_name(text, *entry);
}

std::string condition_text(const TomlField& entry) {
  const toml::node& value = entry.node();
  if (value.is_boolean()) return entry.flag() ? "true" : "false";
  return value.is_number() ? format_number(entry.number()) : entry.text();
}

std::vector<Source::Condition> read_conditions(const TomlField& entry) {
  std::vector<Source::Condition> conditions;
  for (const std::string& pointer : entry.keys()) {
    const TomlField one = entry[pointer];
    const std::vector<TomlField> values = one.node().is_array() ? one.items() : std::vector{one};
    if (values.empty()) one.refuse("needs at least one value");
    Source::Condition& condition = conditions.emplace_back();
    condition.pointer = checked_pointer(pointer, one);
    std::ranges::transform(values, std::back_inserter(condition.texts), condition_text);
  }
  return conditions;
}

double seconds_in(const TomlField& unit) {
  static constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>(
      {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6}, {"ns", 1e-9}});
  for (const auto& [name, seconds] : kUnits) {
    if (name == unit.text()) return seconds;
  }
  unit.refuse("must be s, ms, us or ns; for steps of 10 ms, write unit = \"ms\", scale = 10");
}

// "/ts", or { pointer = "/ts", unit = "ms", scale = 10 }.
void read_time_field(const TomlField& entry, Source& source) {
  const bool is_table = entry.node().is_table();
  if (is_table) entry.allow_only({"pointer", "unit", "scale", "offset"});
  const std::optional<TomlField> pointer = is_table ? entry.find("pointer") : entry;
  if (!pointer) entry.refuse("needs a pointer");
  source.time = checked_pointer(pointer->text(), *pointer);
  if (!is_table || entry.keys().size() == 1) return;

  const auto unit = entry.find("unit");
  const auto scale = entry.find("scale");
  const auto offset = entry.find("offset");
  if (scale && scale->number() <= 0) scale->refuse("must be above zero");
  const double seconds = unit ? seconds_in(*unit) : 1;
  source.time_format.seconds_per_count = seconds * (scale ? scale->number() : 1);
  source.time_format.epoch_seconds = seconds * (offset ? offset->number() : 0);
}

Zone read_timezone(const TomlField& entry) {
  const std::string name = entry.text();
  try {
    return Zone(name, "the time zone");
  } catch (const Error& error) {
    entry.refuse(error.what());
  }
}

TopicPattern read_topic(const TomlField& table) {
  const auto entry = table.find("topic");
  if (!entry) table.refuse("needs a topic");
  const std::string pattern = entry->text();
  try {
    return TopicPattern(pattern);
  } catch (const Error& error) {
    entry->refuse(error.what());
  }
}

Source::Format read_format(const std::optional<TomlField>& entry) {
  if (!entry || entry->text() == "json") return Source::Format::json;
  if (entry->text() == "sparkplug") return Source::Format::sparkplug;
  if (entry->text() != "senml") entry->refuse("must be json, senml or sparkplug");
  return Source::Format::senml;
}

std::vector<std::string> measure_names() {
  std::vector<std::string> names;
  for (const Measure& measure : measures()) names.emplace_back(measure.name);
  return names;
}

void read_json_keys(const TomlField& table, Source& source) {
  if (const auto each = table.find("each")) source.each = checked_pointer(each->text(), *each);
  if (const auto time = table.find("time")) read_time_field(*time, source);
  if (const auto zone = table.find("timezone")) {
    if (!source.time) zone->refuse("needs the key time, which says where the time is");
    source.time_format.timezone = read_timezone(*zone);
  }
  if (const auto where = table.find("where")) source.where = read_conditions(*where);
  if (!source.topic.captures_platform() && source.platform.empty()) {
    table.refuse("needs {platform} in its topic, or the key platform");
  }
}

void read_sparkplug_keys(const TomlField& table, Source& source) {
  const std::string filter = source.topic.filter();
  const std::vector<std::string_view> levels = split(filter, '/');
  const bool whole =
      levels.back() == "#" ? levels.size() <= 6 : levels.size() == 4 || levels.size() == 5;
  if (levels[0] != "spBv1.0" || !whole) {
    table["topic"].refuse(
        "must be a Sparkplug filter, such as spBv1.0/GROUP/# or spBv1.0/GROUP/+/NODE/#");
  }
  if (levels.size() > 2 && levels[2] != "+" && levels[2] != "#") {
    table["topic"].refuse("needs + for the message type, since births and deaths are needed too");
  }
  const bool has_panel = source.topic.captures_panel() || !source.panel.empty();
  for (const Source::Mapping& mapping : source.mappings) {
    const TomlField entry = table[mapping.measure->name];
    if (mapping.selector.empty()) entry.refuse("needs the name of a metric");
    if (mapping.measure->is_by_panel() && mapping.panel.empty() && !has_panel) {
      entry.refuse(fmt::format("names no panel: write {}.NAME", mapping.measure->name));
    }
  }
  if (const auto rebirth = table.find("rebirth")) source.rebirth = rebirth->flag();
}

Source read_source(const TomlField& table) {
  std::vector<std::string> keys{"topic", "format", "platform", "panel",  "each",
                                "where", "time",   "timezone", "rebirth"};
  std::ranges::copy(measure_names(), std::back_inserter(keys));
  table.allow_only(keys);

  Source source;
  source.topic = read_topic(table);
  source.format = read_format(table.find("format"));
  source.platform =
      read_name_or_pointer(table.find("platform"), source.topic.captures_platform(), source.format);
  source.panel =
      read_name_or_pointer(table.find("panel"), source.topic.captures_panel(), source.format);
  for (const Measure& measure : measures()) {
    if (const auto entry = table.find(measure.name)) read_mappings(*entry, measure, source);
  }
  const bool senml = source.format == Source::Format::senml;
  if (source.format == Source::Format::json) {
    read_json_keys(table, source);
  } else {
    for (const char* key : {"each", "where", "time", "timezone"}) {
      if (const auto entry = table.find(key))
        entry->refuse(senml ? "does not apply to SenML" : "does not apply to Sparkplug");
    }
  }
  if (source.format == Source::Format::sparkplug) {
    read_sparkplug_keys(table, source);
  } else if (const auto entry = table.find("rebirth")) {
    entry->refuse("applies only to Sparkplug");
  }
  if (source.mappings.empty() && !senml) {
    table.refuse("needs one of " + list_of(measure_names(), "and"));
  }
  return source;
}

}  // namespace

std::vector<Source> read_sources(const toml::node& tables) {
  const std::string file = tables.source().path ? *tables.source().path : "the configuration";
  if (!tables.is_array()) TomlField(tables, file, "sources").refuse("begin each with [[sources]]");
  std::vector<Source> sources;
  for (const toml::node& table : *tables.as_array()) {
    sources.push_back(read_source(TomlField(table, file, "sources")));
  }
  return sources;
}

}  // namespace patina
