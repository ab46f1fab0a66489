#include "core/base/words.h"

#include <algorithm>
#include <numeric>

namespace patina {
namespace {

constexpr std::string_view kLinkingWords = "of the de del della di da do du des der la le l d";
constexpr std::string_view kNumberingWords = "no nr n num number nummer numero id name";
constexpr std::string_view kUnitWords =
    "mm cm um in inch inches mil mils g mg kg h pct percent c f k degc degf utc gmt";
constexpr std::size_t kLongestTermWords = 4;

bool is_between(char c, char first, char last) {
  return c >= first && c <= last;
}

std::vector<std::string> words_without_links(std::string_view text) {
  std::vector<std::string> words = plain_words(text);
  if (words.size() > 1) {
    std::erase_if(words, [](const std::string& word) { return is_term(word, kLinkingWords); });
  }
  return words;
}

}  // namespace

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos;) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string without_accents(std::string_view text) {
  // U+00C0 to U+00FF, whose first byte in UTF-8 is 0xc3.
  constexpr std::string_view kLetters =
      "AAAAAAACEEEEIIIIDNOOOOO OUUUUY saaaaaaaceeeeiiiidnooooo ouuuuy y";
  std::string plain;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    std::size_t size = 2;
    if (text.starts_with("µ") || text.starts_with("μ")) {
      plain += 'u';
    } else if (text.starts_with("²")) {
      plain += '2';
    } else if (text.starts_with("ß")) {
      plain += "ss";
    } else if (lead == 0xc3 && text.size() > 1) {
      plain += kLetters[text[1] & 0x3f];
    } else if (lead == 0xc2 || lead == 0xe2) {  // Signs, and typographic punctuation.
      plain += ' ';
      size = lead == 0xc2 ? 2 : 3;
    } else if (lead != 0xcc) {  // That byte starts the combining accents, which are dropped.
      plain += text[0];
      size = 1;
    }
    text.remove_prefix(std::min(size, text.size()));
  }
  return plain;
}

std::vector<std::string> plain_words(std::string_view text) {
  std::vector<std::string> words;
  char before = ' ';
  for (const char c : without_accents(text)) {
    const bool digit = is_between(c, '0', '9');
    const bool capital = is_between(c, 'A', 'Z');
    const bool in_word = digit || capital || is_between(c, 'a', 'z') || (c & 0x80) != 0;
    const bool starts = before == ' ' || digit != is_between(before, '0', '9') ||
                        (capital && is_between(before, 'a', 'z') && words.back().size() > 1);
    if (in_word && starts) words.emplace_back();
    if (in_word) words.back() += capital ? static_cast<char>(c | 0x20) : c;
    before = in_word ? c : ' ';
  }
  return words;
}

bool is_term(std::string_view word, std::string_view terms) {
  while (!terms.empty()) {
    const std::string_view term = terms.substr(0, terms.find(' '));
    if (term.starts_with('*') ? word.ends_with(term.substr(1)) : word == term) return true;
    terms.remove_prefix(std::min(term.size() + 1, terms.size()));
  }
  return false;
}

bool names_term(std::string_view text, std::string_view terms) {
  std::vector<std::string> words = words_without_links(text);
  const auto is_known = [&] {
    const std::string all = std::accumulate(words.begin(), words.end(), std::string());
    // Several words must not pass for a compound.
    return is_term(all, terms) && (words.size() == 1 || !is_term('-' + all, terms));
  };
  if (is_known()) return true;
  if (words.size() > 1 && is_term(words.back(), kUnitWords)) words.pop_back();
  std::erase_if(words, [](const std::string& word) { return is_term(word, kNumberingWords); });
  return !words.empty() && is_known();
}

bool mentions_term(std::string_view text, std::string_view terms) {
  const std::vector<std::string> words = words_without_links(text);
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string run;
    for (std::size_t i = first; i < std::min(first + kLongestTermWords, words.size()); ++i) {
      run += words[i];
      if (is_term(run, terms)) return true;
    }
  }
  return false;
}

}  // namespace patina
