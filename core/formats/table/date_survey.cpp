#include "core/formats/table/date_survey.h"

#include <algorithm>

namespace patina {

void DateOrderSurvey::add(const Stamp& stamp) {
  if (!stamp.order_matters()) return;
  all_dotted_ &= stamp.dotted;
  std::optional<Time> first;
  for (std::size_t order = 0; order < tallies_.size(); ++order) {
    Tally& tally = tallies_[order];
    if (const std::optional<Time>& date = stamp.dates[order]) {
      ambiguous_ |= first && date != first;
      first = first ? first : date;
      tally.earliest = std::min(tally.earliest, *date);
      tally.latest = std::max(tally.latest, *date);
    } else {
      ++tally.misfits;
    }
  }
}

std::vector<DateOrder> DateOrderSurvey::possible() const {
  // A few slips do not count against an order that fits far better than the others.
  constexpr std::size_t kMargin = 20;
  const std::size_t fewest = std::ranges::min(tallies_, {}, &Tally::misfits).misfits;
  std::vector<DateOrder> orders;
  for (std::size_t order = 0; order < tallies_.size(); ++order) {
    const Tally& tally = tallies_[order];
    const bool fits_some = tally.earliest <= tally.latest;
    if (fits_some && tally.misfits <= kMargin * fewest) orders.push_back(DateOrder(order));
  }
  if (fewest > 0 && orders.size() > 1) orders.clear();
  if (!ambiguous_ && orders.size() > 1) orders.resize(1);  // As for 03/03/2025 alone.
  return orders;
}

bool DateOrderSurvey::custom_says_day_first() const {
  const auto span = [this](DateOrder order) {
    const Tally& tally = tallies_[static_cast<std::size_t>(order)];
    return tally.latest - tally.earliest;
  };
  return all_dotted_ && span(DateOrder::dmy) < span(DateOrder::mdy);
}

void RepeatedHourSurvey::add(std::size_t line, Time local, bool repeated) {
  if (previous_ && local != *previous_) ++(local > *previous_ ? rises_ : falls_);
  previous_ = local;
  if (repeated) {
    const bool same_night = within_run_ && std::chrono::abs(local - runs_.back().times[0]) < kDay;
    if (!same_night) runs_.emplace_back();
    runs_.back().lines.push_back(line);
    runs_.back().times.push_back(local);
  }
  within_run_ = repeated;
}

void RepeatedHourSurvey::finish() {
  const bool newest_first = falls_ > rises_;
  if (std::min(rises_, falls_) > 2 + std::max(rises_, falls_) / 4) return;  // Shuffled.
  for (Run& run : runs_) {
    std::vector<std::size_t> turns;
    for (std::size_t i = 1; i < run.times.size(); ++i) {
      const Duration step = run.times[i] - run.times[i - 1];
      if (newest_first ? step > Duration() : step < Duration()) turns.push_back(i);
    }
    const bool hourly = run.times.size() == 2 && run.times[0] == run.times[1];
    if (hourly) run.turn = run.lines[1];
    if (turns.size() == 1) run.turn = run.lines[turns[0]];
  }
}

std::optional<bool> RepeatedHourSurvey::is_second_pass(std::size_t line) const {
  const auto run =
      std::ranges::lower_bound(runs_, line, {}, [](const Run& each) { return each.lines.back(); });
  if (run == runs_.end() || !run->turn) return std::nullopt;
  return (line >= *run->turn) != (falls_ > rises_);
}

}  // namespace patina
