#include "core/domain/channels.h"

#include <algorithm>

namespace patina {
namespace {

constexpr std::size_t size_of_described_fields() {
  std::size_t size = sizeof(Time) + sizeof(Reading::held);
  for (const Channel& channel : kChannels) {
    size += channel.is_by_panel() ? sizeof(std::vector<PanelValue>) : sizeof(std::optional<double>);
  }
  return size;
}
// The end of a Reading is padded, but by less than any field takes.
static_assert(sizeof(Reading) - size_of_described_fields() < alignof(Reading),
              "each field of Reading needs its row in kChannels");

}  // namespace

bool Reading::empty() const {
  return std::ranges::all_of(kChannels, [this](const Channel& channel) {
    return channel.is_by_panel() ? (this->*channel.by_panel).empty() : !(this->*channel.value);
  });
}

const Channel* find_channel(std::string_view name) {
  const auto* found = std::ranges::find(kChannels, name, &Channel::name);
  return found == kChannels.end() ? nullptr : found;
}

std::vector<std::string> channel_names(std::string_view panel_suffix) {
  std::vector<std::string> names;
  for (const Channel& channel : kChannels) {
    names.emplace_back(channel.name).append(channel.is_by_panel() ? panel_suffix : "");
  }
  return names;
}

void add_value(Reading& reading, const Channel& channel, std::string_view panel, double value) {
  if (channel.is_by_panel()) {
    (reading.*channel.by_panel).push_back({std::string(panel), value});
  } else {
    reading.*channel.value = value;
  }
}

bool is_sorted_by_panel(const Reading& reading) {
  // Every reading is checked, and names are so short that calling memcmp would cost the most.
  const auto is_before = [](const PanelValue& first, const PanelValue& second) {
    return std::ranges::lexicographical_compare(first.panel, second.panel,
                                                std::char_traits<char>::lt);
  };
  bool sorted = true;
#pragma GCC unroll 16
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel())
      sorted &= std::ranges::is_sorted(reading.*channel.by_panel, is_before);
  }
  return sorted;
}

void sort_by_panel(Reading& reading) {
  if (is_sorted_by_panel(reading)) return;
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel()) std::ranges::sort(reading.*channel.by_panel, {}, &PanelValue::panel);
  }
}

}  // namespace patina
