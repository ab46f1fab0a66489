#include <cmath>

#include "core/base/text.h"
#include "core/formats/logs/log_columns.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/numeral.h"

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

std::optional<Unit> unit_by_hand(const Grid& grid, const Channel& channel) {
  const std::vector<Pairing> pairs = pairings(grid.options().units, "--unit NAME=UNIT");
  std::optional<std::string> text = paired_with(name_of(channel.role), pairs);
  for (const auto& [name, value] : pairs) {
    if (name == channel.name()) text = value;
  }
  if (!text) return std::nullopt;
  const Dimension dimension = dimension_of(channel.role);
  if (const auto unit = parse_unit(dimension, *text)) return unit;
  throw UsageError("--unit {} takes {}, not {}", printable(channel.name()), unit_choices(dimension),
                   in_quotes(*text));
}

std::string place_of(const Grid& grid, const Channel& channel) {
  return fmt::format("{}: {}", grid.name(), in_quotes(grid.headings()[channel.column].text));
}

// Acuity exports can lose the µ of their headers. Layout and values must agree on whether it did.
Unit acuity_unit(const Grid& grid, const Channel& channel, Unit written, Remarks& remarks) {
  const Unit micro = standard_unit(dimension_of(channel.role));
  const bool current = channel.role == Role::current;
  const bool tiny = is_tiny(grid, channel.column, current ? kLeastMicroamps : kLeastMicrosiemens);
  const bool acuity = is_acuity_layout(grid.headings());
  if (acuity == tiny) {
    throw Error(
        "{0} could be in {1}, or in {2} with the µ lost as Acuity exports lose it; give "
        "--unit {3}={1} or --unit {3}=u{1}",
        place_of(grid, channel), written.symbol, micro.symbol, name_of(channel.role));
  }
  if (!acuity) return written;
  remarks.warn(
      fmt::format("{}: this is an Acuity export that lost its µ signs, so (A) and (S) were "
                  "read as µA and µS",
                  grid.name()));
  return micro;
}

Unit unit_when_unwritten(const Grid& grid, const Channel& channel, Remarks& remarks) {
  if (channel.role == Role::rh && is_tiny(grid, channel.column, kLargestFraction)) {
    throw Error(
        "{} stays between 0 and 1, so it may be a fraction; give --unit rh=fraction or "
        "--unit rh=%",
        place_of(grid, channel));
  }
  if (channel.role == Role::current && is_tiny(grid, channel.column, kLeastMicroamps / 10)) {
    remarks.warn(
        fmt::format("{} was read in µA, but is small enough for amperes; if it is, give "
                    "--unit zra=A",
                    place_of(grid, channel)));
  }
  return standard_unit(dimension_of(channel.role));
}

}  // namespace

Unit unit_of(const Grid& grid, const Channel& channel, Remarks& remarks) {
  if (const auto unit = unit_by_hand(grid, channel)) return *unit;
  const Heading& heading = grid.headings()[channel.column];
  const std::string written = written_unit(heading, channel.role);
  if (written.empty()) return unit_when_unwritten(grid, channel, remarks);

  const Dimension dimension = dimension_of(channel.role);
  const std::optional<Unit> unit = parse_unit(dimension, written);
  if (!unit) {
    throw Error("{}: {} is not a unit that {} can have; say which with --unit {}={}",
                place_of(grid, channel), in_quotes(written), name_of(channel.role),
                printable(channel.name()), unit_choices(dimension));
  }
  if (unit->exponent == 6 && is_acuity_name(heading))
    return acuity_unit(grid, channel, *unit, remarks);
  if (unit->exponent == 3 && written.size() == 2 && written[0] == 'M') {
    remarks.warn(
        fmt::format("{}: read {} as {}, since no sensor measures in mega; --unit overrides "
                    "this",
                    place_of(grid, channel), written, unit->symbol));
  }
  if (unit->symbol == "%" && is_tiny(grid, channel.column, kLargestFraction)) {
    remarks.warn(
        fmt::format("{} stays between 0 and 1 %; if it is a fraction, give --unit "
                    "rh=fraction",
                    place_of(grid, channel)));
  }
  return *unit;
}

}  // namespace patina
