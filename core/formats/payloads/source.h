#pragma once

#include <string>

namespace patina {

// An existing publisher's topics and fields, from a [[sources]] table of the configuration.
struct Source {
  std::string topic;
};

}  // namespace patina
