#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/checker/checker.h"
#include "solver/day/planner.h"
#include "solver/day/replay.h"

namespace meetpass::day {

// One territory's day: its timetable, the events in force, its past and the schedule published. No
// schedule leaves it unchecked. Rescheduler, which adds the advice, describes the methods that have
// the same names. Not thread-safe.
class Day {
 public:
  Day(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings);

  const rail::Situation& situation() const { return situation_; }
  const rail::Settings& settings() const { return settings_; }
  const Planner& planner() const { return planner_; }
  bool has_news() const { return !pending_.empty(); }

  void Apply(const rail::Event& event);
  bool Advance(rail::Seconds wall);
  void Configure(const rail::Settings& settings);
  void Resume(const rail::Schedule& published);

  // Events presume a published schedule. If there is none, this publishes one for the bare
  // timetable.
  void ResolveTimetable(Budget budget);
  // Its schedules have no instructions or proposals.
  rail::Schedule Solve(Budget budget, const Planner::Listener& on_progress);
  // Makes the next Solve a real one, even if the news bears the schedule out.
  void Unsettle() { settled_ = false; }
  void WriteReferenceLp(std::ostream& out);

 private:
  struct Pending {
    rail::Event event;
    std::optional<rail::Event> replaced;
    bool same_outlook = false;
  };

  void TakePending();
  bool NewsChangesNothing() const;
  // The schedule that was published, if a replay has taken its place.
  std::optional<rail::Schedule> ReplayIfNeeded(const Budget& budget);
  void Check(const rail::Schedule& schedule);

  const std::shared_ptr<const rail::Timetable> timetable_;
  rail::Settings settings_;
  rail::Situation situation_;
  // In the situation, but not yet in the planner or the checker.
  std::vector<Pending> pending_;
  std::optional<rail::Seconds> wall_;
  Planner planner_;
  Replay replay_;
  checker::Checker checker_;
  bool settled_ = false;  // Solving again, with no news, would not improve on the schedule.
};

}  // namespace meetpass::day
