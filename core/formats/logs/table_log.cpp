#include "core/formats/logs/table_log.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/base/text.h"
#include "core/formats/logs/channel_reader.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/pairings.h"
#include "core/formats/table/time_column.h"

namespace patina {
namespace {

using Reason = Reject::Reason;

bool is_log_header(const Heading& heading) {
  return meaning_of(heading).has_value();
}

std::string_view name_in(const Row& row, std::size_t column) {
  return without_formula_guard(row.cell(column));
}

void put_at(std::vector<PanelValue>& values, std::size_t place, std::string_view panel,
            double value) {
  if (place == values.size()) values.emplace_back();
  if (!same_name(values[place].panel, panel)) values[place].panel = panel;
  values[place].value = value;
}

class TableLog : public LogReader {
 public:
  TableLog(SharedFile file, const TableOptions& options, LogFindings& findings)
      : grid_(std::move(file), options, is_log_header),
        findings_(findings),
        rejects_(&findings.unowned_rejects()),
        columns_(find_log_columns(grid_)),
        times_(grid_, columns_.time, findings.remarks),
        cursor_(grid_.rows()) {
    for (const ChannelColumn& source : columns_.channels) add_reader(source);
    describe();
    warn_of_idle_units();
  }

  const Input* next() override {
    while (cursor_.next(row_)) {
      if (is_usable() && read_time() && read_values()) return &input_;
    }
    if (const std::size_t rows = std::exchange(rows_without_values_, 0)) {
      findings_.remarks.notes.push_back(
          fmt::format("skipped {} without any value", count_of(rows, "row")));
    }
    return nullptr;
  }

  std::string_view platform() const override {
    return columns_.platform ? name_in(row_, *columns_.platform) : "";
  }

 private:
  void add_reader(const ChannelColumn& source) {
    if (const auto cause = source.panel.empty() ? std::nullopt : check_name(source.panel)) {
      return rejects_->add({Reason::bad_name, grid_.where(grid_.layout().header_line),
                            printable(source.name()), *cause + ", so its column was left out"});
    }
    try {
      channels_.emplace_back(grid_, source, findings_.remarks);
    } catch (const UsageError&) {
      throw;
    } catch (const Error& error) {
      if (source.channel->is_core()) throw;
      findings_.remarks.warn(fmt::format("{}. The column was left out", error.what()));
    }
  }

  // Whether a skipped column looks like a channel that is not read from another.
  bool may_be_missed(const Heading& heading) const {
    const Channel* channel = likely_channel(heading);
    if (channel == nullptr) return false;
    const std::optional<Meaning> meaning = meaning_of(heading);
    if (meaning && !meaning->extreme && !meaning->loose)
      return false;  // It was left out by choice.
    if (channel->is_by_panel() && !(meaning && meaning->extreme)) return true;
    return std::ranges::count(columns_.channels, channel, &ChannelColumn::channel) == 0;
  }

  void describe() {
    std::vector<std::string>& notes = findings_.remarks.notes;
    const std::vector<Heading>& headings = grid_.headings();
    std::vector<bool> used(headings.size());
    const auto use = [&](std::size_t column, std::string_view as, std::string_view unit = "") {
      used[column] = true;
      notes.push_back(fmt::format("{}: column {}, {}{}{}", printable(as), column + 1,
                                  in_quotes(headings[column].text), unit.empty() ? "" : ", in ",
                                  unit));
    };

    if (is_acuity_layout(headings)) notes.emplace_back("recognised as an Acuity export");
    std::ranges::copy(grid_.remarks().notes, std::back_inserter(notes));
    for (const std::string& text : grid_.remarks().warnings) findings_.remarks.warn(text);
    for (const std::size_t part : times_.columns())
      use(part, part == times_.column() ? "time" : "date");
    if (columns_.platform) use(*columns_.platform, "platform");
    if (columns_.panel) use(*columns_.panel, "panel");
    for (const ChannelReader& reader : channels_) {
      use(reader.source().column, reader.source().name(), reader.source().unit.symbol);
    }
    std::vector<std::string> skipped;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      if (used[column] || headings[column].text.empty()) continue;
      skipped.push_back(in_quotes(headings[column].text));
      if (!is_acuity_layout(headings) && may_be_missed(headings[column])) {
        findings_.remarks.warn(
            fmt::format("{}: {} is not read; if it is a channel, name it with --column NAME=HEADER",
                        grid_.name(), skipped.back()));
      }
    }
    if (!skipped.empty()) notes.push_back("skipped columns: " + join(skipped, ", "));
  }

  void warn_of_idle_units() {
    for (const Pairing& pair : pairings(grid_.options().units, "--unit NAME=UNIT")) {
      const auto is_meant = [&pair](const ChannelColumn& source) {
        return to_lower(pair.name) == to_lower(source.name()) ||
               to_lower(pair.name) == source.channel->name;
      };
      if (std::ranges::any_of(columns_.channels, is_meant)) continue;
      findings_.remarks.warn(fmt::format("{} has no {}, so --unit has no effect on it",
                                         grid_.name(), printable(pair.name)));
    }
  }

  bool is_wanted() {
    rejects_ = platform().empty() ? nullptr : findings_.rejects_of(platform());
    if (rejects_ != nullptr) return true;
    rejects_ = &findings_.unowned_rejects();
    const auto cause = check_name(platform());
    return cause && reject(Reason::bad_name, "platform", *cause);
  }

  bool is_usable() {
    if (columns_.platform && !is_wanted()) return false;
    if (const auto cause = grid_.misfit(row_)) return reject(Reason::malformed, "", *cause);
    if (!grid_.is_short(row_)) return true;
    // The last cell may be cut off, or any other be missing and the rest have slipped.
    if (grid_.layout().drops_empty_ends) {
      findings_.remarks.warn(short_rows_warning_);
      return true;
    }
    return reject(Reason::malformed, "",
                  fmt::format("{} {} of {} cells",
                              row_.flaw == Flaw::no_line_end ? "the last line is cut off after"
                                                             : "the row has only",
                              row_.cells.size(), grid_.layout().named_width()));
  }

  bool read_time() {
    Time& time = std::get<Reading>(input_).time;
    const std::size_t size_before = std::exchange(time_size_, row_.cell(times_.column()).size());
    if (times_.read_plain(row_, time)) return true;
    if (ends_within_time(size_before)) {
      return reject(Reason::bad_time, "time", "the file ends within it, and it looks cut off");
    }
    try {
      if (const std::optional<Time> read = times_.read(row_)) {
        time = *read;
        return true;
      }
    } catch (const BadCell& bad) {
      refuse_other_header();
      return reject(Reason::bad_time, "time", bad.what());
    }
    const auto has_none = [this](const ChannelColumn& source) {
      return is_missing(row_.cell(source.column));
    };
    if (!std::ranges::all_of(columns_.channels, has_none)) {
      return reject(Reason::bad_time, "time", "the row has values but no time");
    }
    ++rows_without_values_;
    return false;
  }

  // The start of a time can be a time too, but a wrong one.
  bool ends_within_time(std::size_t size_before) const {
    if (row_.flaw != Flaw::no_line_end || times_.column() + 1 != row_.cells.size()) return false;
    // A date loses up to two characters by itself, from 1/31 23:30 to 2/1 0:00.
    const std::string_view text = row_.cell(times_.column());
    const std::size_t slack = std::ranges::all_of(text, is_digit) ? 0 : 2;
    return !text.ends_with('Z') && text.size() + slack < size_before;
  }

  // The rows below it would be read by the wrong columns.
  void refuse_other_header() const {
    const auto is_header = [](std::string_view cell) { return is_log_header(Heading(cell)); };
    if (std::ranges::count_if(row_.cells, is_header) < 2) return;
    for (std::size_t column = 0; column < row_.cells.size(); ++column) {
      const bool same = column < grid_.headings().size() &&
                        key_of(row_.cells[column]) == key_of(grid_.headings()[column].text);
      if (same || row_.cells[column].empty()) continue;
      throw Error(
          "{}: a second header, unlike that of line {}; put each part in a file of its own "
          "and join them with --platform",
          grid_.where(row_.line), grid_.layout().header_line);
    }
  }

  bool read_values() {
    auto& reading = std::get<Reading>(input_);
#pragma GCC unroll 16
    for (const Channel& channel : kChannels) {
      if (!channel.is_by_panel()) (reading.*channel.value).reset();
    }
    // A row's panels are nearly always those of the row before, so their names are left in place.
    std::array<std::size_t, kChannels.size()> panels{};
    const std::size_t rejected = rejects_->count;
    for (ChannelReader& reader : channels_) {
      const Channel& channel = *reader.source().channel;
      double value = 0;
      if (!read_value(reader, value)) continue;
      if (!channel.is_by_panel()) {
        reading.*channel.value = value;
      } else if (const std::string_view panel = panel_for(reader.source()); !panel.empty()) {
        put_at(reading.*channel.by_panel, panels[channel.index()]++, panel, value);
      }
    }
#pragma GCC unroll 16
    for (const Channel& channel : kChannels) {
      if (channel.is_by_panel()) (reading.*channel.by_panel).resize(panels[channel.index()]);
    }
    if (reading.empty() && rejects_->count == rejected) ++rows_without_values_;
    return !reading.empty();
  }

  bool read_value(ChannelReader& reader, double& value) {
    try {
      return reader.read(row_, value);
    } catch (const BadCell& bad) {
      return reject(Reason::bad_value, reader.source().name(), bad.what());
    }
  }

  // Empty if the row's name for it cannot be used.
  std::string_view panel_for(const ChannelColumn& source) {
    if (!source.panel.empty()) return source.panel;
    const std::string_view panel = name_in(row_, *columns_.panel);
    std::optional<std::string> cause = check_name(panel);
    const auto is_its_own = [&](const ChannelColumn& other) {
      return other.channel == source.channel && other.panel == panel;
    };
    if (!cause && std::ranges::any_of(columns_.channels, is_its_own)) {
      cause = fmt::format("{} also has a column of its own", in_quotes(panel));
    }
    if (!cause) return panel;
    reject(Reason::bad_name, "panel", *cause);
    return {};
  }

  bool reject(Reason reason, std::string field, std::string cause) {
    const std::vector<std::string> cells(row_.cells.begin(), row_.cells.end());
    rejects_->add({reason, grid_.where(row_.line), std::move(field), std::move(cause),
                   printable(join(cells, ","))});
    return false;
  }

  Grid grid_;
  LogFindings& findings_;
  LogRejects* rejects_;  // Those of the present row's platform.
  LogColumns columns_;
  TimeColumn times_;
  std::vector<ChannelReader> channels_;
  Grid::Cursor cursor_;
  Row row_;
  Input input_ = Reading{};
  std::size_t time_size_ = 0;
  std::size_t rows_without_values_ = 0;
  std::string short_rows_warning_ = fmt::format(
      "{}: many rows have fewer cells than the header; the missing cells were taken as empty",
      grid_.name());
};

}  // namespace

PlatformNames platforms_in_table(SharedFile file, const TableOptions& options) {
  const Grid grid(std::move(file), options, is_log_header);
  const std::optional<std::size_t> column = find_log_columns(grid).platform;
  PlatformNames names;
  if (!column) return names;
  grid.scan([&](const Row& row) {
    const bool whole = !grid.is_short(row) || grid.layout().drops_empty_ends;
    if (whole && !check_name(name_in(row, *column))) names.named.emplace(name_in(row, *column));
    return true;
  });
  return names;
}

std::unique_ptr<LogReader> read_table_log(SharedFile file, const TableOptions& options,
                                          LogFindings& findings) {
  return std::make_unique<TableLog>(std::move(file), options, findings);
}

}  // namespace patina
