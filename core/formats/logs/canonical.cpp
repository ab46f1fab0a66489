#include "core/formats/logs/canonical.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/formats/logs/channel_names.h"

namespace patina {

CanonicalWriter::CanonicalWriter(std::FILE* stream, std::vector<std::string> panels)
    : stream_(stream), panels_(std::move(panels)), line_("time,rh,temperature,conductance") {
  for (const std::string& panel : panels_)
    line_.append(",").append(csv_cell(current_header(panel)));
  end_line();
}

void CanonicalWriter::write(const Reading& reading) {
  currents_.assign(panels_.size(), std::nullopt);
  auto column = panels_.begin();
  for (const auto& [panel, microamps] : reading.zra) {
    column = std::find(column, panels_.end(), panel);  // They usually come in order.
    if (column == panels_.end()) column = std::ranges::find(panels_, panel);
    if (column == panels_.end())
      throw Error("the log has no column for panel {}", in_quotes(panel));
    currents_[static_cast<std::size_t>(column - panels_.begin())] = microamps;
  }
  line_.append(format_time(reading.time));
  for (const auto& value : {reading.rh, reading.temperature, reading.conductance}) append(value);
  for (const auto& value : currents_) append(value);
  end_line();
}

void CanonicalWriter::append(const std::optional<double>& value) {
  line_ += ',';
  if (!value || !std::isfinite(*value)) return;
  const double size = std::abs(*value);
  const bool plain = size == 0 || (size >= 1e-4 && size < 1e16);
  const auto form = plain ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, 32> text{};
  line_.append(text.data(),
               std::to_chars(text.data(), text.data() + text.size(), *value, form).ptr);
}

void CanonicalWriter::end_line() {
  line_ += '\n';
  if (std::fwrite(line_.data(), 1, line_.size(), stream_) != line_.size()) {
    throw Error("cannot write the log: {}", system_cause());
  }
  line_.clear();
}

}  // namespace patina
