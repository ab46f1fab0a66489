// How long the site takes to make its two main pages, from simulated platforms.

#include <ctime>
#include <memory>
#include <string>
#include <utility>

#include <benchmark/benchmark.h>

#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "daemon/http/chart_cache.h"
#include "daemon/http/pages.h"
#include "daemon/http/work_page.h"
#include "tools/simulator/simulated_platform.h"

namespace patina {
namespace {

std::shared_ptr<const Setup> outdoor_setup() {
  return std::make_shared<const Setup>(Setup::built_in(Profile::outdoor));
}

void fold_simulated(Platform& platform, Duration length) {
  auto options = simulator::FleetOptions::usual(Profile::outdoor);
  options.length = length;
  simulator::SimulatedPlatform simulated(options, 0);
  while (const Reading* reading = simulated.next()) platform.add(*reading);
  platform.settle();
}

PlatformView simulated_view(Duration length) {
  Platform platform("dock", outdoor_setup());
  fold_simulated(platform, length);
  return {.status = platform.status(),
          .forecasts = platform.forecasts(),
          .exposure = platform.exposure()};
}

// A thousand platforms of three panels, whose work is spread over 200 days.
void work_list_of_3000_panels(benchmark::State& state, const char* parameters) {
  const PlatformView model = simulated_view(30 * kDay);
  const Time now = *model.status.last_reading;
  SiteView site;
  for (int number = 0; number < 1000; ++number) {
    PlatformView view = model;
    view.status.platform = fmt::format("platform-{:04}", number);
    for (int panel = 1; panel <= 3; ++panel) {
      const Time due = start_of_day(now) + (37 * (3 * number + panel) % 200 - 10) * kDay;
      view.plans.push_back({.platform = view.status.platform,
                            .panel = std::to_string(panel),
                            .as_of = now,
                            .action = Action::schedule,
                            .due = due,
                            .kind = Kind::coating,
                            .window = {due, due + kDay, due + 2 * kDay, due + 3 * kDay},
                            .why = std::string(150, 'x'),
                            .location = fmt::format("quay {}", number % 40)});
    }
    site.fleet.push_back(std::make_shared<const PlatformView>(std::move(view)));
  }
  while (state.KeepRunning()) {
    state.counters["bytes"] =
        static_cast<double>(work_page({}, {&site, 1}, Query(parameters), now).body.size());
  }
}
BENCHMARK_CAPTURE(work_list_of_3000_panels, front, "")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(work_list_of_3000_panels, searched, "q=quay&group=location")
    ->Unit(benchmark::kMillisecond);

// The platform has a new view at each request, as a live one does. A request that sets off the
// making of new charts also waits for them, but for no longer than ChartCache allows.
void panel_page_of_five_years(benchmark::State& state) {
  const Duration length = from_days(5 * kDaysPerYear);
  const PlatformView model = simulated_view(length);
  const SiteSources sources{
      .setup = [setup = outdoor_setup()] { return setup; },
      .fold = [length](Platform& platform) { fold_simulated(platform, length); }};
  ChartCache cache(sources);
  const auto request = [&] {
    const auto view = std::make_shared<const PlatformView>(model);
    const PanelView panel = find_panel(*view, "1").value();
    const auto& [charts, remark] = cache.charts_of(view, panel);
    return panel_page({}, panel, charts, remark, {}, *model.status.last_reading).body.size();
  };
  const std::clock_t start = std::clock();
  request();
  state.counters["cold_cpu_s"] = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  while (state.KeepRunning()) state.counters["bytes"] = static_cast<double>(request());
}
BENCHMARK(panel_page_of_five_years)->Iterations(10)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace patina
