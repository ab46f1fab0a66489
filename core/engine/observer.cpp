#include "core/engine/observer.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace patina {
namespace {

// Exposure before and after these must not be counted in one slice.
bool splits_exposure(const Input& input) {
  const auto* inspection = std::get_if<Inspection>(&input);
  return std::holds_alternative<MetalLoss>(input) ||
         (inspection != nullptr && is_work(inspection->finding));
}

}  // namespace

// Takes what the screen makes of one input to the extractor, and holds back the slices that the
// screen is unsure of.
class Observer::Feed final : public ReadingScreen::Listener {
 public:
  Feed(Observer& observer, const ExtractionSettings& settings, Duration max_gap, Time now,
       std::vector<Observation>& out)
      : observer_(observer), settings_(settings), max_gap_(max_gap), now_(now), out_(out) {}

  bool started_over() const { return started_over_; }

  void start_over() override {
    observer_.extractor_ = {};
    observer_.held_ = {};
    started_over_ = true;
  }

  void withdraw(const PanelWithdrawal& withdrawal) override {
    std::vector<Observation> closed;
    const auto& [panel, free] = withdrawal.current;
    if (free) {
      observer_.extractor_.site().interrupt_free(panel, now_, closed);
    } else {
      observer_.extractor_.interrupt(panel, now_, closed);
    }
    for (const Observation& one : closed) observer_.held_.hold(one, out_);
    observer_.held_.withdraw(withdrawal.current, withdrawal.withdrawal);
  }

  void believe(const Reading& reading) override {
    const std::size_t first = out_.size();
    observer_.extractor_.add(settings_, max_gap_, reading, out_);
    if (out_.size() > first) hold_unsettled(first);
    if (!observer_.held_.empty()) release_settled();
  }

 private:
  bool is_unsettled(const CurrentId& current) const {
    return observer_.screen_.values().is_unsettled(current);
  }

  void hold_unsettled(std::size_t first) {
    const auto begin = out_.begin() + static_cast<std::ptrdiff_t>(first);
    std::vector<Observation> fresh(std::make_move_iterator(begin),
                                   std::make_move_iterator(out_.end()));
    out_.resize(first);
    for (Observation& one : fresh) {
      one.known_at = now_;  // The reading may have waited.
      const std::optional<CurrentId> current = current_of(one);
      if (current && (is_unsettled(*current) || observer_.held_.holds(*current))) {
        observer_.held_.hold(one, out_);
      } else {
        out_.push_back(std::move(one));
      }
    }
  }

  void release_settled() {
    for (const CurrentId& current : observer_.held_.currents()) {
      const auto open = observer_.open_slice(current);
      if (!is_unsettled(current) || (open && observer_.held_.is_parted_from(current, *open))) {
        observer_.held_.release(current, now_, out_);
      }
    }
  }

  Observer& observer_;
  const ExtractionSettings& settings_;
  Duration max_gap_;
  Time now_;
  std::vector<Observation>& out_;
  bool started_over_ = false;
};

bool Observer::add(const ExtractionSettings& settings, Duration max_gap, const Input& input,
                   std::vector<Observation>& out) {
  const Time now = time_of(input);
  while (!summarised_.empty() && summarised_.front().known_at <= now) {
    out.push_back(std::move(summarised_.front()));
    summarised_.pop_front();
  }
  if (before_cut_ && now >= summarised_until_) {
    held_.assign(std::exchange(held_at_cut_, {}));
    if (screen_.readings() > 0) screen_.never_start_over();
    before_cut_ = false;
  }

  const std::size_t settled = out.size();
  Feed feed(*this, settings, max_gap, now, out);
  screen_.add(screen_options_of(settings, max_gap), input, feed);
  if (const auto* summary = std::get_if<Summary>(&input)) {
    take_summary(*summary);
  } else if (splits_exposure(input)) {
    close_slices(std::string(panel_of(input)), now, out);
  }
  // The readings that were left under a summary only warm the screen and the extractor up.
  if (now >= summarised_until_) return feed.started_over();
  out.resize(settled);
  return false;
}

// Overlapping exports may summarise one stretch twice.
void Observer::take_summary(const Summary& summary) {
  if (!summary.sensors.empty() || summary.until <= summarised_until_) return;
  std::ranges::copy_if(
      summary.observations, std::back_inserter(summarised_),
      [this](const Observation& one) { return one.known_at >= summarised_until_; });
  held_at_cut_ = summary.held;
  summarised_until_ = summary.until;
  before_cut_ = true;
}

// A summary may hold no reading, and then passes on what the one before it held.
std::vector<Observation> Observer::held_at(Time until) const {
  return before_cut_ ? held_at_cut_ : held_.as_observations(until);
}

void Observer::finish(Time now, std::vector<Observation>& out) {
  for (const std::string& panel : screen_.values().panels()) close_slices(panel, now, out);
}

void Observer::close_slices(const std::string& panel, Time now, std::vector<Observation>& out) {
  for (const bool free : {false, true}) held_.release({panel, free}, now, out);
  extractor_.close_exposure(panel, now, out);
}

std::optional<Exposure> Observer::open_slice(const CurrentId& current) const {
  if (!current.free) return extractor_.open_exposure(current.panel);
  const auto slice = extractor_.site().open_free(current.panel);
  return slice ? std::optional(as_exposure(*slice)) : std::nullopt;
}

std::optional<Exposure> Observer::unobserved(const CurrentId& current) const {
  return held_.joined_with(current, open_slice(current));
}

std::optional<FreeCorrosion> Observer::open_free(const std::string& panel) const {
  const auto slice = unobserved({panel, true});
  return slice ? std::optional(as_free_corrosion(*slice)) : std::nullopt;
}

ScreenOptions screen_options_of(const ExtractionSettings& settings, Duration max_gap) {
  return {settings.screening.enabled, {settings.floor_ua, max_gap, settings.screening.stuck_after}};
}

}  // namespace patina
