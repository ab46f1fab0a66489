#pragma once

#include "core/config/config.h"
#include "core/store/meta.h"

namespace patina {

inline void save_setup(store::Connection& db, const SetupText& setup) {
  store::write_meta(db, store::meta::kSettings, setup.settings);
  store::write_meta(db, store::meta::kModel, setup.model);
}

inline SetupText stored_setup(store::Connection& db) {
  return {store::read_meta(db, store::meta::kSettings), store::read_meta(db, store::meta::kModel)};
}

}  // namespace patina
