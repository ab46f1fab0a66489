#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace patina {

// Takes from a record in time order the entry that leaves the smallest hole. The first stays, so
// that the record keeps its span, and so do the newest `kept`: at least one, and not all the rest.
template <class Entry, class TimeOf>
void erase_most_crowded(std::vector<Entry>& record, std::ptrdiff_t kept, TimeOf time_of) {
  const auto hole = [&](auto entry) {
    return std::invoke(time_of, entry[1]) - std::invoke(time_of, entry[-1]);
  };
  auto most_crowded = record.begin() + 1;
  for (auto entry = most_crowded; entry < record.end() - kept; ++entry) {
    if (hole(entry) < hole(most_crowded)) most_crowded = entry;
  }
  record.erase(most_crowded);
}

}  // namespace patina
