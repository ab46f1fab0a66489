#pragma once

#include "core/config/config.h"
#include "core/mqtt/session.h"
#include "core/store/store.h"

namespace patina {

// Subscribes to what `config` asks for. A persistent session also keeps what earlier configurations
// asked for, so the database remembers those filters until they have been dropped.
void update_subscriptions(mqtt::Session& session, store::Store& store, const Config& config);

}  // namespace patina
