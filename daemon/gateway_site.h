#pragma once

#include <functional>
#include <memory>

#include "core/store/store.h"
#include "daemon/http/site.h"
#include "daemon/shared_state.h"

namespace patina {

// Connects the HTTP site to a gateway's state and database, which must outlive it. It gives null if
// the site is off. `on_written` is called on a thread of the site, after it has stored something.
std::unique_ptr<Site> open_gateway_site(SharedState& shared, store::Store& store,
                                        std::function<void()> on_written);

}  // namespace patina
