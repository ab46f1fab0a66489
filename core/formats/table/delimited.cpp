#include "core/formats/table/delimited.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>
#include <vector>

namespace patina {
namespace {

constexpr std::size_t kMaxLinesInCell = 32;

void skip_padding(std::string_view& text, char separator) {
  while (!text.empty() && (text[0] == ' ' || text[0] == '\t') && text[0] != separator) {
    text.remove_prefix(1);
  }
}

// Two ditto marks would otherwise make one cell of all the rows between them.
bool is_row_of_its_own(std::string_view line, std::string_view first, char separator) {
  const auto separators = std::ranges::count(line.substr(0, line.find('"')), separator);
  return separators >= 2 && separators >= std::ranges::count(first, separator);
}

// The top bit of each byte of `word` that is `byte`.
constexpr std::uint64_t bytes_equal(std::uint64_t word, char byte) {
  constexpr std::uint64_t kLowBits = 0x7f7f7f7f7f7f7f7f;
  word ^= 0x0101010101010101U * static_cast<unsigned char>(byte);
  return ~(((word & kLowBits) + kLowBits) | word | kLowBits);
}

// The usual line, eight bytes at a time. False if a cell may be quoted or padded.
bool split_plain(std::string_view text, char separator, std::vector<std::string_view>& cells) {
  constexpr std::size_t kStep = sizeof(std::uint64_t);
  if (std::endian::native != std::endian::little || text.size() < kStep) return false;
  cells.clear();
  bool plain = true;
  const char* start = text.data();
  const auto end_cell = [&](const char* end) {
    plain &= start == end || (start[0] > '"' && end[-1] > '"');
    cells.emplace_back(start, static_cast<std::size_t>(end - start));
  };
  for (std::size_t at = 0; at < text.size(); at += kStep) {
    const std::size_t from = std::min(at, text.size() - kStep);  // The last word overlaps.
    std::uint64_t word = 0;
    std::memcpy(&word, &text[from], kStep);
    for (auto found = bytes_equal(word, separator) >> 8 * (at - from); found != 0;
         found &= found - 1) {
      const char* end = &text[at] + std::countr_zero(found) / 8;
      end_cell(end);
      start = end + 1;
    }
  }
  end_cell(text.data() + text.size());
  return plain;
}

}  // namespace

DelimitedReader::DelimitedReader(SharedFile file, char separator)
    : lines_(std::move(file)), separator_(separator) {}

bool DelimitedReader::next(Row& row) {
  const std::optional<Line> line = next_line();
  if (!line) return false;
  row.line = line->number;
  row.flaw = line->flaw;
  if (split_plain(line->text, separator_, row.cells)) return true;
  if (split_cells(line->text, row) == Quotes::open) continue_on_next_lines(line->text, row);
  return true;
}

std::optional<Line> DelimitedReader::next_line() {
  if (put_back_.empty()) return lines_.next();
  held_ = std::move(put_back_.front());
  put_back_.pop_front();
  return Line{held_.text, held_.number, held_.flaw};
}

DelimitedReader::Quotes DelimitedReader::split_cells(std::string_view text, Row& row) {
  row.cells.clear();
  unquoted_.clear();
  if (unquoted_.capacity() < text.size()) unquoted_.reserve(text.size());  // Cells point into it.
  Quotes result = Quotes::closed;
  for (;; text.remove_prefix(1)) {
    skip_padding(text, separator_);
    bool taken = false;
    if (text.starts_with('"')) {
      const Quotes quotes = take_quoted(text, row);
      if (quotes == Quotes::open) return quotes;
      taken = quotes == Quotes::closed;
      if (!taken) result = Quotes::stray;
    }
    if (!taken) {
      std::size_t size = std::min(text.find(separator_), text.size());
      const char* start = text.data();
      text.remove_prefix(size);
      while (size > 0 && (start[size - 1] == ' ' || start[size - 1] == '\t')) --size;
      row.cells.emplace_back(start, size);
    }
    if (text.empty()) return result;
  }
}

// Takes nothing unless the quotes enclose the whole cell.
DelimitedReader::Quotes DelimitedReader::take_quoted(std::string_view& rest, Row& row) {
  std::size_t close = rest.find('"', 1);
  while (close != std::string_view::npos && rest.substr(close).starts_with("\"\"")) {
    close = rest.find('"', close + 2);
  }
  if (close == std::string_view::npos) return Quotes::open;
  std::string_view after = rest.substr(close + 1);
  skip_padding(after, separator_);
  if (!after.empty() && after[0] != separator_) return Quotes::stray;

  const std::size_t start = unquoted_.size();
  for (std::size_t i = 1; i < close; i += rest[i] == '"' ? 2 : 1) unquoted_ += rest[i];
  row.cells.push_back(std::string_view(unquoted_).substr(start));
  rest = after;
  return Quotes::closed;
}

void DelimitedReader::continue_on_next_lines(std::string_view first, Row& row) {
  joined_ = first;
  std::vector<HeldLine> taken;
  for (Quotes quotes = Quotes::open; quotes == Quotes::open && taken.size() < kMaxLinesInCell;) {
    const std::optional<Line> line = next_line();
    if (!line) break;
    taken.push_back({std::string(line->text), line->number, line->flaw});
    if (is_row_of_its_own(line->text, std::string_view(joined_).substr(0, first.size()),
                          separator_))
      break;
    joined_.append("\n").append(line->text);
    quotes = split_cells(joined_, row);
    row.flaw = line->flaw;
    if (quotes == Quotes::closed) return;
  }
  for (; !taken.empty(); taken.pop_back()) put_back_.push_front(std::move(taken.back()));
  joined_.resize(first.size());
  row.cells.assign(1, joined_);
  row.flaw = Flaw::open_quote;
}

}  // namespace patina
