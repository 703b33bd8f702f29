#include "tests/solver/support/plain_conditions.h"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "tests/solver/support/orders.h"

namespace meetpass::test {
namespace {

using rail::TrainIndex;
using Kind = rail::Alert::Kind;

struct Reading {
  const Standing& standing;
  const rail::Timetable& timetable;
  const Runs& runs;
  std::span<const rail::Alert> alerts;

  bool IsRun(Visit visit) const { return visit.movement < std::ssize(runs[visit.train].tracks); }
  bool IsOver(Move move) const { return standing.MayHaveHappened(runs, move.train, move.index); }
  rail::TrackIndex Track(Visit visit) const { return runs[visit.train].tracks[visit.movement]; }
  bool Finishes(TrainIndex train) const {
    return runs[train].tracks.size() == timetable.trains[train].movements.size() &&
           !runs[train].stranded;
  }

  bool Says(Kind kind, const std::set<TrainIndex>& trains, const std::string& event = "") const {
    return std::ranges::any_of(alerts, [&](const rail::Alert& alert) {
      return alert.kind == kind &&
             std::ranges::includes(std::set(alert.trains.begin(), alert.trains.end()), trains) &&
             (event.empty() || (!alert.events.empty() && alert.events[0] == event));
    });
  }

  bool Keeps(const rail::Closure& closure) const {
    if (standing.now >= closure.until) return true;
    return std::ranges::all_of(VisitsOf(runs), [&](Visit visit) {
      if (timetable.MovementOf(visit).segment != closure.segment ||
          (closure.track != rail::kAnyTrack && closure.track != Track(visit)) ||
          Move::End(visit).In(runs) <= closure.from ||
          Move::Start(visit).In(runs) >= closure.until || IsOver(Move::End(visit))) {
        return true;
      }
      return standing.HasHappened(runs, visit.train, visit.movement)
                 ? Says(Kind::kClosedTrackOccupied, {visit.train})
                 : IsOver(Move::Start(visit));
    });
  }

  bool Keeps(const rail::Turnaround& turn) const {
    if (!IsRun({turn.to, 0}) || IsOver({turn.to, 0})) return true;
    if (!Finishes(turn.from)) return Says(Kind::kNoRollingStock, {turn.from, turn.to});
    return runs[turn.to].times.front() >= runs[turn.from].times.back() + turn.least;
  }

  bool Keeps(const rail::PassengerConnection& link) const {
    return !IsRun(link.from) || !IsRun(link.to) || IsOver(Move::End(link.to)) ||
           (!Finishes(link.to.train) && !IsRun({link.to.train, link.to.movement + 1})) ||
           Move::End(link.to).In(runs) >= Move::Start(link.from).In(runs) + link.transfer ||
           Says(Kind::kConnectionDropped, {link.from.train, link.to.train});
  }

  bool KeepsIfPin(const rail::Event& event) const {
    const std::vector<Visit> pinned = PinnedBy(event);
    if (pinned.empty() || !IsRun(pinned[0]) || !IsRun(pinned[1])) return true;
    const auto* track = event.as<rail::TrackPin>();
    const bool holds = track != nullptr
                           ? Track(track->visit) == track->track
                           : std::ranges::all_of(WaitsOf(event), [this](const Wait& wait) {
                               return wait.IsKeptBy(runs);
                             });
    return holds || (IsOver(Move::End(pinned[0])) && IsOver(Move::End(pinned[1]))) ||
           Says(Kind::kOverrideNotMet, {pinned[0].train, pinned[1].train}, event.id);
  }

  // The track of a movement if both are the same, or else the order of their trains.
  bool IsPinned(Visit a, Visit b) const {
    return std::ranges::any_of(standing.events, [&](const rail::Event& event) {
      const std::vector<Visit> pinned = PinnedBy(event);
      if (pinned.empty()) return false;
      if (a == b) return pinned == std::vector{a, a};
      return std::set{pinned[0].train, pinned[1].train} == std::set{a.train, b.train};
    });
  }

  bool KeepsCommitments(const Runs& published, rail::Seconds window) const {
    if (!standing.now || Says(Kind::kCommitmentBroken, {})) return true;
    std::vector<Visit> bound = VisitsOf(published);
    std::erase_if(bound, [&](Visit visit) {
      const rail::Seconds start = Move::Start(visit).In(published);
      return !IsRun(visit) || IsOver(Move::Start(visit)) || start < *standing.now ||
             start >= *standing.now + window;
    });
    const auto stays = [&](Visit visit) {
      return Track(visit) == published[visit.train].tracks[visit.movement];
    };
    const auto precedes = [](Visit a, Visit b, const Runs& any) {
      return std::pair(Move::Start(a).In(any), Move::End(a).In(any)) <
             std::pair(Move::Start(b).In(any), Move::End(b).In(any));
    };
    for (const Visit a : bound) {
      if (!stays(a) && !IsPinned(a, a)) return false;
      for (const Visit b : bound) {
        if (stays(a) && stays(b) && Track(a) == Track(b) &&
            timetable.MovementOf(a).segment == timetable.MovementOf(b).segment &&
            precedes(a, b, published) && precedes(b, a, runs) && !IsPinned(a, b)) {
          return false;
        }
      }
    }
    return true;
  }
};

}  // namespace

std::set<int> BrokenConditions(const Standing& standing, const Runs& runs,
                               std::span<const rail::Alert> alerts, const Runs& published,
                               rail::Seconds commitment_window) {
  const Reading reading{standing, *standing.timetable, runs, alerts};
  const auto keeps = [&](const auto& condition) { return reading.Keeps(condition); };
  std::set<int> broken;
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    if (runs[train].stranded && !reading.Says(Kind::kDeadlock, {train})) broken.insert(1);
  }
  if (!std::ranges::all_of(standing.All<rail::Closure>(), keeps)) broken.insert(10);
  if (!std::ranges::all_of(standing.timetable->turnarounds, keeps)) broken.insert(12);
  if (!std::ranges::all_of(standing.timetable->connections, keeps)) broken.insert(13);
  for (const rail::Event& event : standing.events) {
    if (!reading.KeepsIfPin(event)) broken.insert(14);
  }
  if (!reading.KeepsCommitments(published, commitment_window)) broken.insert(15);
  return broken;
}

}  // namespace meetpass::test
