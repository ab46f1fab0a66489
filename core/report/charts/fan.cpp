#include "core/report/charts/fan.h"

namespace patina {

void add_fan(Chart& chart, std::span<const double> x,
             std::span<const std::array<double, 5>> quantiles) {
  const std::vector<double> xs(x.begin(), x.end());
  const auto level = [quantiles](std::size_t index) {
    std::vector<double> values;
    values.reserve(quantiles.size());
    for (const auto& at_x : quantiles) values.push_back(at_x.at(index));
    return values;
  };
  chart.bands.push_back({"90 %", xs, level(0), level(4)});
  chart.bands.push_back({"50 %", xs, level(1), level(3)});
  chart.series.push_back({"Median", Chart::Series::Style::line, xs, level(2)});
}

}  // namespace patina
