#include "client/connection/history.h"

#include <utility>

#include "proto/translation/timetable.h"

namespace meetpass::client {

v1::ListDaysResponse FetchDays(Connection& connection, const std::string& territory) {
  v1::ListDaysRequest request;
  request.set_territory(territory);
  return connection.Call(request);
}

v1::Timetable FetchTimetableOfDay(Connection& connection, const std::string& territory,
                                  std::uint64_t day) {
  v1::GetTimetableRequest request;
  request.set_territory(territory);
  request.set_day(day);
  return std::move(*connection.Call(request).mutable_timetable());
}

std::uint64_t FetchDayOf(Connection& connection, const v1::Schedule& schedule) {
  const v1::ListDaysResponse listed = FetchDays(connection, schedule.territory());
  std::uint64_t id = kCurrentDay;
  for (const v1::Day& day : listed.days()) {
    if (day.first_revision() <= schedule.revision()) id = day.id();
  }
  return id;
}

rail::Timetable FetchTimetableOf(Connection& connection, const v1::Schedule& schedule) {
  return translation::ToTimetable(
      FetchTimetableOfDay(connection, schedule.territory(), FetchDayOf(connection, schedule)));
}

std::vector<v1::LoggedEvent> FetchEvents(Connection& connection, const std::string& territory,
                                         std::uint64_t day, std::uint64_t after_sequence) {
  v1::ListEventsRequest request;
  request.set_territory(territory);
  request.set_day(day);
  request.set_after_sequence(after_sequence);
  std::vector<v1::LoggedEvent> events;
  while (true) {
    v1::ListEventsResponse page = connection.Call(request);
    for (v1::LoggedEvent& event : *page.mutable_events()) events.push_back(std::move(event));
    if (!page.more() || page.events().empty()) return events;
    request.set_after_sequence(events.back().sequence());
  }
}

RecordedDay FetchDay(Connection& connection, const std::string& territory, std::uint64_t day) {
  // By its id, so that a day that starts between two calls is not mixed in.
  if (day == kCurrentDay) {
    const v1::ListDaysResponse listed = FetchDays(connection, territory);
    if (!listed.days().empty()) day = listed.days().rbegin()->id();
  }
  RecordedDay recorded{.timetable = FetchTimetableOfDay(connection, territory, day)};
  recorded.events = FetchEvents(connection, recorded.timetable.territory(), day, 0);
  return recorded;
}

}  // namespace meetpass::client
