#pragma once

// The kinds of forecast. All that the daemon, the alarms, the tables and the page need to know of a
// kind is in its row of kKindTable. Its tracker is described in tracker.h.

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace patina {

enum class Kind : std::uint8_t { coating, metal_loss, growth, thickness, surface };

// Update says when a forecast is made again, which also decides the daemon's thread for it.
enum class Update : std::uint8_t {
  each_reading,  // It moves with every reading, so it must be cheap.
  short_fit,     // It changes only with a measurement of its own, and takes up to a second.
  long_fit,      // It changes likewise, but can take minutes.
};

// A field of a forecast's details, with its title for people.
struct Fact {
  std::string_view name;
  std::string_view title;
};

struct KindInfo {
  Kind kind;
  std::string_view name;     // In topics and JSON.
  std::string_view title;    // On the page and in reports.
  std::string_view subject;  // An alarm's sentence begins with this.
  bool has_limit;            // Failure means reaching a limit that the user sets.
  Update update;
  std::string_view columns;     // The details that a command's table shows, separated by spaces.
  std::span<const Fact> facts;  // The details that the page shows.
};

inline constexpr auto kCoatingFacts = std::to_array<Fact>({
    {"corrosion_events", "Corrosion events"},
    {"environment_events", "Environment events"},
    {"hybrid_events", "Hybrid events"},
    {"charge_c", "Charge (C)"},
    {"p_undetected", "Chance of undetected failure"},
    {"onset_at", "Onset"},
});
inline constexpr auto kMetalLossFacts = std::to_array<Fact>({
    {"loss", "Loss (g/m²)"},
    {"loss_sd", "Uncertainty (g/m², 1 σ)"},
    {"rate_per_year", "Rate (g/m² a year)"},
    {"mean_rate_per_year", "Mean rate so far (g/m² a year)"},
    {"limit", "Limit (g/m²)"},
    {"sisters", "Sister units"},
});
inline constexpr auto kGrowthFacts = std::to_array<Fact>({
    {"measurements", "Measurements"},
    {"value", "Size"},
    {"rate_per_year", "Growth a year"},
    {"accelerating", "Accelerating"},
    {"limit", "Limit"},
    {"sisters", "Sister units"},
});
inline constexpr auto kThicknessFacts = std::to_array<Fact>({
    {"surveys", "Surveys"},
    {"depth_mean", "Mean depth (mm)"},
    {"rate_per_year", "Rate (mm a year)"},
    {"limit", "Least thickness (mm)"},
    {"p_limit_reached", "Chance it is below that"},
});
inline constexpr auto kSurfaceFacts = std::to_array<Fact>({
    {"scans", "Scans"},
    {"peak", "Worst cell"},
    {"limit", "Limit"},
});

inline constexpr auto kKindTable = std::to_array<KindInfo>({
    {.kind = Kind::coating,
     .name = "coating",
     .title = "Coating",
     .subject = "The coating",
     .has_limit = false,
     .update = Update::each_reading,
     .columns = "p_undetected detected_at corrosion_events charge_c",
     .facts = kCoatingFacts},
    {.kind = Kind::metal_loss,
     .name = "metal_loss",
     .title = "Metal loss",
     .subject = "Metal loss",
     .has_limit = true,
     .update = Update::each_reading,
     .columns = "loss loss_sd rate_per_year mean_rate_per_year limit",
     .facts = kMetalLossFacts},
    {.kind = Kind::growth,
     .name = "growth",
     .title = "Growth",
     .subject = "Damage growth",
     .has_limit = true,
     .update = Update::short_fit,
     .columns = "value accelerating limit",
     .facts = kGrowthFacts},
    {.kind = Kind::thickness,
     .name = "thickness",
     .title = "Thickness",
     .subject = "The thickness",
     .has_limit = true,
     .update = Update::short_fit,
     .columns = "depth_mean p_limit_reached limit",
     .facts = kThicknessFacts},
    {.kind = Kind::surface,
     .name = "surface",
     .title = "Surface",
     .subject = "The surface",
     .has_limit = true,
     .update = Update::long_fit,
     .columns = "peak limit",
     .facts = kSurfaceFacts},
});

constexpr std::size_t index_of(Kind kind) {
  return static_cast<std::size_t>(kind);
}
constexpr const KindInfo& info_of(Kind kind) {
  return kKindTable.at(index_of(kind));
}
constexpr std::string_view name_of(Kind kind) {
  return info_of(kind).name;
}
constexpr bool follows_readings(Kind kind) {
  return info_of(kind).update == Update::each_reading;
}

inline constexpr auto kKinds = [] {
  std::array<Kind, kKindTable.size()> kinds{};
  for (std::size_t i = 0; i < kinds.size(); ++i) kinds[i] = kKindTable[i].kind;
  return kinds;
}();

}  // namespace patina
