#include "core/formats/logs/channel_names.h"

#include <algorithm>
#include <array>

#include "core/base/text.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

struct Aliases {
  Role role;
  int rank;
  std::string_view keys;
};

constexpr std::array<Aliases, 13> kAliases = {{
    {Role::time, 0, "unixtime unixtimestamp epoch epochtime unix"},
    {Role::time, 1, "timestamp datetime dateandtime"},
    {Role::time, 2, "time ts"},
    {Role::time, 3, "date localtime timelocal"},
    {Role::platform, 0, "platform"},
    {Role::panel, 0, "panel"},
    {Role::rh, 0, "rh"},
    {Role::rh, 1, "humidity relativehumidity relhumidity relhumid relhum hum airrh airhumidity"},
    {Role::temperature, 0, "temperature"},
    {Role::temperature, 1, "surfacetemp surfacetemperature surftemp tsurf"},
    {Role::temperature, 2,
     "temp airtemp airtemperature airt airtc tair ambienttemp ambienttemperature"},
    {Role::conductance, 0, "conductance"},
    {Role::conductance, 1, "cond condhifreq surfaceconductance"},
}};

// Longest first, since each is tried as a prefix.
constexpr std::array<std::string_view, 5> kCurrentNames = {"galvaniccurrent", "galvcurrent",
                                                           "zracurrent", "galvcorr", "zra"};
constexpr std::string_view kCanonicalPrefix = "zra_";
constexpr std::string_view kCanonicalUnit = " (µA)";
constexpr std::string_view kWordBreaks = " _-./";

// What loggers add to a name without changing what it measures.
bool is_qualifier(std::string_view word, Role role) {
  if (role == Role::time) {
    return word == "utc" || word == "gmt" || word == "z" || word == "s" || word == "ms" ||
           word == "iso" || word == "seconds";
  }
  if (role < Role::rh) return false;
  return word == "avg" || word == "mean" || word == "smp" || word == "in" || word == "deg" ||
         parse_unit(dimension_of(role), word);
}

// Whether `name` is `key` and then only numbers and qualifiers, with any spacing.
std::optional<std::string_view> after_key(std::string_view name, std::string_view key) {
  while (!key.empty()) {
    if (name.empty()) return std::nullopt;
    if (is_letter(name[0])) {
      if ((name[0] | 0x20) != key[0]) return std::nullopt;
      key.remove_prefix(1);
    } else if (is_digit(name[0])) {
      return std::nullopt;
    }
    name.remove_prefix(1);
  }
  return name;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(" _-./+:#0123456789"), text.size());
    if (end > 0) words.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return words;
}

std::optional<Meaning> match(const Heading& heading, const Aliases& aliases) {
  for (const std::string_view key : split(aliases.keys, ' ')) {
    const auto rest = after_key(heading.name, key);
    if (!rest) continue;
    const std::vector<std::string_view> words = words_of(*rest);
    const auto qualifies = [&](auto word) { return is_qualifier(to_lower(word), aliases.role); };
    if (!std::ranges::all_of(words, qualifies)) continue;
    if (aliases.role < Role::rh) {
      if (aliases.role != Role::time && !rest->empty()) continue;
      return Meaning{aliases.role, aliases.rank};
    }
    Meaning meaning{aliases.role, aliases.rank, "", heading.unit};
    for (const std::string_view word : words) {
      if (meaning.unit.empty() && parse_unit(dimension_of(aliases.role), word)) meaning.unit = word;
    }
    return meaning;
  }
  return std::nullopt;
}

// Volts too, and amperes with any prefix or for each area, so that they are refused as units
// rather than taken for a part of a panel's name.
bool looks_electrical(std::string_view text) {
  const std::string lower = to_lower(trim(text.substr(0, text.find('/'))));
  return parse_unit(Dimension::current, lower) || lower == "v" || lower == "mv" || lower == "ka" ||
         lower == "fa";
}

// Panels are called A, PA and wing_NA too; but none is called nA, or 1_NA.
bool is_surely_unit(std::string_view word, std::string_view before) {
  if (word.size() < 2 || !parse_unit(Dimension::current, word)) return false;
  const bool numbered = !before.empty() && std::ranges::none_of(before, is_letter);
  return numbered || !is_letter(word[0]) || (word[0] >= 'a' && word[1] == 'A') ||
         to_lower(word) == "ua";
}

// Takes "(nA)", "[nA]", ", nA" or "_nA" off the end.
std::string_view take_current_unit(std::string_view& rest) {
  const bool bracketed = rest.ends_with(')') || rest.ends_with(']');
  const std::size_t start = rest.find_last_of(bracketed ? "([" : " _/,");
  if (start == std::string_view::npos) return {};
  const std::string_view unit =
      trim(rest.substr(start + 1, rest.size() - start - (bracketed ? 2 : 1)));
  if (!looks_electrical(unit)) return {};
  const bool set_apart = bracketed || rest.find(',') != std::string_view::npos;
  if (!set_apart && !is_surely_unit(unit, rest.substr(0, start))) return {};
  rest = trim(rest.substr(0, start));
  if (rest.ends_with(',')) rest.remove_suffix(1);
  return unit;
}

std::optional<Meaning> match_current(const Heading& heading) {
  const std::string_view text = heading.text;
  if (text.starts_with(kCanonicalPrefix) && text.ends_with(kCanonicalUnit)) {
    const std::size_t size = text.size() - kCanonicalPrefix.size() - kCanonicalUnit.size();
    return Meaning{Role::current, 0, std::string(text.substr(kCanonicalPrefix.size(), size)), "µA"};
  }
  for (const std::string_view key : kCurrentNames) {
    // In zra_current_1, the panel is "current_1".
    if (key == "zracurrent" && text.starts_with(kCanonicalPrefix)) continue;
    std::optional<std::string_view> rest = after_key(text, key);
    if (!rest || (!rest->empty() && is_letter(rest->front()))) continue;
    std::string_view unit = take_current_unit(*rest);
    if (unit.empty() && heading.unit_below.empty() && looks_electrical(heading.unit)) {
      rest = after_key(heading.name, key).value_or("");  // More follows the unit.
      unit = heading.unit;
    }
    if (rest->find_first_of(kWordBreaks) == 0) rest->remove_prefix(1);
    return Meaning{Role::current, 0, std::string(trim_cell(*rest)),
                   unit.empty() ? heading.unit_below : std::string(unit)};
  }
  return std::nullopt;
}

}  // namespace

std::string_view name_of(Role role) {
  return std::array{"time", "platform", "panel", "rh", "temperature", "conductance", "zra"}.at(
      static_cast<std::size_t>(role));
}

Dimension dimension_of(Role role) {
  return std::array{Dimension::humidity, Dimension::temperature, Dimension::conductance,
                    Dimension::current}
      .at(static_cast<std::size_t>(role) - static_cast<std::size_t>(Role::rh));
}

std::optional<Meaning> meaning_of(const Heading& heading) {
  if (auto current = match_current(heading)) return current;
  for (const Aliases& aliases : kAliases) {
    if (auto meaning = match(heading, aliases)) return meaning;
  }
  if (heading.is_called("t") && parse_unit(Dimension::temperature, heading.unit)) {
    return Meaning{Role::temperature, 2, "", heading.unit};
  }
  return std::nullopt;
}

std::string written_unit(const Heading& heading, Role role) {
  if (const auto meaning = meaning_of(heading); meaning && meaning->role == role)
    return meaning->unit;
  if (!heading.unit.empty()) return heading.unit;
  const std::optional<Unit> unit = heading.unit_in_name(dimension_of(role));
  // A lone letter more likely tells sensors apart, as in "Probe A".
  const bool label =
      unit && role != Role::temperature && (unit->symbol == "A" || unit->symbol == "S");
  return unit && !label ? std::string(unit->symbol) : "";
}

std::string current_header(const std::string& panel) {
  std::string header = std::string(kCanonicalPrefix) + panel;
  const std::optional<Meaning> meaning = meaning_of(Heading(header));
  if (meaning->panel != panel || !meaning->unit.empty()) header += kCanonicalUnit;
  return header;
}

bool is_acuity_name(const Heading& heading) {
  const std::string key = key_of(heading.name);
  return key.starts_with("galvcorr") || key == "condhifreq" || key == "condlofreq";
}

bool is_acuity_layout(const std::vector<Heading>& headings) {
  const auto has = [&](std::string_view key) {
    return std::ranges::any_of(
        headings, [key](const Heading& heading) { return key_of(heading.name).starts_with(key); });
  };
  return std::ranges::all_of(std::array{"unixtime", "testtime", "airtemp", "rh", "surfacetemp",
                                        "condlofreq", "condhifreq", "galvcorr"},
                             has);
}

}  // namespace patina
