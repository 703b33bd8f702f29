#include "client/import/source/dates.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

std::optional<absl::CivilDay> ParseAs(std::string_view form, std::string_view text) {
  if (text.size() != form.size()) return std::nullopt;
  int year = 0;
  int month = 0;
  int day = 0;
  for (size_t i = 0; i < form.size(); ++i) {
    if (!absl::ascii_isalpha(form[i])) {
      if (text[i] != form[i]) return std::nullopt;
      continue;
    }
    if (!absl::ascii_isdigit(text[i])) return std::nullopt;
    int& part = form[i] == 'Y' ? year : (form[i] == 'M' ? month : day);
    part = part * 10 + (text[i] - '0');
  }
  const absl::CivilDay date(year, month, day);
  if (year < 1000 || date.month() != month || date.day() != day) return std::nullopt;
  return date;
}

}  // namespace

std::optional<absl::CivilDay> ParseDate(std::string_view text) {
  for (const std::string_view form : {"YYYYMMDD", "YYYY-MM-DD", "YYYY/MM/DD", "DD.MM.YYYY"}) {
    if (const auto date = ParseAs(form, text)) return date;
  }
  return std::nullopt;
}

absl::CivilDay ToDate(std::string_view argument, std::string_view text) {
  if (const auto date = ParseDate(text)) return *date;
  throw rail::InputError(
      fmt::format("{} {} is not a date; write YYYY-MM-DD", argument, messages::Quote(text)));
}

}  // namespace meetpass::importing
