#pragma once

#include <absl/time/civil_time.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/draft.h"
#include "client/import/sheet/times.h"
#include "client/import/source/notes.h"
#include "solver/rail/clock_time.h"

namespace meetpass::importing::sheet {

struct Request {
  std::optional<absl::CivilDay> date;
  std::vector<std::string> sheets;   // Of a workbook. If none, all that are not hidden.
  std::vector<std::string> skipped;  // Trains to leave out.
  // A train that starts before this time runs after midnight, at the end of the day. If it is not
  // given, only those do that follow the evening's trains in a grid.
  std::optional<rail::Seconds> day_starts;
};

// "day.csv: line 7", made only when an error needs it.
using Place = std::function<std::string()>;

// Gathers the trains of all the sheets into a draft. Faults throw rail::InputError.
class Drafter {
 public:
  explicit Drafter(const Request& request) : request_(request), skipped_(request.skipped) {}

  const Request& request() const { return request_; }
  bool Skips(std::string_view train) { return skipped_.Includes(std::string(train)); }

  // Names that differ only in case are one station.
  StationIndex StationNamed(std::string_view name, const Place& place);
  // The one or two times in a cell.
  std::vector<rail::Seconds> TimesOf(std::string_view cell, const TimeReader& reader,
                                     const Place& place);

  // Checks a train as it was written, and returns it as Trip promises. `place` takes the position
  // of a call.
  Trip Settle(Trip trip, const std::function<std::string(size_t)>& place);
  // A train that comes again must be the same, or go on from where it ended.
  void Add(Trip trip, const std::string& place);
  void AddPattern(std::vector<StationIndex> stations);
  void SetDate(std::optional<absl::CivilDay> date);
  // Each `what` makes one note, with all its items.
  void Remark(const std::string& what, std::string_view item);

  Draft Finish();

 private:
  struct Added {
    size_t index;
    std::string place;
  };

  const Request& request_;
  Skipped skipped_;
  Draft draft_;
  std::map<std::string, StationIndex> stations_;  // By their caseless names.
  std::map<std::string, Added> added_;
  size_t calls_ = 0;
  std::map<std::string, std::vector<std::string>> remarks_;
};

}  // namespace meetpass::importing::sheet
