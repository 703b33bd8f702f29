#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/reports/train_run.h"
#include "client/reports/view_options.h"
#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/timetable.h"

// Schedules as text for people. Each throws DayReplaced if the schedule does not fit the timetable.
namespace meetpass::client {

// A whole schedule: its alerts, summary, instructions, notable trains and proposals.
std::string FormatSchedule(const rail::Timetable& timetable, const v1::Schedule& schedule,
                           const ViewOptions& options = {});

// Every movement of the trains that the schedule lists, and their instructions.
std::string FormatTrains(const rail::Timetable& timetable, const v1::Schedule& schedule);

// "fse-line-1, revision 3, now 08:31:00".
std::string FormatHeading(const v1::Schedule& schedule);

// Those that are not empty, with an empty line between them.
std::string JoinParagraphs(const std::vector<std::string>& paragraphs);

// One day's revisions as text for people, each against the one before. The methods throw
// DayReplaced if a schedule does not fit the timetable.
class WatchView {
 public:
  WatchView(rail::Timetable timetable, ViewOptions options);
  WatchView(const WatchView&) = delete;
  WatchView& operator=(const WatchView&) = delete;

  // The first schedule, which is whole.
  std::string Start(const v1::Schedule& snapshot);
  // A later one, which lists the trains that changed. Empty if a dispatcher would see no change.
  std::string Follow(const v1::Schedule& update);

 private:
  // Returns the trains that now end otherwise.
  std::vector<TrainRun> Remember(const v1::Schedule& schedule);

  const rail::Timetable timetable_;
  const ViewOptions options_;
  v1::Schedule last_;  // Without its trains.
  std::map<std::string, TrainRun> runs_;
  bool said_solving_ = false;
};

}  // namespace meetpass::client
