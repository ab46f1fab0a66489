#include "core/base/keys.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace patina {
namespace {

using Syntax = Keys::Key::Syntax;

constexpr std::string_view kNone = "none";

double number_within(std::string_view text, Bounds bounds) {
  const auto value = parse_number(trim(text));
  if (!value) throw Error("takes a number");
  if (*value < bounds.low) throw Error("must be at least {}", bounds.low);
  if (*value > bounds.high) throw Error("must be at most {}", bounds.high);
  return *value;
}

Duration duration_from(std::string_view text, Duration least) {
  const auto value = parse_duration(trim(text));
  if (!value) throw Error("takes a duration such as 90m, 12h or 14d");
  if (*value < least) throw Error("must be at least {}", format_duration(least));
  return *value;
}

bool is_none(std::string_view text) {
  return text.empty() || text == kNone;
}

}  // namespace

void Keys::add(std::string name, double& value, Bounds bounds, std::string help) {
  add({std::move(name), std::move(help), Syntax::bare, [&value] { return format_number(value); },
       [&value, bounds](std::string_view text) { value = number_within(text, bounds); }});
}

void Keys::add(std::string name, std::optional<double>& value, Bounds bounds, std::string help) {
  add({std::move(name), std::move(help), Syntax::bare,
       [&value] { return value ? format_number(*value) : std::string(kNone); },
       [&value, bounds](std::string_view text) {
         value = is_none(text) ? std::nullopt : std::optional(number_within(text, bounds));
       }});
}

void Keys::add(std::string name, int& value, Bounds bounds, std::string help) {
  bounds.low = std::max<double>(bounds.low, std::numeric_limits<int>::min());
  bounds.high = std::min<double>(bounds.high, std::numeric_limits<int>::max());
  add({std::move(name), std::move(help), Syntax::bare, [&value] { return std::to_string(value); },
       [&value, bounds](std::string_view text) {
         const double number = number_within(text, bounds);
         if (number != std::floor(number)) throw Error("takes a whole number");
         value = static_cast<int>(number);
       }});
}

void Keys::add(std::string name, std::vector<double>& values, Bounds bounds, std::string help) {
  const auto get = [&values] {
    std::vector<std::string> parts(values.size());
    std::ranges::transform(values, parts.begin(), format_number);
    return join(parts, ", ");
  };
  const auto set = [&values, bounds](std::string_view text) {
    values.clear();
    if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
    if (is_none(text)) return;
    for (const auto part : split(text, ',')) values.push_back(number_within(part, bounds));
  };
  add({std::move(name), std::move(help), Syntax::list, get, set});
}

void Keys::add(std::string name, Duration& value, Duration least, std::string help) {
  add({std::move(name), std::move(help), Syntax::quoted,
       [&value] { return format_duration(value); },
       [&value, least](std::string_view text) { value = duration_from(text, least); }});
}

void Keys::add(std::string name, std::optional<Duration>& value, Duration least, std::string help) {
  add({std::move(name), std::move(help), Syntax::quoted,
       [&value] { return value ? format_duration(*value) : std::string(kNone); },
       [&value, least](std::string_view text) {
         value = is_none(text) ? std::nullopt : std::optional(duration_from(text, least));
       }});
}

void Keys::add_days(std::string name, double& days, Duration least, std::string help) {
  add({std::move(name), std::move(help), Syntax::quoted,
       [&days] { return format_duration(from_days(days)); },
       [&days, least](std::string_view text) { days = to_days(duration_from(text, least)); }});
}

void Keys::add(std::string name, bool& value, std::string help) {
  add({std::move(name), std::move(help), Syntax::bare,
       [&value] { return value ? "true" : "false"; },
       [&value](std::string_view text) {
         if (text != "true" && text != "false") throw Error("takes true or false");
         value = text == "true";
       }});
}

void Keys::add(std::string name, std::string& value, std::string help) {
  add({std::move(name), std::move(help), Syntax::quoted, [&value] { return value; },
       [&value](std::string_view text) { value = text; }});
}

void Keys::add(Key key) {
  keys_.push_back(std::move(key));
}

void Keys::set(const Assignment& assignment) const {
  const auto key = std::ranges::find(keys_, assignment.key, &Key::name);
  if (key == keys_.end()) {
    // A right name in the wrong section is nearer than any count of edits would say.
    const std::string leaf = '.' + std::string(split(assignment.key, '.').back());
    std::vector<std::string> names;
    std::vector<std::string> misplaced;
    for (const Key& known : keys_) {
      (('.' + known.name).ends_with(leaf) ? misplaced : names).push_back(known.name);
    }
    if (misplaced.size() > 1) {
      throw Error("unknown key \"{}\"; the nearest is \"{}\", of {}", printable(assignment.key),
                  nearest(assignment.key, misplaced), join(misplaced, ", "));
    }
    if (misplaced.size() == 1 && misplaced[0] == leaf.substr(1)) {
      throw Error("unknown key \"{}\"; the nearest is \"{}\", which goes above the first [table]",
                  printable(assignment.key), misplaced[0]);
    }
    throw Error("unknown key \"{}\"; the nearest is \"{}\"", printable(assignment.key),
                nearest(assignment.key, misplaced.empty() ? names : misplaced));
  }
  try {
    key->set(assignment.value);
  } catch (const Error& error) {
    throw Error("{} {}, not \"{}\"", key->name, error.what(), printable(assignment.value));
  }
}

std::vector<Assignment> Keys::assignments() const {
  std::vector<Assignment> all;
  all.reserve(keys_.size());
  for (const Key& key : keys_) all.push_back({key.name, key.get()});
  return all;
}

std::size_t Keys::index_of_choice(std::string_view text, const std::vector<std::string>& choices) {
  const auto choice = std::ranges::find(choices, text);
  if (choice == choices.end()) throw Error("takes one of {}", join(choices, ", "));
  return choice - choices.begin();
}

}  // namespace patina
