#include "core/formats/logs/canonical.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/formats/logs/channel_names.h"

namespace patina {

void FurtherColumns::add(const Reading& reading) {
  for_each_value(reading, [this](const Channel& channel, std::string_view panel, double /*value*/) {
    if (!channel.is_core()) columns.emplace(channel.index(), panel);
  });
}

CanonicalWriter::CanonicalWriter(std::FILE* stream, const std::vector<std::string>& panels,
                                 const FurtherColumns& further, bool names_platforms)
    : stream_(stream), names_platforms_(names_platforms) {
  line_.append(names_platforms ? "platform," : "").append(kTimeColumn);
  for (const Channel& channel : kChannels) {
    if (channel.is_core() && !channel.is_by_panel()) columns_.emplace_back(&channel, "");
  }
  for (const std::string& panel : panels) columns_.emplace_back(&kZraChannel, panel);
  for (const auto& [index, panel] : further.columns)
    columns_.emplace_back(&kChannels.at(index), panel);
  for (const auto& [channel, panel] : columns_)
    line_.append(",").append(csv_cell(canonical_header(*channel, panel)));
  end_line();
}

// Values usually come in the order of their columns, so the search begins at `from` and wraps.
std::size_t CanonicalWriter::find_column(const Channel& channel, std::string_view panel,
                                         std::size_t from) const {
  for (std::size_t step = 0; step < columns_.size(); ++step) {
    const std::size_t place = (from + step) % columns_.size();
    if (columns_[place].first == &channel && columns_[place].second == panel) return place;
  }
  return columns_.size();
}

bool CanonicalWriter::has_column(const Channel& channel, std::string_view panel) const {
  return find_column(channel, panel, 0) < columns_.size();
}

void CanonicalWriter::write(const Reading& reading, std::string_view platform) {
  cells_.assign(columns_.size(), std::nullopt);
  std::size_t place = 0;
  for_each_value(reading, [&](const Channel& channel, std::string_view panel, double value) {
    place = find_column(channel, panel, place);
    if (place == columns_.size())
      throw Error("the log has no column {}", in_quotes(column_name(channel, panel)));
    cells_[place++] = value;
  });
  if (names_platforms_) line_.append(csv_cell(platform)).append(",");
  line_.append(format_time(reading.time));
  for (const auto& value : cells_) append(value);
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
