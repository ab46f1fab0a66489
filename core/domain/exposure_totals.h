#pragma once

// How severe a site has been: sums of its climate and of its panels' corrosion, by calendar month.

#include <optional>
#include <string>
#include <vector>

#include "core/domain/observation.h"
#include "core/domain/panel_entry.h"

namespace patina {

// The charge that one sensor measured, and for how long.
struct ChargeSum {
  double hours = 0;
  double coulombs = 0;

  void operator+=(const ChargeSum& other) {
    hours += other.hours;
    coulombs += other.coulombs;
  }
  bool operator==(const ChargeSum&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(hours, coulombs);
  }
};

// Sums over a whole record, over its first year, and over each of its newest months.
template <class Sums>
class MonthlySums {
 public:
  static constexpr std::size_t kMostMonths = 240;

  struct Month {
    Time start;  // In UTC.
    Sums sums;

    bool operator==(const Month&) const = default;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(start, sums);
    }
  };

  // A slice is about a day long, and counts for the month in which it begins.
  void add(Time from, Time to, const Sums& sums) {
    from_ = from_.value_or(from);
    to_ = to;
    total_ += sums;
    if (to_days(from - *from_) < kDaysPerYear) first_year_ += sums;
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(from));
    const Time start = std::chrono::sys_days(date.year() / date.month() / 1);
    if (months_.empty() || start > months_.back().start) months_.push_back({start, {}});
    months_.back().sums += sums;
    if (months_.size() > kMostMonths) months_.erase(months_.begin());
  }

  bool empty() const { return !from_; }
  std::optional<Time> from() const { return from_; }
  std::optional<Time> to() const { return to_; }
  const Sums& total() const { return total_; }
  const Sums& first_year() const { return first_year_; }
  const std::vector<Month>& months() const { return months_; }

  bool operator==(const MonthlySums&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(from_, to_, total_, first_year_, months_);
  }

 private:
  std::optional<Time> from_;
  std::optional<Time> to_;
  Sums total_;
  Sums first_year_;
  std::vector<Month> months_;
};

struct PanelCharges {
  MonthlySums<ChargeSum> galvanic;
  MonthlySums<ChargeSum> free;

  void add(const Exposure& slice) {
    if (slice.current_h > 0) galvanic.add(slice.from, slice.to, {slice.current_h, slice.charge_c});
  }
  void add(const FreeCorrosion& slice) {
    free.add(slice.from, slice.to, {to_hours(slice.to - slice.from), slice.charge_c});
  }
  bool operator==(const PanelCharges&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(galvanic, free);
  }
};

struct PanelExposure {
  PanelEntry entry;
  PanelCharges charges;
  // The loss that a coulomb implies, in g/m².
  double galvanic_factor = 0;
  double free_factor = 0;

  bool operator==(const PanelExposure&) const = default;
};

struct SiteExposure {
  std::string platform;
  MonthlySums<ClimateSums> climate;
  std::vector<PanelExposure> panels;  // Those with a current, by name.

  bool empty() const { return climate.empty() && panels.empty(); }
  bool operator==(const SiteExposure&) const = default;
};

}  // namespace patina
