#include <cmath>

#include "core/base/text.h"
#include "core/formats/logs/log_columns.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/numeral.h"
#include "core/formats/table/pairings.h"

namespace patina {
namespace {

// Below anything that a sensor reports in µA or µS, and above what it would in A or S.
constexpr double kLeastMicroamps = 1e-3;
constexpr double kLeastMicrosiemens = 0.5;
constexpr double kLargestFraction = 1.1;

// Whether the column starts with numbers that are not all zero, and all no larger than `limit`.
bool is_tiny(const Grid& grid, std::size_t column, double limit) {
  constexpr int kRows = 5000;
  constexpr double kLeastFaultCode = 999;  // In size; such codes are negative.
  double largest = 0;
  int rows = 0;
  grid.scan([&](const Row& row) {
    const auto numeral = parse_numeral(row.cell(column));
    if (numeral && numeral->value > -kLeastFaultCode)
      largest = std::max(largest, std::abs(numeral->value));
    return largest <= limit && ++rows < kRows;
  });
  return largest > 0 && largest <= limit;
}

std::optional<Unit> unit_by_hand(const Grid& grid, const ChannelColumn& source) {
  const std::vector<Pairing> pairs = pairings(grid.options().units, "--unit NAME=UNIT");
  std::optional<std::string> text = paired_with(source.channel->name, pairs);
  for (const auto& [name, value] : pairs) {
    if (name == source.name()) text = value;
  }
  if (!text) return std::nullopt;
  const Units units = source.channel->units;
  if (const auto unit = parse_unit(units, *text)) return unit;
  throw UsageError("--unit {} takes {}, not {}", printable(source.name()), unit_choices(units),
                   in_quotes(*text));
}

std::string place_of(const Grid& grid, const ChannelColumn& source) {
  return fmt::format("{}: {}", grid.name(), in_quotes(grid.headings()[source.column].text));
}

// Acuity exports can lose the µ of their headers. Layout and values must agree on whether it did.
Unit acuity_unit(const Grid& grid, const ChannelColumn& source, Unit written, Remarks& remarks) {
  const Unit micro = standard_unit(source.channel->units);
  const bool current = source.channel->is_in(kCurrentUnits);
  const bool tiny = is_tiny(grid, source.column, current ? kLeastMicroamps : kLeastMicrosiemens);
  const bool acuity = is_acuity_layout(grid.headings());
  if (acuity == tiny) {
    throw Error(
        "{0} could be in {1}, or in {2} with the µ lost as Acuity exports lose it; give "
        "--unit {3}={1} or --unit {3}=u{1}",
        place_of(grid, source), written.symbol, micro.symbol, source.channel->name);
  }
  if (!acuity) return written;
  remarks.warn(
      fmt::format("{}: this is an Acuity export that lost its µ signs, so (A) and (S) were "
                  "read as µA and µS",
                  grid.name()));
  return micro;
}

Unit unit_when_unwritten(const Grid& grid, const ChannelColumn& source, Remarks& remarks) {
  if (source.channel->is_in(kHumidityUnits) && is_tiny(grid, source.column, kLargestFraction)) {
    throw Error(
        "{} stays between 0 and 1, so it may be a fraction; give --unit rh=fraction or "
        "--unit rh=%",
        place_of(grid, source));
  }
  if (source.channel->is_in(kCurrentUnits) && is_tiny(grid, source.column, kLeastMicroamps / 10)) {
    remarks.warn(
        fmt::format("{} was read in µA, but is small enough for amperes; if it is, give "
                    "--unit {}=A",
                    place_of(grid, source), source.channel->name));
  }
  return standard_unit(source.channel->units);
}

}  // namespace

Unit unit_of(const Grid& grid, const ChannelColumn& source, Remarks& remarks) {
  if (const auto unit = unit_by_hand(grid, source)) return *unit;
  const Heading& heading = grid.headings()[source.column];
  const std::string written = written_unit(heading, *source.channel);
  if (written.empty()) return unit_when_unwritten(grid, source, remarks);

  const Units units = source.channel->units;
  const std::optional<Unit> unit = parse_unit(units, written);
  if (!unit) {
    throw Error("{}: {} is not a unit that {} can have; say which with --unit {}={}",
                place_of(grid, source), in_quotes(written), source.channel->name,
                printable(source.name()), unit_choices(units));
  }
  if (unit->exponent == 6 && is_acuity_name(heading))
    return acuity_unit(grid, source, *unit, remarks);
  if (unit->exponent == 3 && written.size() == 2 && written[0] == 'M') {
    remarks.warn(
        fmt::format("{}: read {} as {}, since no sensor measures in mega; --unit overrides "
                    "this",
                    place_of(grid, source), written, unit->symbol));
  }
  if (unit->symbol == "%" && is_tiny(grid, source.column, kLargestFraction)) {
    remarks.warn(
        fmt::format("{} stays between 0 and 1 %; if it is a fraction, give --unit "
                    "rh=fraction",
                    place_of(grid, source)));
  }
  return *unit;
}

}  // namespace patina
