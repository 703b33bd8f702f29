#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "solver/day/model/preparation.h"
#include "solver/day/past/past.h"
#include "solver/rail/schedule.h"

namespace meetpass::day {

// For how long something that is over is still mentioned.
inline constexpr rail::Seconds kMemory = rail::kHour;

// The trains that are overdue, or were and have had no report since, with how many of their moves
// are known.
std::map<rail::TrainIndex, int> TrackOverdue(const rail::Situation& situation, const Past& past,
                                             std::map<rail::TrainIndex, int> earlier);

// Gives a schedule of the preparation its alerts.
void AddAlerts(const rail::Situation& situation, const Preparation& prepared,
               const std::map<rail::TrainIndex, int>& overdue, rail::Schedule& schedule);

// For a schedule that was not made to keep the commitments of the published one: adds an alert if
// a move that was published for the window has changed, or a route that forks before its end.
void AlertOfChangesWithin(rail::Seconds window, const rail::Schedule& published,
                          rail::Schedule& schedule);

// An oddity in recent reports: two trains too close, or a report that disagrees with another or
// with a cancellation.
struct ReportWarning {
  rail::Seconds time = 0;
  std::string text;
  std::array<rail::TrainIndex, 2> trains{};  // They may be the same.

  auto operator<=>(const ReportWarning&) const = default;
};

std::vector<ReportWarning> WarnOfReports(const Evidence& evidence, const Past& past);

// Whether a position is at odds with the report of its move, or of its track, that outranks it.
bool IsOverruled(const rail::TrainNews& news, const rail::Event& position);

}  // namespace meetpass::day
