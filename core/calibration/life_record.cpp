#include "core/calibration/life_record.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/engine/coating/recoating.h"
#include "core/engine/observer.h"

namespace patina {
namespace {

constexpr Duration kLongestNotedSilence = 3650 * kDay;

class LifeRecorder {
 public:
  LifeRecorder(const Fleet& fleet, std::size_t platform, const Setup& setup,
               std::span<const Duration> spans)
      : fleet_(fleet), platform_(platform), setup_(setup), spans_(spans) {}

  void take(const Input& input) {
    for (auto& [name, panel] : panels_) note_open_slice(name, panel, time_of(input));
    observed_.clear();
    if (observer_.add(setup_.settings.extraction, setup_.settings.forecast.max_gap, input,
                      observed_)) {
      forget_readings();
    }
    for (const Observation& observation : observed_) take(observation);

    if (const auto* reading = std::get_if<Reading>(&input)) {
      if (observer_.screen().values().last_reading() != reading->time) return;  // It is stranded.
      for (const PanelValue& current : reading->zra)
        hear(panel_named(current.panel), reading->time);
    } else if (const auto* inspection = std::get_if<Inspection>(&input)) {
      take(*inspection);
    }
  }

  std::vector<LifeRecord> finish() {
    std::vector<LifeRecord> lives;
    for (auto& [name, panel] : panels_) {
      note_open_slice(name, panel, panel.lives.back().last_heard + Duration(1));
      panel.lives.back().open_at_end = observer_.open_exposure(name);
      state_failure(name, panel.lives);
      std::ranges::copy_if(panel.lives, std::back_inserter(lives), [](const LifeRecord& life) {
        return life.first_heard < life.last_heard && !is_bare(life.context.entry.coating);
      });
    }
    return lives;
  }

 private:
  struct PanelLives {
    std::vector<LifeRecord> lives;
    Duration next_note{};
  };

  const std::string& platform_name() const { return fleet_.platforms[platform_].name(); }

  PanelLives& panel_named(const std::string& name) {
    PanelLives& panel = panels_[name];
    if (panel.lives.empty())
      panel.lives.push_back({platform_, setup_.context(platform_name(), name)});
    return panel;
  }

  void forget_readings() {
    for (auto& [name, panel] : panels_) {
      panel.next_note = {};
      for (LifeRecord& life : panel.lives) {
        LifeRecord inspected{platform_, life.context};
        std::ranges::copy_if(life.steps, std::back_inserter(inspected.steps), [](const auto& step) {
          return std::holds_alternative<Inspection>(step.what);
        });
        life = std::move(inspected);
      }
    }
  }

  static void hear(PanelLives& panel, Time time) {
    LifeRecord& life = panel.lives.back();
    if (time < life.context.entry.coated_at) return;
    life.first_heard = std::min(life.first_heard, time);
    life.last_heard = std::max(life.last_heard, time);
  }

  void take(const Observation& observation) {
    std::visit([&](const auto& what) { take(observation, what); }, observation.what);
  }

  // A coating's life is told by its galvanic current alone, so other observations make no step.
  template <class What>
  void take(const Observation& observation, const What& what) {
    if constexpr (std::is_constructible_v<decltype(LifeRecord::Step::what), What>) {
      PanelLives& panel = panel_named(observation.panel);
      if constexpr (std::is_same_v<What, Exposure>) {
        hear(panel, what.from);
        hear(panel, what.to);
      }
      panel.lives.back().steps.push_back({observation.known_at, what});
    }
  }

  void take(const Inspection& inspection) {
    PanelLives& panel = panel_named(inspection.panel);
    if (inspection.finding != Finding::recoated) {
      panel.lives.back().steps.push_back({inspection.time, inspection});
      return;
    }
    PanelContext context = panel.lives.back().context;
    if (names_new_coating(inspection, context.entry)) context.entry.coating = inspection.coating;
    context.entry.coated_at = std::max(context.entry.coated_at, std::optional(inspection.time));
    panel.lives.push_back({platform_, context});
    panel.next_note = {};
  }

  // Called before an input of time `now` takes effect, so a note holds nothing from after its time.
  void note_open_slice(const std::string& name, PanelLives& panel, Time now) const {
    LifeRecord& life = panel.lives.back();
    while (life.first_heard + panel.next_note < now) {
      if (const auto open = observer_.open_exposure(name)) life.open_at[panel.next_note] = *open;
      Duration next = std::chrono::floor<std::chrono::days>(panel.next_note) + kDay;
      for (const Duration span : spans_) {
        if (span > panel.next_note) next = std::min(next, span);
      }
      // One wrong date must not ask for a note on each day of a thousand years.
      const bool long_silent = life.first_heard + next > life.last_heard + kLongestNotedSilence;
      const Duration today = std::chrono::floor<std::chrono::days>(now - life.first_heard);
      panel.next_note = long_silent ? std::max(next, today) : next;
    }
  }

  // A failure time belongs to the life in which it falls; the lack of one, to the last life.
  void state_failure(const std::string& name, std::vector<LifeRecord>& lives) const {
    const auto stated = fleet_.failure_times.find({platform_name(), name});
    if (stated == fleet_.failure_times.end()) return;
    auto life = lives.end() - 1;
    while (stated->second && life != lives.begin() &&
           stated->second <= life->context.entry.coated_at)
      --life;
    life->stated = true;
    life->stated_failure = stated->second;
  }

  const Fleet& fleet_;
  std::size_t platform_;
  const Setup& setup_;
  std::span<const Duration> spans_;
  Observer observer_;
  std::vector<Observation> observed_;
  std::map<std::string, PanelLives> panels_;
};

}  // namespace

std::vector<LifeRecord> record_lives(const Fleet& fleet, std::span<const std::size_t> platforms,
                                     const Setup& setup, std::span<const Duration> spans) {
  std::vector<std::vector<LifeRecord>> by_platform(platforms.size());
  parallel_for(platforms.size(), [&](std::size_t i) {
    LifeRecorder recorder(fleet, platforms[i], setup, spans);
    fleet.platforms[platforms[i]].play([&](const Input& input) { recorder.take(input); });
    by_platform[i] = recorder.finish();
  });
  std::vector<LifeRecord> lives;
  for (auto& some : by_platform) std::ranges::move(some, std::back_inserter(lives));
  return lives;
}

std::vector<LifeRecord> record_lives(const Fleet& fleet, const Setup& setup,
                                     std::span<const Duration> spans) {
  std::vector<std::size_t> platforms(fleet.platforms.size());
  std::iota(platforms.begin(), platforms.end(), 0);
  return record_lives(fleet, platforms, setup, spans);
}

}  // namespace patina
