#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "client/simulation/fortune.h"
#include "client/simulation/scenario.h"
#include "solver/rail/pools.h"
#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::simulation {

// Where the trains truly are. They follow the plan, which is the last schedule that was adopted: no
// train moves before its time there, or enters a track before those ahead of it there. Whatever the
// plan says, the interlocking keeps tracks, junctions, safety times, closures, speed restrictions
// and holds.
class Railway {
 public:
  struct Move {
    rail::TrainIndex train = 0;
    rail::Seconds time = 0;
  };

  Railway(std::shared_ptr<const rail::Timetable> timetable, const Scenario& scenario);

  // With the extra trains, and each train on its route.
  const rail::Timetable& timetable() const { return *situation().timetable(); }
  // An event about the movements of that timetable, numbered as it is reported.
  rail::Event AsReported(rail::Event event) const {
    return rail::Renumber(timetable(), std::move(event), *incidents_.timetable());
  }
  // The moves made so far. A train that is under way has as many times as tracks.
  const std::vector<rail::ScheduledTrain>& runs() const { return runs_; }
  const Fortune& next_fortune(rail::TrainIndex train) const { return fortunes_[train]; }
  // The trains that have moves left to make.
  std::vector<rail::TrainIndex> Unfinished() const;

  // Takes one of the day's incidents.
  void Apply(const rail::Event& incident);
  // Makes the schedule the plan, unless it is at odds with where the trains are. Nothing is asked
  // about the future, so a plan that leads into a deadlock is followed into it.
  bool Adopt(const rail::Schedule& schedule);

  // The first that can be made at `clock` or later. Nothing once all trains are done or blocked.
  std::optional<Move> NextMove(rail::Seconds clock) const;
  void Make(Move move);

 private:
  using Plan = std::vector<std::shared_ptr<const rail::ScheduledTrain>>;

  const rail::Situation& situation() const { return routed_ ? *routed_ : incidents_; }
  void TakeNewTrains();
  void Follow(std::span<const rail::Route> routes);
  bool CanStillTake(std::span<const rail::Route> routes) const;
  // What a movement holds on that track.
  rail::Place HeldBy(rail::Visit visit, rail::TrackIndex track) const {
    return timetable().HeldAt({timetable().MovementOf(visit).segment, track});
  }
  int Movements(const Plan& plan, rail::TrainIndex train) const;
  bool HasMovesLeft(const Plan& plan, rail::TrainIndex train) const;
  bool IsToCome(const Plan& plan, rail::Visit visit) const;
  bool Agrees(const Plan& plan) const;
  const std::vector<rail::Visit>& RivalsOf(rail::Visit visit) const {
    return visits_[pools_.PoolOf(timetable().MovementOf(visit).segment)];
  }
  const std::vector<rail::Visit>& UsersOf(rail::Place held) const {
    return users_[held.segment][held.track];
  }
  bool IsAnyoneAhead(const Plan& plan, rail::Visit visit, bool or_level) const;
  bool OpensARing(rail::Visit visit) const;
  bool HasTurn(rail::Visit visit) const;

  // These give the first time from `time` on at which one thing allows the train's next move.
  rail::Seconds WhenReady(rail::TrainIndex train, rail::Seconds time) const;
  std::optional<rail::Seconds> WhenServed(rail::TrainIndex train, rail::Seconds time) const;
  std::optional<rail::Seconds> WhenFree(rail::Visit visit, rail::TrackIndex track,
                                        rail::Seconds time) const;
  rail::Seconds WhenPermitted(rail::TrainIndex train, rail::TrackIndex track,
                              rail::Seconds time) const;

  std::optional<rail::TrackIndex> SpareTrack(rail::Visit visit, rail::Seconds time) const;

  Scenario scenario_;
  rail::Situation incidents_;
  std::optional<rail::Situation>
      routed_;  // The same on the plan's routes, while any is a diversion.
  rail::Pools pools_;
  Plan plan_;
  std::vector<rail::ScheduledTrain> runs_;
  std::vector<Fortune> fortunes_;                 // Of each train's next move.
  std::vector<std::vector<rail::Visit>> visits_;  // By pool.
  // By segment and track, who has entered it or its junction, in order.
  std::vector<std::vector<std::vector<rail::Visit>>> users_;
};

}  // namespace meetpass::simulation
