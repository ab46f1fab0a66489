#include "core/formats/logs/log_columns.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/base/missing_options.h"
#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/pairings.h"
#include "core/formats/table/stamp.h"
#include "core/formats/table/time_parts.h"

namespace patina {
namespace {

using Slot = std::pair<std::string_view, std::string>;  // A meaning's name, and its panel if any.
using Choices = std::map<Slot, std::optional<std::size_t>>;  // No column means "leave it out".

std::string name_of(const Slot& slot) {
  return slot.second.empty() ? std::string(slot.first)
                             : column_name(*find_channel(slot.first), slot.second);
}

Slot slot_called(const std::string& name, std::string_view option) {
  const std::string lower = to_lower(name);
  for (const std::string_view known : {kTimeColumn, kPlatformColumn, kPanelColumn}) {
    if (lower == known) return {known, ""};
  }
  for (const Channel& channel : kChannels) {
    if (lower == channel.name) return {channel.name, ""};
    const std::string prefix = std::string(channel.name) + '_';
    if (channel.is_by_panel() && lower.starts_with(prefix))
      return {channel.name, name.substr(prefix.size())};
  }
  throw UsageError("{}: a log has no {}; it has time, date, platform, panel, {}", option,
                   in_quotes(name), list_of(channel_names("_PANEL"), "and"));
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

bool is_read_from_acuity(const std::string& key) {
  std::string unnumbered = key;
  std::erase_if(unnumbered, is_digit);
  return key == "unixtime" || key == kPlatformColumn ||
         std::ranges::any_of(kChannels, [&](const Channel& channel) {
           return (channel.is_by_panel() ? unnumbered : key) == channel.acuity_header;
         });
}

// People add columns of their own to an Acuity record: only the instrument's count, and once each.
std::vector<std::optional<Meaning>> meanings_of(const std::vector<Heading>& headings) {
  const bool acuity = is_acuity_layout(headings);
  std::set<std::string> seen;
  std::vector<std::optional<Meaning>> meanings;
  for (const Heading& heading : headings) {
    const std::string key = key_of(heading.name);
    const bool own = seen.insert(key).second && is_read_from_acuity(key);
    meanings.push_back(!acuity || own ? meaning_of(heading) : std::nullopt);
  }
  const std::vector<std::optional<Meaning>> all = meanings;
  for (std::optional<Meaning>& meaning : meanings) {
    const auto is_surer = [&meaning](const std::optional<Meaning>& other) {
      return other && other->name == meaning->name && !other->loose;
    };
    if (meaning && (meaning->extreme || (meaning->loose && std::ranges::any_of(all, is_surer)))) {
      meaning.reset();
    }
  }
  return meanings;
}

// A column for the air is kept beside a temperature that was preferred to it.
void choose_air_temperature(const Grid& grid, const std::vector<std::optional<Meaning>>& meanings,
                            Choices& choices) {
  const std::optional<std::size_t> chosen = choices[{kTemperatureChannel.name, ""}];
  for (std::size_t column = 0; chosen && column < meanings.size(); ++column) {
    if (column != chosen && meanings[column] &&
        meanings[column]->name == kTemperatureChannel.name &&
        mentions_term(grid.headings()[column].name,
                      "air airtemp tair lufttemperatur aire aria ar")) {
      choices.try_emplace({kAirTemperatureChannel.name, ""}, column);
    }
  }
}

void choose_by_headers(const Grid& grid, Choices& choices) {
  const std::vector<std::optional<Meaning>> meanings = meanings_of(grid.headings());
  std::map<Slot, std::map<int, std::vector<std::size_t>>> by_rank;
  for (std::size_t column = 0; column < meanings.size(); ++column) {
    const auto has_it = [column](const auto& choice) { return choice.second == column; };
    if (!meanings[column] || std::ranges::any_of(choices, has_it)) continue;
    const Meaning& meaning = *meanings[column];
    by_rank[{meaning.name, meaning.panel}][meaning.rank].push_back(column);
  }
  for (const auto& [slot, ranks] : by_rank) {
    if (choices.contains(slot)) continue;
    const std::vector<std::size_t>& best = ranks.begin()->second;
    if (best.size() > 1) grid.refuse_choice(name_of(slot), best);
    choices[slot] = best[0];
  }
  choose_air_temperature(grid, meanings, choices);
}

// The time column is found by its cells if its header is missing or unknown.
std::optional<std::size_t> only_column_of_dates(const Grid& grid) {
  std::vector<std::size_t> columns;
  grid.scan([&](const Row& row) {
    for (std::size_t column = 0; column < grid.headings().size(); ++column) {
      const std::string_view cell = row.cell(column);
      if (!std::ranges::all_of(cell, is_digit) && parse_stamp(cell)) columns.push_back(column);
    }
    return false;
  });
  if (columns.size() > 1) grid.refuse_choice("time", columns);
  return columns.empty() ? TimeParts::find_year(grid) : columns[0];
}

// Names all that is missing, and suggests the columns that look like channels.
[[noreturn]] void refuse_log(const Grid& grid, bool has_time, bool has_channels) {
  std::vector<std::string> lacks;
  std::vector<std::string> arguments;
  if (!has_time) {
    lacks.emplace_back("times");
    arguments = {"--column", "time=" + grid.headings()[0].text};
  }
  if (!has_channels) {
    lacks.push_back(list_of(channel_names("_PANEL"), "or"));
    std::map<const Channel*, int> seen;
    for (const Heading& heading : grid.headings()) {
      const Channel* channel = likely_channel(heading);
      if (channel == nullptr || (++seen[channel] > 1 && !channel->is_by_panel())) continue;
      const std::string panel = channel->is_by_panel() ? std::to_string(seen[channel]) : "";
      arguments.insert(arguments.end(),
                       {"--column", column_name(*channel, panel) + '=' + heading.text});
    }
    if (seen.empty()) arguments.insert(arguments.end(), {"--column", "zra_1=HEADER"});
  }
  for (std::string& argument : arguments) argument = printable(argument);
  throw MissingOptions(
      fmt::format("{} has no column of {}; name {}. It has {}", grid.name(),
                  join(lacks, ", and none of "),
                  has_channels ? "one with --column time=HEADER" : "them with --column NAME=HEADER",
                  grid.list_headers()),
      std::move(arguments));
}

// A value without a panel's name belongs to the panel column's, or else to panel 1.
void name_lone_column(const Grid& grid, const Channel& channel, Choices& choices) {
  const Slot lone{channel.name, ""};
  const Slot first{channel.name, "1"};
  if (!choices[lone] || choices[{kPanelColumn, ""}]) return;
  if (choices[first]) {
    throw Error(
        "{}: {} names no panel, and panel 1 is already used; name one with --column {}_PANEL={}",
        grid.name(), in_quotes(grid.headings()[*choices[lone]].text), channel.name,
        *choices[lone] + 1);
  }
  std::swap(choices[first], choices[lone]);
}

}  // namespace

LogColumns find_log_columns(const Grid& grid) {
  Choices choices = choices_by_hand(grid);
  choose_by_headers(grid, choices);
  bool needs_panel_column = false;
  for (const Channel& channel : kChannels) {
    if (!channel.is_by_panel()) continue;
    name_lone_column(grid, channel, choices);
    needs_panel_column |= choices[{channel.name, ""}].has_value();
  }
  if (!needs_panel_column) choices.erase({kPanelColumn, ""});

  std::optional<std::size_t> time = choices[{kTimeColumn, ""}];
  if (!time) time = only_column_of_dates(grid);
  LogColumns columns{time.value_or(0), choices[{kPlatformColumn, ""}], choices[{kPanelColumn, ""}]};
  for (const Channel& channel : kChannels) {
    for (const auto& [slot, column] : choices) {
      if (column && slot.first == channel.name)
        columns.channels.push_back({*column, &channel, slot.second});
    }
  }
  if (!time || columns.channels.empty())
    refuse_log(grid, time.has_value(), !columns.channels.empty());
  return columns;
}

}  // namespace patina
