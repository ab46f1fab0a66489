#include "daemon/reconnecting.h"

#include "core/store/sqlite.h"
#include "daemon/log.h"

namespace patina {

void keep_connected(WorkQueue& queue, const std::function<void()>& serve,
                    const std::function<Duration(const std::exception&)>& on_failure) {
  for (Duration pause{}; queue.sleep(pause);) {
    try {
      return serve();
    } catch (const store::CorruptError& error) {
      log::fatal(error.what());
    } catch (const std::exception& error) {
      if (queue.is_stopping()) return;
      pause = on_failure(error);
    }
  }
}

}  // namespace patina
