#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

// A day's log, read word for word and with no thought of speed. Nothing here is shared with the
// solver or the checker.
namespace meetpass::test {

using Runs = std::vector<rail::ScheduledTrain>;

using rail::Visit;

Runs RunsOf(const rail::Schedule& schedule);
// With the timetable's times and tracks, rail::kAnyTrack included.
Runs RunsOf(const rail::Timetable& timetable);

// The movements that are run.
std::vector<Visit> VisitsOf(const Runs& runs);

// All that the next schedule has to answer to.
struct Day {
  std::shared_ptr<const rail::Timetable> timetable;  // Without the extra trains.
  std::vector<rail::Event> events = {};
  rail::Settings settings = {};
  std::optional<Runs> published = {};
  std::optional<rail::Seconds> wall = {};
  // What the published schedule knew. On a plain day this makes no difference.
  std::size_t published_events = 0;
  std::optional<rail::Seconds> published_now = {};

  void Publish(const rail::Schedule& schedule);
  // Nothing but disturbances, none revised, bears on the past.
  bool IsPlain() const;
  // The place in the log of the revision that an event takes the place of.
  std::optional<std::size_t> ReplacedBy(std::size_t event) const;
};

// What the events that stand say.
struct Standing {
  explicit Standing(const Day& day);

  template <typename Kind>
  std::vector<Kind> All() const {
    std::vector<Kind> all;
    for (const rail::Event& event : events) {
      if (const Kind* kind = event.as<Kind>()) all.push_back(*kind);
    }
    return all;
  }

  // Rule 1.
  int Movements(rail::TrainIndex train) const;
  // Rule 3.
  rail::Seconds Lost(Visit visit) const;
  rail::Seconds SoonestEnd(Visit visit, rail::Seconds start) const;
  // Rule 4.
  bool MayUse(Visit visit, rail::TrackIndex track) const;
  // Rule 5.
  rail::Seconds SafetyTime(Visit first, Visit second) const;
  // Rule 9.
  std::optional<rail::Seconds> ReportedTime(rail::TrainIndex train, int move) const;
  std::optional<rail::TrackIndex> ReportedTrack(Visit visit) const;
  int LastReportedMove(rail::TrainIndex train) const;  // -1 if there is none.
  bool HasReport(rail::TrainIndex train) const { return LastReportedMove(train) >= 0; }
  // Rule 11.
  rail::Seconds SlowTime(Visit visit, const rail::SpeedRestriction& restriction) const;

  bool HasHappened(const Runs& runs, rail::TrainIndex train, int move) const;
  // Also true of a move just now by a train with a report.
  bool MayHaveHappened(const Runs& runs, rail::TrainIndex train, int move) const;

  std::shared_ptr<const rail::Timetable> timetable;  // With the extra trains.
  std::vector<rail::Event> events;                   // In the order of the log.
  std::optional<rail::Seconds> now;                  // Rule 7.
};

}  // namespace meetpass::test
