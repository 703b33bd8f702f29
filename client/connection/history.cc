#include "client/connection/history.h"

#include <utility>

#include "solver/messages/timetable.h"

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

rail::Timetable FetchTimetableOf(Connection& connection, const v1::Schedule& schedule) {
  const v1::ListDaysResponse listed = FetchDays(connection, schedule.territory());
  std::uint64_t id = kCurrentDay;
  for (const v1::Day& day : listed.days()) {
    if (day.first_revision() <= schedule.revision()) id = day.id();
  }
  return messages::ToTimetable(FetchTimetableOfDay(connection, schedule.territory(), id));
}

RecordedDay FetchDay(Connection& connection, const std::string& territory, std::uint64_t day) {
  // By its id, so that a day that starts between two calls is not mixed in.
  if (day == kCurrentDay) {
    const v1::ListDaysResponse listed = FetchDays(connection, territory);
    if (!listed.days().empty()) day = listed.days().rbegin()->id();
  }
  RecordedDay recorded{.timetable = FetchTimetableOfDay(connection, territory, day)};
  v1::ListEventsRequest request;
  request.set_territory(recorded.timetable.territory());
  request.set_day(day);
  while (true) {
    v1::ListEventsResponse page = connection.Call(request);
    for (v1::LoggedEvent& event : *page.mutable_events()) {
      recorded.events.push_back(std::move(event));
    }
    if (!page.more() || page.events().empty()) return recorded;
    request.set_after_sequence(recorded.events.back().sequence());
  }
}

}  // namespace meetpass::client
