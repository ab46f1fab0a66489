#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/formats/logs/logs.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

// What is left of a warning without the place that it names, and without the cell at that place.
std::string without_place(std::string_view after_file) {
  if (after_file.starts_with('[')) after_file.remove_prefix(after_file.find(']') + 1);  // A sheet.
  const bool has_line = after_file.size() > 1 && after_file[0] == ':' && is_digit(after_file[1]);
  if (!has_line) return std::string(after_file);
  after_file.remove_prefix(std::min(after_file.find(':', 1), after_file.size()));
  const std::vector<std::string_view> parts = split(after_file, '"');
  std::string text;
  for (std::size_t outside = 0; outside < parts.size(); outside += 2) text += parts[outside];
  return text;
}

struct RepeatedWarning {
  std::string text;
  std::string file;
  std::set<std::string> other_files;
};

}  // namespace

std::vector<std::string> merged_warnings(std::span<const LogReport> reports) {
  std::vector<RepeatedWarning> warnings;
  std::map<std::string, std::size_t> first_of_kind;
  std::set<std::string_view> seen;  // Each platform of a file has all of that file's warnings.
  for (const LogReport& report : reports) {
    for (const std::string& text : report.warnings) {
      if (!seen.insert(text).second) continue;
      std::string file;
      for (const std::string& name : report.files) {
        if (text.starts_with(name) && name.size() > file.size()) file = name;
      }
      const std::string kind = without_place(std::string_view(text).substr(file.size()));
      const auto [first, is_new] = first_of_kind.try_emplace(kind, warnings.size());
      if (!is_new && file != warnings[first->second].file) {
        warnings[first->second].other_files.insert(file);
      } else {
        warnings.push_back({text, file});
      }
    }
  }
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const auto& [text, file, others] : warnings) {
    texts.push_back(others.empty() ? text
                                   : fmt::format("{} (the same holds for {})", text,
                                                 count_of(others.size(), "other file")));
  }
  return texts;
}

}  // namespace patina
