#include "client/import/sheet/times.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/import/sheet/vocabulary.h"
#include "client/import/source/calls.h"
#include "client/import/tables/cell.h"

namespace meetpass::importing::sheet {
namespace {

using rail::kHour;
using rail::kMinute;
using rail::Seconds;

constexpr std::string_view kDigits = "0123456789";
constexpr size_t kNone = std::string_view::npos;
constexpr size_t kLongestCell = 48;
constexpr size_t kDateLength = 10;
constexpr int kMostDaysOn = 2;
constexpr Seconds kLatestBareTime = 48 * kHour;
// A spreadsheet may put its own day zero before a time that has no date.
constexpr int kFirstRealYear = 1971;
// A day's fraction needs this many decimals to tell the minute.
constexpr size_t kFractionDecimals = 4;

// Digits, with at most one decimal point or comma among them.
struct Decimal {
  std::string_view whole;
  std::string_view decimals;
  double value = 0;
};

std::optional<Decimal> ToDecimal(std::string_view text) {
  const size_t point = std::min(text.find_first_not_of(kDigits), text.size());
  const std::optional<double> value = point > 0 ? tables::ParseNumber(text) : std::nullopt;
  if (!value) return std::nullopt;
  if (point == text.size()) return Decimal{text, "", *value};
  if (text.find_first_not_of(kDigits, point + 1) != kNone || absl::ascii_isalpha(text[point])) {
    return std::nullopt;
  }
  return Decimal{text.substr(0, point), text.substr(point + 1), *value};
}

std::optional<Seconds> HoursAndMinutes(std::string_view hours, std::string_view minutes) {
  const auto time = rail::ParseClockTime(fmt::format("{}:{}", hours, minutes));
  return time < kLatestBareTime ? time : std::nullopt;
}

std::optional<absl::CivilDay> DateBefore(std::string_view cell) {
  if (cell.size() <= kDateLength || (cell[kDateLength] != ' ' && cell[kDateLength] != 'T')) {
    return std::nullopt;
  }
  return ParseDate(cell.substr(0, kDateLength));
}

std::string_view Trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

// From the first digit to the last.
std::string_view Core(std::string_view text) {
  const size_t first = text.find_first_of(kDigits);
  return first == kNone ? "" : text.substr(first, text.find_last_of(kDigits) + 1 - first);
}

// One letter, or a few signs.
bool IsFootnote(std::string_view mark) {
  constexpr size_t kLongest = 4;
  return mark.size() <= kLongest && mark.find_first_of("-+:.,;?") == kNone &&
         mark.find("−") == kNone && std::ranges::count_if(mark, absl::ascii_isalpha) <= 1;
}

}  // namespace

void TimeReader::Survey(std::string_view cell) {
  if (cell.size() > kLongestCell) return;
  if (const auto date = DateBefore(cell)) {
    if (date->year() >= kFirstRealYear) {
      earliest_date_ = std::min(earliest_date_.value_or(*date), *date);
    }
    cell.remove_prefix(kDateLength + 1);
  }
  const std::string_view core = Core(cell);
  const std::optional<Decimal> number = ToDecimal(core);
  std::optional<Seconds> time;
  if (!number) {
    time = ReadPlain(core);
    if (!time && core.find(':') != kNone) time = ReadPlain(core.substr(0, core.find(':') + 3));
    colons_ = colons_ || time;
  } else if (number->decimals.size() >= kFractionDecimals) {
    fractions_ = fractions_ || number->value < 2;
  } else if (number->decimals.size() == 2 && number->value >= 2) {
    time = HoursAndMinutes(number->whole, number->decimals);
    dots_ = dots_ || time;
    decimal_hours_ = decimal_hours_ || (number->decimals == "75" && number->value < 24);
    minutes_after_dots_ =
        minutes_after_dots_ || (time && number->decimals != "25" && number->decimals != "50");
  }
  afternoon_hours_ = afternoon_hours_ || time >= 13 * kHour;
  letter_p_ = letter_p_ || (time && (cell.ends_with('p') || cell.ends_with('P')));
}

std::optional<Seconds> TimeReader::ReadNumber(std::string_view text) const {
  const auto [whole, decimals, value] = *ToDecimal(text);
  if (fractions_ && value < 2) {
    if (dots_ && decimals.size() < 3) return std::nullopt;
    // The digits that were cut off may have been those of a whole minute.
    const double seconds = value * rail::kDay;
    const double minute = std::round(seconds / kMinute) * kMinute;
    const double cut = rail::kDay * std::pow(10.0, -static_cast<double>(decimals.size()));
    const bool rounded = decimals.size() >= kFractionDecimals && std::abs(seconds - minute) < cut;
    return std::llround(rounded ? minute : seconds);
  }
  if (decimals.size() == 2) return HoursAndMinutes(whole, decimals);
  if (decimals.empty() && whole.size() > 2 && whole.size() <= 4 && is_compact()) {
    return HoursAndMinutes(whole.substr(0, whole.size() - 2), whole.substr(whole.size() - 2));
  }
  // A spreadsheet drops the zeros of 7.50 and 8.00.
  if (decimals.size() < 2 && minutes_after_dots_ && !decimal_hours_ && !colons_ && !fractions_) {
    return HoursAndMinutes(whole, fmt::format("{:0<2}", decimals));
  }
  return std::nullopt;
}

std::optional<Seconds> TimeReader::ReadPlain(std::string_view text) const {
  if (ToDecimal(text)) return ReadNumber(text);
  if (text.ends_with(".000")) text.remove_suffix(4);
  if (const auto time = rail::ParseClockTime(text)) return time;
  const size_t gap = text.find_first_of("hH ");  // "7h05" and "07 05".
  if (gap > 2 || text.size() != gap + 3) return std::nullopt;
  return HoursAndMinutes(text.substr(0, gap), text.substr(gap + 1));
}

std::optional<Seconds> TimeReader::ReadDated(std::string_view text) const {
  const absl::CivilDay day = *DateBefore(text);
  const std::optional<Seconds> time = ReadPlain(text.substr(kDateLength + 1));
  if (!time || day.year() < kFirstRealYear) return time;
  const auto days = day - date().value_or(day);
  if (days < 0 || days > kMostDaysOn) return std::nullopt;
  return *time + days * rail::kDay;
}

std::optional<Seconds> TimeReader::ReadMarked(std::string_view text, std::string& footnote) const {
  if (DateBefore(text)) return ReadDated(text);
  if (const auto time = ReadPlain(text)) return time;
  for (const std::string_view next_day : {"+1", "(+1)"}) {
    if (!text.ends_with(next_day)) continue;
    const auto time = ReadPlain(Trim(text.substr(0, text.size() - next_day.size())));
    return time ? std::optional(*time + rail::kDay) : std::nullopt;
  }
  if (text.starts_with('(') && text.ends_with(')'))
    return ReadPlain(text.substr(1, text.size() - 2));
  const std::string_view core = Core(text);
  // "R12" and "101A" are trains.
  if (const auto number = ToDecimal(core);
      core.empty() || (number && number->decimals.size() != 2)) {
    return std::nullopt;
  }
  const size_t start = core.data() - text.data();
  const std::string_view after = Trim(text.substr(start + core.size()));
  if (letter_p_ && !afternoon_hours_ && after.size() == 1 && after.find_first_of("aApP") == 0) {
    return rail::ParseClockTime(fmt::format("{}{}m", core, after));
  }
  for (const std::string_view mark : {Trim(text.substr(0, start)), after}) {
    if (SideOf(mark) != Side::kBoth || mark == "h" || mark == "Uhr") continue;
    if (!IsFootnote(mark)) return std::nullopt;
    footnote += mark;
  }
  return ReadPlain(core);
}

std::optional<CellTimes> TimeReader::Read(std::string_view cell) const {
  if (cell.size() > kLongestCell || cell.find_first_of(kDigits) == kNone) return std::nullopt;
  std::string footnote;
  if (const auto time = ReadMarked(cell, footnote)) return CellTimes{{*time}, footnote};
  for (const std::string_view between : {"/", "-", "–", " "}) {
    for (size_t at = cell.find(between); at != kNone; at = cell.find(between, at + 1)) {
      const std::string_view left = Trim(cell.substr(0, at));
      const std::string_view right = Trim(cell.substr(at + between.size()));
      if (Core(left).size() < 4 || Core(right).size() < 4) continue;
      footnote.clear();
      const auto first = ReadMarked(left, footnote);
      const auto second = ReadMarked(right, footnote);
      if (first && second) return CellTimes{{*first, *second}, footnote};
    }
  }
  return std::nullopt;
}

std::string TimeReader::WhyNot(std::string_view cell) const {
  if (IsFormulaError(cell)) return "is a formula's error; calculate the sheet and save it again";
  if (DateBefore(cell) && date() && ReadPlain(cell.substr(kDateLength + 1))) {
    return fmt::format("is not on {} or the {} days after; import one day at a time",
                       absl::FormatCivilTime(*date()), kMostDaysOn);
  }
  if (const auto number = ToDecimal(cell); number && number->value < 24) {
    return "could be hours and minutes, or a fraction of an hour or a day; write it like 07:05";
  }
  return "is not a time; write it like 07:05, 7:05 AM or 07:05:30";
}

bool TimeReader::Resembles(std::string_view cell) const {
  if (const auto number = ToDecimal(cell); number && number->decimals.empty() && !is_compact()) {
    return false;
  }
  const size_t colon = cell.find_first_not_of(kDigits);
  const bool starts_as_time = colon >= 1 && colon <= 2 && cell[colon] == ':';
  return starts_as_time || DateBefore(cell) || Read(cell);
}

}  // namespace meetpass::importing::sheet
