#include "client/import/gtfs/frequencies.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/import/gtfs/stop_times.h"
#include "solver/messages/fields.h"
#include "solver/messages/timetable.h"

namespace meetpass::importing::gtfs {

std::vector<Runs> ReadRuns(Feed& feed, const Trips& trips,
                           const std::vector<ChosenTrip>& of_the_day) {
  std::vector<Runs> all(of_the_day.size());
  if (!feed.Has("frequencies")) return all;
  enum { kTrip, kStart, kEnd, kHeadway, kExact };
  tables::Table table = feed.Open("frequencies", {{{"trip_id"}, true},
                                                  {{"start_time"}, true},
                                                  {{"end_time"}, true},
                                                  {{"headway_secs"}, true},
                                                  {{"exact_times"}}});
  Runs* runs = nullptr;
  const auto is_of_the_day = [&](std::string_view id) {
    const int number = trips.ids.Find(id).value_or(-1);
    const auto trip = std::ranges::lower_bound(of_the_day, number, {}, &ChosenTrip::number);
    if (trip == of_the_day.end() || trip->number != number) return false;
    runs = &all[trip - of_the_day.begin()];
    return true;
  };
  int count = 0;
  while (table.NextWhere(kTrip, is_of_the_day)) {
    for (const size_t column : {kStart, kEnd, kHeadway}) table.Filled(column);
    const rail::Seconds first = *ReadTime(table, kStart);
    const rail::Seconds end = *ReadTime(table, kEnd);
    const rail::Seconds headway = *table.Integer(kHeadway, 1, messages::kMaxSpan);
    if (end < first) {
      table.RefuseCell(kEnd, "is before start_time; after midnight, go on counting the hours");
    }
    if (table.Integer(kExact, 0, 1) != 1) runs->exact = false;
    for (rail::Seconds start = first; start == first || start < end; start += headway) {
      if (++count > messages::kMaxTrains) {
        table.Refuse(fmt::format("this makes more than the limit of {} trains", count - 1));
      }
      runs->starts.insert(start);
    }
  }
  return all;
}

}  // namespace meetpass::importing::gtfs
