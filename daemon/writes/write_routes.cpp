#include "daemon/writes/write_routes.h"

#include <memory>
#include <string>
#include <utility>

#include "core/base/text.h"
#include "core/formats/payloads/encode.h"
#include "core/runtime/clock.h"
#include "core/runtime/recording.h"

namespace patina {
namespace {

constexpr std::string_view kFormType = "application/x-www-form-urlencoded";

// Each write gives the record that it answers with.
using Write = Record (*)(const Query& form, store::Connection& db, const Config& config);

bool asks_to_undo(const Query& form) {
  const std::string undo = form.get("undo");
  if (undo.empty() || undo == "false" || undo == "true") return undo == "true";
  throw Error("undo: takes true or false");
}

Inspection inspection_in(const Query& form, Time now) {
  const auto finding = parse_finding(form.get("finding"));
  if (!finding) throw Error("finding: takes {}", list_of(finding_names(), "or"));
  const auto time = form.get("time").empty() ? now : parse_time(form.get("time"));
  if (!time) throw Error("time: takes a time such as 2025-04-01T09:00:00Z");
  Inspection inspection{*time, form.get("panel"), *finding};
  for (const InspectionText& text : kInspectionTexts) inspection.*text.value = form.get(text.name);
  return inspection;
}

Record write_inspection(const Query& form, store::Connection& db, const Config& config) {
  const Time now = wall_clock();
  const std::string platform = form.get("platform");
  const Inspection inspection =
      checked_inspection(platform, inspection_in(form, now), config.clock, now);
  if (const auto cause =
          check_known(platform, inspection.panel, known_names(db, platform), config.setup)) {
    throw Error("{}", *cause);
  }
  if (!config.serves(platform)) throw Error("{} is not among gateway.platforms", platform);

  Record record = to_record(platform, inspection);
  if (!asks_to_undo(form)) {
    const bool is_new = record_inspection(db, platform, inspection, config, now);
    record.add("outcome", is_new ? "stored" : "repeated");
    const std::string warning = inspection_warning(db, platform, inspection, now);
    return warning.empty() ? record : record.add("warning", warning);
  }
  if (form.get("time").empty()) throw Error("time: say which inspection is to be undone");
  undo_inspection(db, platform, inspection, now);
  return record.add("outcome", "undone");
}

Record write_acknowledgement(const Query& form, store::Connection& db, const Config& /*config*/) {
  const AlarmChoice alarm{form.get("platform"), form.get("panel"), form.get("kind"),
                          form.get("cause")};
  const auto change = asks_to_undo(form) ? undo_acknowledgement : acknowledge_alarm;
  return to_record(change(db, alarm, form.get("by"), wall_clock()));
}

Response answer_write(Write write, const HttpPost& post, const Commit& commit) {
  // curl labels whatever it is given as a form.
  if (!to_lower(post.content_type).starts_with(kFormType) || post.body.starts_with('{')) {
    return {415, fmt::format("Send the fields as a form, of type {}.\n", kFormType)};
  }
  try {
    Record written;
    commit([&](store::Connection& db, const Config& config) {
      written = write(Query(post.body), db, config);
    });
    return {200, to_json(written) + '\n', "application/json"};
  } catch (const store::StoreError& error) {
    return {503, fmt::format("The gateway cannot store this now: {}\n", error.what())};
  } catch (const Error& error) {
    return {400, fmt::format("Nothing was changed: {}\n", error.what())};
  }
}

}  // namespace

std::vector<PostRoute> write_routes(WriteGuard::Options guard, const Commit& commit) {
  const auto guarded = [shared = std::make_shared<WriteGuard>(std::move(guard)),
                        &commit](Write write) {
    return [shared, commit, write](const HttpPost& post) {
      if (auto refusal = shared->refusal(post, WriteGuard::Steady::now())) return *refusal;
      return answer_write(write, post, commit);
    };
  };
  return {{"/api/v1/record", guarded(write_inspection)},
          {"/api/v1/acknowledge", guarded(write_acknowledgement)}};
}

}  // namespace patina
