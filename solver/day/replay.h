#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/day/planner.h"
#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::day {

// The presumed past follows the advice that was published, and so keeps the marks of an event that
// was a mistake. This remembers when each event came, and some earlier schedules, so that the day
// can be gone through again from before the mistake. Not thread-safe.
class Replay {
 public:
  // How things stood before an event was applied.
  struct Before {
    std::optional<rail::Event> replaced;
    std::optional<rail::Seconds> clock;  // Unless it was only inferred.
    // Of the train of a position report: its events that counted, and whether it was overdue.
    std::vector<const rail::Event*> events;
    bool overdue = false;
  };
  // What the events since the last schedule call for.
  enum class Need : std::uint8_t {
    kNone,
    kIfBetter,  // The advice so far was sound when it was given, and may have been followed.
    kAlways,
  };

  // Takes the schedule that there was before any event, which otherwise is worked out again.
  void Begin(const rail::Schedule& schedule);
  // Must hear of each event that the situation takes.
  void Note(const rail::Situation& situation, const rail::Event& event, const Before& before);
  // Must hear of each schedule that is published. It takes in all the events so far.
  void Remember(const rail::Situation& situation, const rail::Schedule& schedule);

  Need need() const { return need_; }

  // A planner that has followed the events which stand, up to just before `now`. When the budget
  // runs out, it leaves the rest to its next solve.
  Planner Run(const rail::Situation& situation, const rail::Settings& settings,
              const Budget& budget);

 private:
  // Before the clock has started.
  static constexpr rail::Seconds kUntimed = -1;

  struct Entry {
    rail::Event event;  // With the time at which it counts, unless that is kUntimed.
    rail::Seconds received = kUntimed;
    bool published = false;
  };
  struct Checkpoint {
    rail::Seconds clock = kUntimed;
    rail::Schedule schedule;  // Only its trains and its timetable.
  };

  std::vector<Entry>::iterator Find(const rail::Event& event);
  void RewindTo(std::vector<Entry>::iterator entry, Need need);
  void Rewind(rail::Seconds time, Need need);

  std::vector<Entry> entries_;           // In the order of the log.
  std::vector<Checkpoint> checkpoints_;  // In order of time.
  Need need_ = Need::kNone;
  rail::Seconds from_ = 0;  // With a need: schedules from this time on are not to be trusted.
};

}  // namespace meetpass::day
