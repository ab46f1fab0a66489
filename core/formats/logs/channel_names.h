#pragma once

// What the headers of logs are known to mean.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/table/heading.h"

namespace patina {

enum class Role : std::uint8_t { time, platform, panel, rh, temperature, conductance, current };

std::string_view name_of(Role role);  // As --column spells it.
Dimension dimension_of(Role role);    // For rh and those after it.

struct Meaning {
  Role role = Role::time;
  int rank = 0;       // Of the columns that could fill a role, the lowest rank does.
  std::string panel;  // For a current; empty if the header names none.
  std::string unit;   // As written; empty if there is none.
};

std::optional<Meaning> meaning_of(const Heading& heading);
// The unit that the heading gives, if it is taken to be in `role`.
std::string written_unit(const Heading& heading, Role role);
// The header that means the current of exactly this panel, in µA.
std::string current_header(const std::string& panel);

// Whether this is one of the names that Luna's Acuity gives to the columns that we read.
bool is_acuity_name(const Heading& heading);
bool is_acuity_layout(const std::vector<Heading>& headings);

}  // namespace patina
