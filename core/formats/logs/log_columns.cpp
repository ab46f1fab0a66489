#include "core/formats/logs/log_columns.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/stamp.h"

namespace patina {
namespace {

using Slot = std::pair<Role, std::string>;                   // The panel is empty but for currents.
using Choices = std::map<Slot, std::optional<std::size_t>>;  // No column means "leave it out".

Slot slot_called(const std::string& name, std::string_view option) {
  const std::string lower = to_lower(name);
  if (lower.starts_with("zra_")) return {Role::current, name.substr(4)};
  for (int role = 0; role <= static_cast<int>(Role::current); ++role) {
    if (lower == name_of(Role(role))) return {Role(role), ""};
  }
  throw UsageError(
      "{}: a log has no {}; it has time, date, platform, panel, rh, temperature, conductance and "
      "zra_PANEL",
      option, in_quotes(name));
}

Choices choices_by_hand(const Grid& grid) {
  for (const Pairing& pair : pairings(grid.options().units, "--unit NAME=UNIT")) {
    slot_called(pair.name, "--unit");
  }
  Choices choices;
  for (const auto& [name, header] : pairings(grid.options().columns, "--column NAME=HEADER")) {
    if (key_of(name) == "date") continue;  // TimeColumn looks for that.
    std::optional<std::size_t>& choice = choices[slot_called(name, "--column")];
    if (!header.empty()) choice = grid.column_called(header);
  }
  return choices;
}

// People add columns of their own to an Acuity record: only the instrument's count, and once each.
std::vector<std::optional<Meaning>> meanings_of(const std::vector<Heading>& headings) {
  const bool acuity = is_acuity_layout(headings);
  std::set<std::string> seen;
  std::vector<std::optional<Meaning>> meanings;
  for (const Heading& heading : headings) {
    std::string key = key_of(heading.name);
    const bool first = seen.insert(key).second;
    if (key.starts_with("galvcorr")) std::erase_if(key, is_digit);
    const bool own = key == "unixtime" || key == "rh" || key == "surfacetemp" ||
                     key == "condhifreq" || key == "galvcorr" || key == "platform";
    meanings.push_back(!acuity || (own && first) ? meaning_of(heading) : std::nullopt);
  }
  return meanings;
}

void choose_by_headers(const Grid& grid, Choices& choices) {
  const std::vector<std::optional<Meaning>> meanings = meanings_of(grid.headings());
  std::map<Slot, std::map<int, std::vector<std::size_t>>> by_rank;
  for (std::size_t column = 0; column < meanings.size(); ++column) {
    const auto has_it = [column](const auto& choice) { return choice.second == column; };
    if (!meanings[column] || std::ranges::any_of(choices, has_it)) continue;
    const Meaning& meaning = *meanings[column];
    by_rank[{meaning.role, meaning.panel}][meaning.rank].push_back(column);
  }
  for (const auto& [slot, ranks] : by_rank) {
    if (choices.contains(slot)) continue;
    const std::vector<std::size_t>& best = ranks.begin()->second;
    if (best.size() > 1) grid.refuse_choice(Channel{0, slot.first, slot.second}.name(), best);
    choices[slot] = best[0];
  }
}

// For a header that says nothing known, such as "Datum" or none.
std::size_t only_column_of_dates(const Grid& grid) {
  std::vector<std::size_t> columns;
  grid.scan([&](const Row& row) {
    for (std::size_t column = 0; column < grid.headings().size(); ++column) {
      const std::string_view cell = row.cell(column);
      if (!std::ranges::all_of(cell, is_digit) && parse_stamp(cell)) columns.push_back(column);
    }
    return false;
  });
  if (columns.size() > 1) grid.refuse_choice("time", columns);
  if (columns.size() == 1) return columns[0];
  throw Error("{} has no column of times; name one with --column time=HEADER. It has {}",
              grid.name(), grid.list_headers());
}

// A current without a panel's name belongs to the panel column's, or else to panel 1.
void name_lone_current(const Grid& grid, Choices& choices) {
  const Slot lone{Role::current, ""};
  const Slot first{Role::current, "1"};
  if (!choices[lone]) choices.erase({Role::panel, ""});
  if (!choices[lone] || choices[{Role::panel, ""}]) return;
  if (choices[first]) {
    throw Error("{}: {} names no panel, and panel 1 is taken; name one with --column zra_PANEL={}",
                grid.name(), in_quotes(grid.headings()[*choices[lone]].text), *choices[lone] + 1);
  }
  std::swap(choices[first], choices[lone]);
}

}  // namespace

std::string Channel::name() const {
  return panel.empty() ? std::string(name_of(role)) : "zra_" + panel;
}

LogColumns find_log_columns(const Grid& grid) {
  Choices choices = choices_by_hand(grid);
  choose_by_headers(grid, choices);
  name_lone_current(grid, choices);

  const std::optional<std::size_t> time = choices[{Role::time, ""}];
  LogColumns columns{time ? *time : only_column_of_dates(grid), choices[{Role::platform, ""}],
                     choices[{Role::panel, ""}]};
  for (const auto& [slot, column] : choices) {
    if (column && slot.first >= Role::rh)
      columns.channels.push_back({*column, slot.first, slot.second});
  }
  if (columns.channels.empty()) {
    throw Error(
        "{} has no column of rh, temperature, conductance or zra_PANEL; name them with "
        "--column NAME=HEADER. It has {}",
        grid.name(), grid.list_headers());
  }
  return columns;
}

}  // namespace patina
