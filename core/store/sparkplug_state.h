#pragma once

// What is known of Sparkplug edge nodes: their aliases, held values and deaths. It is written with
// the inputs that came of it, so a restart goes on exactly where they end.

#include <map>
#include <string>

#include "core/store/sqlite.h"

namespace patina::store {

inline std::map<std::string, std::string> read_sparkplug_state(Connection& db) {
  std::map<std::string, std::string> pieces;
  for (Rows rows = db.query("SELECT key, state FROM sparkplug"); rows.next();) {
    pieces.emplace(rows.get<std::string>(0), rows.get<Blob>(1).bytes);
  }
  return pieces;
}

// An empty piece is removed.
inline void change_sparkplug_state(Connection& db,
                                   const std::map<std::string, std::string>& pieces) {
  for (const auto& [key, piece] : pieces) {
    if (piece.empty()) {
      db.run("DELETE FROM sparkplug WHERE key = ?", key);
    } else {
      db.run("REPLACE INTO sparkplug VALUES (?, ?)", key, Blob{piece});
    }
  }
}

}  // namespace patina::store
