#pragma once

#include <absl/time/civil_time.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/rail/clock_time.h"

namespace meetpass::importing::sheet {

struct CellTimes {
  std::vector<rail::Seconds> times;  // One, or two as in "7:05/7:06".
  std::string footnote;              // The "x" of "7:05x".
};

// Reads the times of one sheet. What a bare number means depends on the sheet's other cells: 0.25
// is 00:25 beside 7.05, and 06:00 beside a day's fraction such as 0.29514.
class TimeReader {
 public:
  // A time with a date counts from `date`, or else from the earliest date surveyed.
  explicit TimeReader(std::optional<absl::CivilDay> date) : given_date_(date) {}

  void CountFrom(absl::CivilDay date) { given_date_ = date; }

  // Every cell that may be a time must be shown here before any is read.
  void Survey(std::string_view cell);

  std::optional<CellTimes> Read(std::string_view cell) const;
  // The end of the error for a cell that cannot be read: "is not a time; ...".
  std::string WhyNot(std::string_view cell) const;
  // Whether the cell is meant as a time, well written or not, and could be no train's number.
  bool Resembles(std::string_view cell) const;

  // Whether the sheet writes 0705, as it would a train's number.
  bool is_compact() const { return !colons_ && !dots_ && !fractions_; }
  bool has_colons() const { return colons_; }
  std::optional<absl::CivilDay> date() const { return given_date_ ? given_date_ : earliest_date_; }

 private:
  std::optional<rail::Seconds> ReadNumber(std::string_view text) const;
  std::optional<rail::Seconds> ReadPlain(std::string_view text) const;
  std::optional<rail::Seconds> ReadDated(std::string_view text) const;
  std::optional<rail::Seconds> ReadMarked(std::string_view text, std::string& footnote) const;

  std::optional<absl::CivilDay> given_date_;
  std::optional<absl::CivilDay> earliest_date_;
  bool colons_ = false;
  bool dots_ = false;
  bool fractions_ = false;
  bool minutes_after_dots_ = false;  // Some that are not the .25 or .50 of decimal hours.
  bool decimal_hours_ = false;       // Such as 7.75.
  bool afternoon_hours_ = false;     // Such as 13:05.
  bool letter_p_ = false;            // Such as 1:05p.
};

}  // namespace meetpass::importing::sheet
