#include "core/formats/payloads/topic_pattern.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace patina {
namespace {

bool is_wildcard(std::string_view level) {
  return level == "+" || level == "#";
}

// The narrowest filter that covers both, if some topic matches both.
std::optional<std::string> cover_if_overlapping(std::string_view first, std::string_view second) {
  // Wildcards do not match a broker's own topics.
  if (first.starts_with('$') != second.starts_with('$')) return std::nullopt;
  const auto left = split(first, '/');
  const auto right = split(second, '/');
  std::vector<std::string> cover;
  for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i) {
    if ((i < left.size() && left[i] == "#") || (i < right.size() && right[i] == "#")) {
      cover.emplace_back("#");
      break;
    }
    if (i >= left.size() || i >= right.size()) return std::nullopt;
    if (left[i] != right[i] && !is_wildcard(left[i]) && !is_wildcard(right[i])) return std::nullopt;
    cover.emplace_back(left[i] == right[i] ? left[i] : "+");
  }
  return join(cover, "/");
}

}  // namespace

TopicPattern::TopicPattern(std::string_view pattern) {
  if (pattern.empty()) throw Error("is empty");
  if (pattern.size() > 1000) throw Error("is longer than 1000 bytes");
  if (printable(pattern, pattern.size()) != pattern) throw Error("holds a control character");
  if (pattern.starts_with("$share/")) throw Error("a shared subscription would miss readings");
  for (const std::string_view level : split(pattern, '/')) {
    if (count(Level::Type::rest) > 0) throw Error("# must be the last level");
    levels_.push_back(parse_level(level));
  }
  if (count(Level::Type::platform) > 1 || count(Level::Type::panel) > 1) {
    throw Error("{{platform}} and {{panel}} may each be given once");
  }
}

TopicPattern::Level TopicPattern::parse_level(std::string_view text) {
  if (text == "+") return {Level::Type::any};
  if (text == "#") return {Level::Type::rest};
  if (text.find_first_of("+#") != text.npos) throw Error("+ and # must be whole levels");
  const std::size_t open = text.find_first_of("{}");
  if (open == text.npos) return {Level::Type::fixed, std::string(text)};

  const std::size_t end = text.find_last_of("{}") + 1;
  const std::string_view capture = text.substr(open, end - open);
  if (capture != "{platform}" && capture != "{panel}") {
    throw Error("a level can capture {{platform}} or {{panel}}, not {}", capture);
  }
  return {capture == "{panel}" ? Level::Type::panel : Level::Type::platform,
          std::string(text.substr(0, open)), std::string(text.substr(end))};
}

std::size_t TopicPattern::count(Level::Type type) const {
  return static_cast<std::size_t>(std::ranges::count(levels_, type, &Level::type));
}

bool TopicPattern::captures_platform() const {
  return count(Level::Type::platform) > 0;
}

bool TopicPattern::captures_panel() const {
  return count(Level::Type::panel) > 0;
}

std::string TopicPattern::filter() const {
  std::vector<std::string> parts;
  parts.reserve(levels_.size());
  for (const Level& level : levels_) {
    const char* wildcard = level.type == Level::Type::rest ? "#" : "+";
    parts.push_back(level.type == Level::Type::fixed ? level.before : wildcard);
  }
  return join(parts, "/");
}

std::optional<TopicPattern::Captures> TopicPattern::match(std::string_view topic) const {
  Captures captures;
  std::size_t start = 0;  // Past the end once the topic has no more levels.
  for (const Level& level : levels_) {
    if (level.type == Level::Type::rest) return captures;
    if (start > topic.size()) return std::nullopt;
    std::string_view text = topic.substr(start, topic.find('/', start) - start);
    start += text.size() + 1;

    if (!text.starts_with(level.before)) return std::nullopt;
    text.remove_prefix(level.before.size());
    if (!text.ends_with(level.after)) return std::nullopt;
    text.remove_suffix(level.after.size());
    if (level.type == Level::Type::fixed && !text.empty()) return std::nullopt;
    if (level.type == Level::Type::platform) captures.platform = text;
    if (level.type == Level::Type::panel) captures.panel = text;
  }
  if (start <= topic.size()) return std::nullopt;
  return captures;
}

std::vector<std::string> without_overlaps(const std::vector<std::string>& filters) {
  std::vector<std::string> apart;
  for (std::string filter : filters) {
    for (auto other = apart.begin(); other != apart.end();) {
      if (auto cover = cover_if_overlapping(filter, *other)) {
        filter = std::move(*cover);
        apart.erase(other);
        other = apart.begin();  // Now that it is wider, it may meet those that it had passed.
      } else {
        ++other;
      }
    }
    apart.push_back(std::move(filter));
  }
  return apart;
}

bool filter_matches(std::string_view filter, std::string_view topic) {
  return cover_if_overlapping(filter, topic).has_value();
}

}  // namespace patina
