#include "core/domain/reconciler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <iterator>
#include <map>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include "core/base/text.h"

namespace patina {
namespace {

// Each of these ranks conflicting inputs by the damage that they show, and then by all the rest, so
// that only equal inputs tie.

auto damage(const PanelValue& one) {
  return std::pair(std::abs(one.value), one.value);
}
auto damage(const MetalLoss& loss) {
  return std::tie(loss.value, loss.temperature);
}
auto damage(const Growth& growth) {
  return growth.value;
}
auto damage(const Survey& survey) {
  const auto& left = survey.thickness_mm;
  const double mean_left = std::accumulate(left.begin(), left.end(), 0.0) /
                           static_cast<double>(std::max<std::size_t>(left.size(), 1));
  return std::tuple(survey.original_mm - mean_left, survey.original_mm, left);
}
auto damage(const Scan& scan) {
  double total = 0;
  for (const auto& value : scan.values) total += value.value_or(0);
  std::vector<std::pair<std::string, std::vector<double>>> covariates;
  covariates.reserve(scan.covariates.size());
  for (const auto& [name, values] : scan.covariates) covariates.emplace_back(name, values);
  return std::tuple(total, scan.width, scan.values, covariates);
}
auto damage(const Inspection& inspection) {
  return std::tie(inspection.finding, inspection.coating, inspection.by, inspection.note);
}
// Exports made at different times summarise one stretch alike, as far as each reaches.
auto damage(const Summary& summary) {
  double charge = 0;
  for (const Observation& observation : summary.observations) {
    if (const auto* slice = std::get_if<Exposure>(&observation.what)) charge += slice->charge_c;
  }
  return std::tuple(summary.until, summary.observations.size(), charge, summary.held.size(),
                    summary.sensors);
}
auto damage(const Ruling& ruling) {
  return ruling;
}

bool shows_less_damage(const Input& first, const Input& second) {
  const auto compare = [&second]<class T>(const T& what) {
    if constexpr (std::is_same_v<T, Reading>) {
      return false;  // Readings are merged, not ranked.
    } else {
      return damage(what) < damage(std::get<T>(second));
    }
  };
  return std::visit(compare, first);
}

// Two people who report one finding in their own words agree.
bool disagree(const Input& first, const Input& second) {
  const auto* one = std::get_if<Inspection>(&first);
  if (one == nullptr) return first != second;
  const auto& other = std::get<Inspection>(second);
  return one->finding != other.finding || one->coating != other.coating;
}

// Inputs of one time conflict if their subjects are equal. Work on a panel does not conflict with
// the finding that led to it, nor one ruling with another, nor a sensor state with a summary.
auto subject(const Input& input) {
  const auto* inspection = std::get_if<Inspection>(&input);
  const auto* summary = std::get_if<Summary>(&input);
  const auto* ruling = std::get_if<Ruling>(&input);
  const bool work = inspection != nullptr && is_work(inspection->finding);
  return std::tuple(turn_of(input), panel_of(input), work ? inspection->finding : Finding::sound,
                    summary != nullptr && !summary->sensors.empty(),
                    ruling != nullptr ? std::optional(*ruling) : std::nullopt);
}

// Takes the inputs of one subject off the front of `rest`, which is sorted by subject.
std::span<Input> take_conflicting(std::span<Input>& rest) {
  const std::span first(rest.begin(),
                        std::ranges::upper_bound(rest, subject(rest[0]), {}, subject));
  rest = rest.subspan(first.size());
  return first;
}

// Each of these two merges one channel into the first reading, and gives the number of conflicts.

std::uint64_t merge_platform_values(std::span<Input> readings, const Channel& channel) {
  std::optional<double>& merged = std::get<Reading>(readings.front()).*channel.value;
  bool disputed = false;
  for (const Input& input : readings.subspan(1)) {
    const std::optional<double>& value = std::get<Reading>(input).*channel.value;
    disputed |= value && merged && value != merged;
    merged = std::max(merged, value);
  }
  return disputed ? 1 : 0;
}

std::uint64_t merge_panel_values(std::span<Input> readings, const Channel& channel) {
  std::vector<PanelValue>& merged = std::get<Reading>(readings.front()).*channel.by_panel;
  std::vector<PanelValue> all = std::exchange(merged, {});
  for (const Input& input : readings.subspan(1)) {
    std::ranges::copy(std::get<Reading>(input).*channel.by_panel, std::back_inserter(all));
  }
  std::ranges::sort(all, {},
                    [](const PanelValue& one) { return std::pair(one.panel, damage(one)); });
  std::uint64_t conflicts = 0;
  for (auto first = all.begin(); first != all.end();) {
    const auto end =
        std::ranges::upper_bound(first, all.end(), first->panel, {}, &PanelValue::panel);
    conflicts += *first != end[-1] ? 1 : 0;
    merged.push_back(end[-1]);
    first = end;
  }
  return conflicts;
}

std::uint64_t merge_alike(std::span<Input> readings) {
  std::uint64_t conflicts = 0;
  for (const Channel& channel : kChannels) {
    conflicts += channel.is_by_panel() ? merge_panel_values(readings, channel)
                                       : merge_platform_values(readings, channel);
  }
  return conflicts;
}

// Gives the reported readings, which it moves to the front, and the held ones.
std::array<std::span<Input>, 2> split_off_held(std::span<Input> readings) {
  const auto held = std::ranges::partition(
      readings, [](const Input& input) { return !std::get<Reading>(input).held; });
  return {readings.first(readings.size() - held.size()), readings.last(held.size())};
}

// A held value stands only where none was reported, and conflicts with none.
std::uint64_t merge_readings(std::span<Input> readings) {
  const auto [reported, held] = split_off_held(readings);
  if (!held.empty()) merge_alike(held);
  if (reported.empty()) return 0;
  const std::uint64_t conflicts = merge_alike(reported);
  if (held.empty()) return conflicts;

  auto& merged = std::get<Reading>(reported.front());
  merged.held = true;
  auto& rest = std::get<Reading>(held.front());
  erase_values(rest, [&merged](const Channel& channel, std::string_view panel, double /*value*/) {
    return channel.is_by_panel()
               ? std::ranges::binary_search(merged.*channel.by_panel, panel, {}, &PanelValue::panel)
               : (merged.*channel.value).has_value();
  });
  for_each_value(rest, [&merged](const Channel& channel, std::string_view panel, double value) {
    add_value(merged, channel, panel, value);
  });
  sort_by_panel(merged);
  return conflicts;
}

// Two readings that merge as all of these do: with each channel's least value, and its greatest.
std::array<Input, 2> extremes_of(std::span<const Input> readings) {
  std::map<std::pair<const Channel*, std::string_view>, std::array<double, 2>> ranges;
  for (const Input& input : readings) {
    for_each_value(std::get<Reading>(input), [&](const Channel& channel, auto panel, double value) {
      const auto rank = [&channel](double one) {
        return std::pair(channel.is_by_panel() ? std::abs(one) : 0, one);
      };
      auto& [least, most] =
          ranges.try_emplace({&channel, panel}, std::array{value, value}).first->second;
      least = std::ranges::min(least, value, {}, rank);
      most = std::ranges::max(most, value, {}, rank);
    });
  }
  Reading least{.time = time_of(readings.front()), .held = std::get<Reading>(readings[0]).held};
  Reading most = least;
  for (const auto& [key, range] : ranges) {
    add_value(least, *key.first, key.second, range[0]);
    add_value(most, *key.first, key.second, range[1]);
  }
  return {std::move(least), std::move(most)};
}

}  // namespace

void Reconciler::add(const Input& input, const InputSink& sink) {
  finish_before(time_of(input), sink);
  if (held_ == moment_.size()) moment_.emplace_back();
  overwrite(moment_[held_++], input);
  if (held_ >= crowded_at_) keep_extremes();
}

// A clock that is stuck gives all inputs one time. Of each subject only the two extremes decide the
// winner and whether there was a conflict, so the rest need not be kept.
void Reconciler::keep_extremes() {
  std::vector<Input> kept;
  std::span<Input> rest(moment_.data(), held_);
  std::ranges::sort(rest, {}, subject);
  while (!rest.empty()) {
    const std::span conflicting = take_conflicting(rest);
    if (std::holds_alternative<Reading>(conflicting.front())) {
      for (const std::span<Input> alike : split_off_held(conflicting)) {
        if (!alike.empty()) std::ranges::move(extremes_of(alike), std::back_inserter(kept));
      }
    } else {
      const auto [least, most] = std::ranges::minmax_element(conflicting, shows_less_damage);
      kept.insert(kept.end(), {*least, *most});
    }
  }
  moment_ = std::move(kept);
  held_ = moment_.size();
  crowded_at_ = 2 * held_ + kCrowd;
}

void Reconciler::finish_before(Time time, const InputSink& sink) {
  if (held_ > 0 && time != time_of(moment_.front())) finish(sink);
}

void Reconciler::finish(const InputSink& sink) {
  std::span<Input> rest(moment_.data(), std::exchange(held_, 0));
  if (rest.size() == 1) {
    if (auto* reading = std::get_if<Reading>(&rest.front())) sort_by_panel(*reading);
    sink(rest.front());
    return;
  }

  std::ranges::sort(rest, {}, subject);
  while (!rest.empty()) {
    const std::span conflicting = take_conflicting(rest);
    if (std::holds_alternative<Reading>(conflicting.front())) {
      conflicts_ += merge_readings(conflicting);
      sink(conflicting.front());
    } else {
      const auto [least, most] = std::ranges::minmax_element(conflicting, shows_less_damage);
      conflicts_ += disagree(*least, *most) ? 1 : 0;
      sink(*most);
    }
  }
}

std::string describe_conflicts(std::uint64_t conflicts) {
  return count_of(conflicts, "conflict") +
         " where one channel has two values at one time; the larger was used";
}

}  // namespace patina
