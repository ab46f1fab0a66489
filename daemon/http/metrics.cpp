#include "daemon/http/metrics.h"

#include <fmt/core.h>

#include "core/domain/validation.h"
#include "daemon/http/fleet_metrics.h"

namespace patina {
namespace {

// Room that is reserved and not used costs no memory, so these are generous.
std::size_t expected_bytes(const FleetViews& fleet) {
  constexpr std::size_t kOfDaemon = 16 << 10;
  constexpr std::size_t kOfPlatformOrForecast = 2 << 10;
  std::size_t count = fleet.size();
  for (const auto& platform : fleet) count += platform->forecasts.size();
  return kOfDaemon + count * kOfPlatformOrForecast;
}

void add_commits(Exposition& out, const DaemonStats& stats) {
  out.histogram("commit_duration_seconds", "Time taken to store a message.");
  std::uint64_t count = 0;
  for (std::size_t i = 0; i < stats.commits.size(); ++i) {
    const bool last = i == DaemonStats::kCommitBuckets.size();
    count += stats.commits[i];
    out.add(
        count,
        Exposition::label("le", last ? "+Inf" : fmt::format("{}", DaemonStats::kCommitBuckets[i])),
        "_bucket");
  }
  out.add(stats.commit_seconds, "", "_sum");
  out.add(count, "", "_count");
}

void add_stats(Exposition& out, const DaemonStats& stats) {
  out.counter("messages_received_total", "MQTT messages received.").add(stats.messages);
  out.counter("inputs_stored_total", "New inputs stored.").add(stats.stored);
  out.counter("inputs_repeated_total", "Inputs that were already stored.").add(stats.repeated);
  out.counter("inputs_set_aside_total", "Inputs kept but not used, as their time cannot be right.")
      .add(stats.set_aside);
  out.counter("inputs_rejected_total", "Messages or values that were refused.");
  for (std::size_t reason = 0; reason < stats.rejected.size(); ++reason) {
    out.add(stats.rejected[reason],
            Exposition::label("reason", name_of(static_cast<Reject::Reason>(reason))));
  }
  add_commits(out, stats);
  out.gauge("backlog_inputs", "Stored inputs that the forecasts do not show yet.")
      .add(stats.backlog);
  out.gauge("outbox_messages", "Events and alarms that the broker has not taken yet.")
      .add(stats.outbox);
  out.gauge("database_size_bytes", "Size of the database.").add(stats.database_bytes);
  out.gauge("broker_connected", "1 while connected to the broker.").add(stats.connected);
  out.gauge("storage_ok", "1 while inputs can be stored.").add(stats.storage_error().empty());
}

void add_health(Exposition& out, const DaemonStats& stats) {
  out.gauge("output_ok", "1 while the broker is connected and takes all of the output.")
      .add(stats.connected && stats.faults().empty());
  out.gauge("output_delay_seconds", "How long output has waited without an answer from the broker.")
      .add(to_seconds(stats.output_delay));
  out.counter("broker_connections_total", "Connections made to the broker.").add(stats.connections);
  out.counter("broker_timeouts_total", "Requests that the broker left unanswered.")
      .add(stats.timeouts);
  out.counter("broker_refusals_total", "Publications and subscriptions that the broker refused.")
      .add(stats.refusals);
  out.counter("broker_sessions_lost_total", "Times that the broker had lost the session.")
      .add(stats.sessions_lost);
  out.gauge("disk_free_bytes", "Free space on the database's disk.").add(stats.disk_free_bytes);
  out.gauge("problem", "1 while the problem is present; /healthz describes it.");
  for (std::size_t i = 0; i < kProblemKinds.size(); ++i) {
    const auto& [name, is_fault] = kProblemKinds[i];
    out.add(!stats.problems[i].empty(),
            Exposition::label("cause", name) + ',' +
                Exposition::label("severity", is_fault ? "critical" : "warning"));
  }
}

}  // namespace

std::string metrics_text(const DaemonStats& stats, const FleetViews& fleet) {
  Exposition out(expected_bytes(fleet));
  add_stats(out, stats);
  add_health(out, stats);
  add_fleet_metrics(out, fleet);
  return out.take();
}

}  // namespace patina
