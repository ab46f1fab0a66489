#include "core/report/svg.h"

#include <array>
#include <cmath>

#include "core/report/format.h"
#include "core/report/hover_values.h"
#include "core/report/shapes.h"

namespace patina {
namespace {

constexpr std::size_t kStyles = 4;  // Of lines and of markers.
constexpr std::size_t kLeftOutMarker = kStyles;
// Ever darker, so that a map reads the same in grey.
constexpr std::array<const char*, Shading::kShades> kShadeColours = {
    "#f3f1dc", "#dde8c8", "#c2ddb8", "#a3d0ad", "#82c1a5", "#62b09f",
    "#479d98", "#33888f", "#287283", "#245b73", "#23445e", "#1f2e46"};

double percent_across(double place) {
  return 100 * place;
}
double percent_down(double place) {
  return 100 - 100 * place;
}

// The axes that hold all of a chart, unless it has nothing that can be drawn.
std::optional<Plane> plane_of(const Chart& chart) {
  Scale::Extent x(chart.x);
  Scale::Extent y(chart.y);
  const auto include = [&](const std::vector<double>& xs, const std::vector<double>& ys) {
    for (std::size_t i = 0; i < std::min(xs.size(), ys.size()); ++i) {
      if (!std::isfinite(xs[i]) || !std::isfinite(ys[i])) continue;
      x.include(xs[i]);
      y.include(ys[i]);
    }
  };
  for (const Chart::Series& series : chart.series) {
    if (series.style != Chart::Series::Style::left_out) include(series.x, series.y);
  }
  for (const Chart::Band& band : chart.bands) {
    include(band.x, band.low);
    include(band.x, band.high);
  }
  for (const double edge : cell_edges(chart.map.x)) x.include(edge);
  for (const double edge : cell_edges(chart.map.y)) y.include(edge);
  const bool nothing_believed = y.empty();
  for (const Chart::Series& series : chart.series) {
    if (series.style != Chart::Series::Style::left_out) continue;
    for (const double at : series.x) x.include(at);
    if (nothing_believed) include(series.x, series.y);
  }
  if (x.empty() || y.empty()) return std::nullopt;

  for (const Chart::Rule& rule : chart.x_rules) x.include(rule.at);
  for (const Chart::Rule& rule : chart.y_rules) y.include(rule.at);
  const bool map = !chart.map.values.empty();
  return Plane{Scale(x, map ? 0 : 0.015), Scale(y, map ? 0 : 0.08)};
}

class Figure {
 public:
  Figure(const Chart& chart, const Plane& plane) : plane_(plane) {
    add_axes();
    if (!chart.map.values.empty()) add_map(chart.map);
    for (const Chart::Band& band : chart.bands) add_band(band);
    for (const Chart::Series& series : chart.series) {
      if (series.style == Chart::Series::Style::left_out) {
        add_points(series, kLeftOutMarker);
      } else if (series.style == Chart::Series::Style::points) {
        add_points(series, markers_++ % kStyles);
      } else {
        add_line(series);
      }
    }
    for (const Chart::Rule& rule : chart.x_rules) add_x_rule(rule);
    for (const Chart::Rule& rule : chart.y_rules) add_y_rule(rule);
  }

  Html plot() const {
    return Html("{0}<svg viewBox='0 0 {1} {1}' preserveAspectRatio='none'>{2}</svg>{3}", axes_,
                kCanvas, paths_, marks_);
  }
  Html legend() const {
    return legend_.empty() ? Html() : Html("<ul class='key'>{}</ul>", legend_);
  }

 private:
  void add_axes() {
    for (const Tick& tick : plane_.y.ticks()) {
      axes_.add(
          "<line class='grid' x2='100%' y1='{0:.2f}%' y2='{0:.2f}%'/>"
          "<text class='end' x='-7' y='{0:.2f}%' dy='4'>{1}",
          percent_down(tick.place), tick.label);
      if (!tick.context.empty()) axes_.add("<tspan x='-7' dy='12'>{}</tspan>", tick.context);
      axes_.add("</text>");
    }
    // Each tick is a group, so that a script can move it to the viewer's time zone.
    for (const Tick& tick : plane_.x.ticks()) {
      axes_.add(
          "<g data-place='{0:.4f}'><line class='grid' x1='{1:.2f}%' x2='{1:.2f}%' "
          "y2='100%'/>{2}</g>",
          tick.place, percent_across(tick.place), tick_labels({&tick, 1}, "100%"));
    }
    axes_.add("<line class='axis' x2='100%' y1='100%' y2='100%'/>");
  }

  void add_to_legend(const std::string& label, const Html& sample) {
    if (label.empty()) return;
    legend_.add("<li><svg width='24' height='12'>{}</svg>{}</li>", sample, label);
  }

  void add_map(const Chart::Map& map) {
    const Shading shading = shade(map, plane_);
    Html ramp;
    for (std::size_t level = 0; level < Shading::kShades; ++level) {
      paths_.add("<path class='cells' fill='{}' d='{}'/>", kShadeColours[level],
                 shading.paths[level]);
      ramp.add("<rect x='{}' width='8' height='12' fill='{}'/>", 8 * level, kShadeColours[level]);
    }
    legend_.add("<li>{}</li><li>{}<svg width='{}' height='12'>{}</svg>{}</li>", map.label,
                to_text(shading.low), 8 * Shading::kShades, ramp, to_text(shading.high));
  }

  void add_band(const Chart::Band& band) {
    paths_.add("<path class='band' d='{}'/>", band_path(band, plane_));
    bands_.add("<rect class='band' width='24' height='12'/>");
    add_to_legend(band.label, bands_);  // As dark as it is over the wider ones.
  }

  void add_line(const Chart::Series& series) {
    const bool faint = series.style == Chart::Series::Style::faint_line;
    const std::string style = faint ? "-faint" : std::to_string(lines_++ % kStyles);
    paths_.add("<path class='line line{}' d='{}'/>", style, line_path(series, plane_));
    add_to_legend(series.label, Html("<path class='line line{}' d='M1 6H23'/>", style));
  }

  void add_points(const Chart::Series& series, std::size_t style) {
    const std::vector<Spot> spots = visible_spots(series, plane_);
    marks_.add("<g class='mark{}{}'>", style, spots.size() > 120 ? " crowd" : "");
    for (const Spot& spot : spots) {
      marks_.add("<use href='#m{}' x='{:.1f}%' y='{:.1f}%'/>", style, percent_across(spot.x),
                 percent_down(spot.y));
    }
    marks_.add("</g>");
    add_to_legend(series.label, Html("<use class='mark{0}' href='#m{0}' x='12' y='6'/>", style));
  }

  void add_x_rule(const Chart::Rule& rule) {
    const double place = plane_.x.place(rule.at);
    if (!(place >= 0 && place <= 1)) return;
    const bool on_left = place > 0.6;
    marks_.add(
        "<line class='rule' x1='{0:.2f}%' x2='{0:.2f}%' y2='100%'/>"
        "<text class='note {1}' x='{0:.2f}%' dx='{2}' y='{3}'>{4}</text>",
        percent_across(place), on_left ? "end" : "", on_left ? -5 : 5, 11 + 15 * (x_rules_++ % 8),
        rule.label);
  }

  void add_y_rule(const Chart::Rule& rule) {
    const double place = plane_.y.place(rule.at);
    if (!(place >= 0 && place <= 1)) return;
    marks_.add(
        "<line class='rule' x2='100%' y1='{0:.2f}%' y2='{0:.2f}%'/>"
        "<text class='note' x='{1}%' y='{0:.2f}%' dy='-5'>{2}</text>",
        percent_down(place), 1 + 30 * (y_rules_++ % 3), rule.label);
  }

  Plane plane_;
  Html axes_;
  Html paths_;
  Html marks_;
  Html legend_;
  Html bands_;
  std::size_t lines_ = 0;
  std::size_t markers_ = 0;
  std::size_t x_rules_ = 0;
  std::size_t y_rules_ = 0;
};

}  // namespace

Html draw(const Chart& chart, Hover hover) {
  Html html("<figure class='chart{}'><h3>{}</h3>", chart.map.values.empty() ? "" : " map",
            chart.title);
  if (const auto plane = plane_of(chart)) {
    const Figure figure(chart, *plane);
    html.add(
        "<div class='y-label'>{0}</div>"
        "<div class='plot{1}'><svg role='img' aria-label='{2}: {0} against {3}'>{4}{6}</svg></div>"
        "<div class='x-label'>{3}</div>{5}",
        chart.y.label, chart.x.scale == Chart::Axis::Scale::time ? " dated" : "", chart.title,
        chart.x.label, figure.plot(), figure.legend(),
        hover == Hover::on ? hover_values(chart, *plane) : Html());
  } else {
    html.add("<p class='nothing'>Nothing to draw yet.</p>");
  }
  if (!chart.caption.empty()) html.add("<figcaption>{}</figcaption>", chart.caption);
  return html.add("</figure>\n");
}

Html draw(std::span<const Chart> charts, Hover hover) {
  Html figures;
  for (const Chart& chart : charts) figures += draw(chart, hover);
  return charts.empty() ? Html() : Html("<div class='charts'>{}</div>", figures);
}

Html tick_labels(std::span<const Tick> ticks, std::string_view y) {
  Html labels;
  for (const Tick& tick : ticks) {
    const double x = percent_across(tick.place);
    labels.add("<text class='middle' x='{:.2f}%' y='{}' dy='16'>{}", x, y, tick.label);
    if (!tick.context.empty()) labels.add("<tspan x='{:.2f}%' dy='13'>{}</tspan>", x, tick.context);
    labels.add("</text>");
  }
  return labels;
}

Html marker_shapes() {
  return Html(
      "<svg class='shapes' aria-hidden='true'><defs><circle id='m0' r='2.4'/>"
      "<path id='m1' d='M0-4.2 4 2.8H-4Z'/><path id='m2' d='M-3.4-3.4H3.4V3.4H-3.4Z'/>"
      "<path id='m3' d='M0-4.5 4.5 0 0 4.5-4.5 0Z'/>"
      "<path id='m4' d='M-3.5-3.5 3.5 3.5M3.5-3.5-3.5 3.5'/></defs></svg>");
}

}  // namespace patina
