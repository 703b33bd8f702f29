#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The text of one cell, which must be UTF-8.
namespace meetpass::tables {

// Removes space of any kind from the ends, and makes each run of it inside one plain space. Removes
// what keeps a spreadsheet from taking text for a formula or a number: '=x is =x, and ="07" is 07.
void CleanCell(std::string& cell);

// As a cell of a CSV file that stays text in a spreadsheet: =x is '=x. CleanCell undoes that.
std::string TextCell(std::string text);

// Just the letters and digits, in lower case and without accents: "Départ_Time" is "departtime".
std::string Fold(std::string_view text);
// The same, word by word: "Bus-12" is "bus" and "12", and so is "BUS12".
std::vector<std::string> FoldWords(std::string_view text);
// The same for texts that differ only in case, or in how their accents are encoded.
std::string Caseless(std::string_view text);

// A finite number, with a decimal point or comma.
std::optional<double> ParseNumber(std::string_view text);

}  // namespace meetpass::tables
