#include "core/domain/observation.h"

namespace patina {

std::string_view name_of(EventType type) {
  return std::array{"corrosion", "environment", "hybrid"}.at(static_cast<std::size_t>(type));
}

}  // namespace patina
