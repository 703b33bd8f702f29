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

// The id of the day on which the schedule was published.
std::uint64_t FetchDayOf(Connection& connection, const v1::Schedule& schedule);
// That day's timetable.
rail::Timetable FetchTimetableOf(Connection& connection, const v1::Schedule& schedule);

// All that follow the one with that sequence number.
std::vector<v1::LoggedEvent> FetchEvents(Connection& connection, const std::string& territory,
                                         std::uint64_t day, std::uint64_t after_sequence);

struct RecordedDay {
  v1::Timetable timetable;
  std::vector<v1::LoggedEvent> events;  // All of them.
};

RecordedDay FetchDay(Connection& connection, const std::string& territory, std::uint64_t day);

}  // namespace meetpass::client
