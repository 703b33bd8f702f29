#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/connection/connection.h"

// A territory's past, where it takes more than one call. All of these throw ServerError.
namespace meetpass::client {

inline constexpr std::uint64_t kCurrentDay = 0;

v1::ListDaysResponse FetchDays(Connection& connection, const std::string& territory);

v1::Timetable FetchTimetableOfDay(Connection& connection, const std::string& territory,
                                  std::uint64_t day);

// The timetable of the day on which the schedule was published.
rail::Timetable FetchTimetableOf(Connection& connection, const v1::Schedule& schedule);

struct RecordedDay {
  v1::Timetable timetable;
  std::vector<v1::LoggedEvent> events;  // All of them.
};

RecordedDay FetchDay(Connection& connection, const std::string& territory, std::uint64_t day);

}  // namespace meetpass::client
