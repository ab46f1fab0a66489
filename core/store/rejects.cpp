#include "core/store/rejects.h"

namespace patina::store {

void keep_rejects(Connection& db, std::span<const Reject> rejects, Time at, int most_kept) {
  if (rejects.empty()) return;
  for (const auto& [reason, where, field, cause, excerpt] : rejects) {
    db.run("INSERT INTO rejects VALUES (NULL, ?, ?, ?, ?, ?, ?)", at, reason, where, field, cause,
           excerpt);
  }
  db.run("DELETE FROM rejects WHERE id <= (SELECT max(id) FROM rejects) - ?", most_kept);
}

std::vector<KeptReject> kept_rejects(Connection& db) {
  Rows rows = db.query("SELECT at, reason, source, field, cause, excerpt FROM rejects ORDER BY id");
  std::vector<KeptReject> kept;
  while (rows.next()) {
    kept.push_back(
        {rows.get<Time>(0),
         {rows.get<Reject::Reason>(1), rows.get<std::string>(2), rows.get<std::string>(3),
          rows.get<std::string>(4), rows.get<std::string>(5)}});
  }
  return kept;
}

}  // namespace patina::store
