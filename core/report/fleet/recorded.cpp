#include "core/report/fleet/recorded.h"

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/base/text.h"
#include "core/report/format.h"

namespace patina {
namespace {

constexpr std::size_t kEntriesUnfolded = 5;  // So that a long history does not bury the forecasts.
constexpr std::size_t kMostOfFleet = 50;     // They fill about two printed pages.

// The site's script makes a request of the button's data.
Html write_button(std::string_view label, std::string_view route, std::string_view subject,
                  const Html& data) {
  return Html("<button type='button' hidden data-route='{}' data-subject='{}' {}>{}</button>",
              route, subject, data, label);
}

Html panel_data(std::string_view platform, std::string_view panel) {
  return Html("data-platform='{}' data-panel='{}'", platform, panel);
}

Html note_lines(std::string_view note) {
  Html html;
  for (const std::string_view line : split(note, '\n')) {
    std::string words(trim(line));
    std::ranges::replace(words, '\t', ' ');
    html.add("{}<bdi>{}</bdi>", html.empty() ? Html() : Html("<br>"), words);
  }
  return html;
}

Html history_entry(const std::string& platform, const Inspection& inspection,
                   const Html& lead = {}) {
  Html html("<li><div>{}<b>{}</b>", lead, title_of(inspection.finding));
  if (!inspection.coating.empty()) html.add(" with <bdi>{}</bdi>", inspection.coating);
  html.add(" <small>{}", value_html(inspection.time));
  if (!inspection.by.empty()) html.add(", by <bdi>{}</bdi>", inspection.by);
  html.add("</small>");
  if (!inspection.note.empty()) html.add("<p>{}</p>", note_lines(inspection.note));
  const Html data("{} data-finding='{}' data-time='{}' data-undo='true'",
                  panel_data(platform, inspection.panel), name_of(inspection.finding),
                  format_time(inspection.time));
  const std::string subject = fmt::format("{} / {}: {}, {} UTC", platform, inspection.panel,
                                          title_of(inspection.finding), to_text(inspection.time));
  return html.add("</div>{}</li>", write_button("Undo", "record", subject, data));
}

Html folded_list(std::span<const Html> entries) {
  Html first;
  Html rest;
  for (std::size_t i = 0; i < entries.size(); ++i)
    (i < kEntriesUnfolded ? first : rest) += entries[i];
  Html html("<ul>{}</ul>", first);
  if (rest.empty()) return html;
  return html.add("<details class='earlier'><summary>{} earlier</summary><ul>{}</ul></details>",
                  entries.size() - kEntriesUnfolded, rest);
}

}  // namespace

std::string_view title_of(Finding finding) {
  return std::array{"Found sound", "Found blistered", "Recoated", "Sensor replaced"}.at(
      static_cast<std::size_t>(finding));
}

Html acknowledgement(const Alarm& alarm) {
  Html data("{} data-kind='{}' data-cause='{}'", panel_data(alarm.platform, alarm.panel),
            alarm.kind, name_of(alarm.cause));
  const auto& seen = alarm.acknowledged;
  if (!seen) return Html(" {}", write_button("Acknowledge", "acknowledge", alarm.text, data));
  return Html(" <small>Acknowledged by <bdi>{}</bdi>, {}.</small> {}", seen->by,
              value_html(seen->at),
              write_button("Undo", "acknowledge", "The acknowledgement of: " + alarm.text,
                           data.add(" data-undo='true'")));
}

Html inspection_history(const PlatformView& platform, std::string_view panel) {
  const std::string& name = platform.status.platform;
  std::vector<Html> entries;
  for (const Inspection& one : platform.inspections) {
    if (one.panel == panel) entries.push_back(history_entry(name, one));
  }
  std::ranges::reverse(entries);
  return Html("<section class='card history'><h2>Inspections and work</h2>{}{}</section>\n",
              write_button("Record", "record", fmt::format("{} / {}", name, panel),
                           panel_data(name, panel)),
              entries.empty() ? Html("<p class='reason'>Nothing has been recorded.</p>")
                              : folded_list(entries));
}

Html fleet_history(const FleetViews& fleet) {
  std::vector<std::pair<const std::string*, const Inspection*>> all;
  for (const auto& platform : fleet) {
    for (const Inspection& one : platform->inspections)
      all.emplace_back(&platform->status.platform, &one);
  }
  if (all.empty()) return {};
  std::ranges::stable_sort(all, std::greater(), [](const auto& one) { return one.second->time; });
  all.resize(std::min(all.size(), kMostOfFleet));
  Html entries;
  for (const auto& [platform, inspection] : all) {
    entries += history_entry(*platform, *inspection,
                             Html("<bdi>{}</bdi> / <bdi>{}</bdi>: ", *platform, inspection->panel));
  }
  return Html(
      "<section class='card history'><h2>The latest inspections and "
      "work</h2><ul>{}</ul></section>\n",
      entries);
}

}  // namespace patina
