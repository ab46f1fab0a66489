#pragma once

#include <string>
#include <string_view>

#include "core/store/sqlite.h"

namespace patina::store {

// Facts about the database as a whole. One that was never written is empty.
namespace meta {
inline constexpr std::string_view kGatewayId = "gateway_id";
inline constexpr std::string_view kSubscriptions = "subscriptions";  // One to a line.
inline constexpr std::string_view kSettings = "settings";
inline constexpr std::string_view kModel = "model";
inline constexpr std::string_view kSummarisedWith = "summarised_with";
inline constexpr std::string_view kBdSeq = "sparkplug_bd_seq";  // For the next connection.
}  // namespace meta

inline std::string read_meta(Connection& db, std::string_view key) {
  return db.value<std::string>("SELECT value FROM meta WHERE key = ?", key).value_or("");
}

inline void write_meta(Connection& db, std::string_view key, std::string_view value) {
  if (read_meta(db, key) != value) db.run("REPLACE INTO meta VALUES (?, ?)", key, value);
}

}  // namespace patina::store
