#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace patina {

// What can be wrong with a running daemon, other than a failing disk or an absent broker.
enum class Problem : std::uint8_t {
  output_stalled,
  refused,
  shared_client_id,
  update_failing,
  broker_terms,
  unreliable_broker,
  certificate,
  disk_space,
  wal_size,
  platform_limit,
  sparkplug_output,
};

struct ProblemKind {
  std::string_view name;  // The label in the metrics.
  bool is_fault;          // Output is being delayed or lost now. Otherwise it is a warning.
};

// The rows are in the order of the enum.
inline constexpr auto kProblemKinds = std::to_array<ProblemKind>({
    {"output_stalled", true},
    {"refused", true},
    {"shared_client_id", true},
    {"update_failing", true},
    {"broker_terms", false},
    {"unreliable_broker", false},
    {"certificate", false},
    {"disk_space", false},
    {"wal_size", false},
    {"platform_limit", false},
    {"sparkplug_output", false},
});
static_assert(kProblemKinds.size() == static_cast<std::size_t>(Problem::sparkplug_output) + 1);

}  // namespace patina
