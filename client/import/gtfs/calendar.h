#pragma once

#include <absl/time/civil_time.h>

#include <bitset>
#include <cstdint>
#include <optional>
#include <vector>

#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/id_index.h"

namespace meetpass::importing::gtfs {

using Weekdays = std::bitset<7>;  // Monday first.

// The days on which a trip runs.
class Service {
 public:
  // False if neither calendar file names it.
  bool is_listed() const { return !weeks_.empty() || !added_.empty() || !removed_.empty(); }
  bool RunsOn(absl::CivilDay day) const;
  // The nearest day on which it runs, from `day` on or from `day` back.
  std::optional<absl::CivilDay> FirstFrom(absl::CivilDay day) const { return Nearest(day, 1); }
  std::optional<absl::CivilDay> LastUntil(absl::CivilDay day) const { return Nearest(day, -1); }
  Weekdays weekdays() const;

 private:
  friend std::vector<Service> ReadServices(Feed& feed, const IdIndex& ids);

  using Day = std::int32_t;  // Counted from a Monday.
  struct Weeks {
    Day first = 0;
    Day last = 0;
    Weekdays days;
  };

  std::optional<absl::CivilDay> Nearest(absl::CivilDay from, int step) const;

  std::vector<Weeks> weeks_;
  std::vector<Day> added_;
  std::vector<Day> removed_;  // In order.
};

// By their numbers in `ids`, from calendar.txt and calendar_dates.txt.
std::vector<Service> ReadServices(Feed& feed, const IdIndex& ids);

}  // namespace meetpass::importing::gtfs
