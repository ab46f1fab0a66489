#pragma once

#include <string>
#include <vector>

#include "core/base/keys.h"
#include "core/domain/panel_context.h"

namespace patina {

// What `patina fit` learnt about a fleet, or the built-in prior.
struct CoatingModel {
  std::string id = "built-in";  // Changes whenever anything else in the model does.
  Profile profile = Profile::outdoor;
  std::vector<Assignment> settings;  // The event definitions and detector that it was fitted with.
};

inline CoatingModel built_in_model(Profile profile) {
  return {.profile = profile};
}

}  // namespace patina
