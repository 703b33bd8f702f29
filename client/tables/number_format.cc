#include "client/tables/number_format.h"

#include <absl/strings/ascii.h>
#include <absl/time/civil_time.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/rail/clock_time.h"

namespace meetpass::tables {
namespace {

// A spreadsheet counts days. Up to the first of these they are hours past midnight, and no date.
constexpr double kMostDaysOfATime = 41;
constexpr double kMostDaysOfADate = 3e6;
constexpr size_t kMostPadding = 32;

// The code for positive numbers, in lower case, without literal text, colours and locales.
std::string Symbols(std::string_view code) {
  std::string symbols;
  for (size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      // [h], [mm] and [ss] are elapsed times.
      if (code[i] == '[' && code.find_first_not_of("hHmMsS", i + 1) == end) symbols += 'h';
      i = end;
    } else {
      symbols += absl::ascii_tolower(code[i]);
    }
  }
  return symbols;
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  const std::string symbols = Symbols(code);
  if (symbols.find("general") != std::string::npos) return;
  time_ = symbols.find_first_of("hs") != std::string::npos;
  date_ = !time_ && symbols.find_first_of("dmy") != std::string::npos;
  if (symbols.find_first_not_of("0#. ") != std::string::npos) return;
  const auto point = std::ranges::find(symbols, '.');
  whole_digits_ = std::min<size_t>(std::count(symbols.begin(), point, '0'), kMostPadding);
  decimals_ = std::min<size_t>(std::count(point, symbols.end(), '0'), kMostPadding);
}

NumberFormat NumberFormat::BuiltIn(int id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (id == 2) return NumberFormat("0.00");
  if (within(18, 22) || within(32, 35) || within(45, 47)) return NumberFormat("h:mm");
  if (within(14, 17) || within(27, 36) || within(50, 58)) return NumberFormat("yyyy-mm-dd");
  return {};
}

std::string NumberFormat::Show(double number, bool counts_from_1904) const {
  if ((time_ || date_) && number >= 0 && number < kMostDaysOfADate) {
    const rail::Seconds seconds = std::llround(number * rail::kDay);
    if (time_ && number < kMostDaysOfATime) return rail::FormatClockTime(seconds);
    const absl::CivilDay zero =
        counts_from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
    const std::string date = absl::FormatCivilTime(zero + seconds / rail::kDay);
    return time_ || seconds % rail::kDay != 0
               ? date + " " + rail::FormatClockTime(seconds % rail::kDay)
               : date;
  }
  std::string text = fmt::format("{:.15g}", number);
  if (number < 0 || text.find('e') != std::string::npos) return text;
  const size_t whole = std::min(text.find('.'), text.size());
  if (decimals_ > 0 && whole == text.size()) text += '.';
  if (decimals_ > 0) text.resize(std::max(text.size(), whole + 1 + decimals_), '0');
  return std::string(whole_digits_ - std::min(whole_digits_, whole), '0') + text;
}

}  // namespace meetpass::tables
