#pragma once

// Compares headers and names with known terms, whatever their case, accents, spacing and
// punctuation.

#include <string>
#include <string_view>
#include <vector>

namespace patina {

// Replaces `from` until none is left, so two spaces for one also shortens longer runs. `to` must
// not contain `from`.
std::string replace_all(std::string text, std::string_view from, std::string_view to);
// Replaces the letters of Latin-1 by ASCII ones, and its signs by spaces.
std::string without_accents(std::string_view text);
// The words and numbers of `text` in lower case and without accents: "ÉpaisseurMin_2" gives
// "epaisseur", "min" and "2".
std::vector<std::string> plain_words(std::string_view text);

// `terms` are separated by spaces, and each is written as plain words run together, without "of"
// and its translations. A term that starts with * may also end a compound, as German forms them.
bool is_term(std::string_view word, std::string_view terms);
// Whether `text` is one of the terms, apart from a unit at its end and words such as "No.".
bool names_term(std::string_view text, std::string_view terms);
// Whether any word of `text`, or run of words, is one of the terms.
bool mentions_term(std::string_view text, std::string_view terms);

}  // namespace patina
