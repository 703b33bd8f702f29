#include "client/simulation/railway.h"

#include <algorithm>
#include <utility>

#include "solver/rail/running.h"

namespace meetpass::simulation {
namespace {

using rail::Seconds;
using rail::TrackIndex;
using rail::TrainIndex;
using rail::Visit;

std::pair<Seconds, Seconds> Stay(const rail::ScheduledTrain& run, int movement) {
  return {run.times[movement], run.times[movement + 1]};
}

bool IsOver(const rail::ScheduledTrain& run) { return run.times.size() > run.tracks.size(); }

}  // namespace

Railway::Railway(std::shared_ptr<const rail::Timetable> timetable, const Scenario& scenario)
    : scenario_(scenario), incidents_(std::move(timetable)), pools_(*incidents_.timetable()) {
  for (const rail::Segment& segment : incidents_.timetable()->segments)
    users_.emplace_back(segment.tracks.size());
  TakeNewTrains();
}

void Railway::TakeNewTrains() {
  const rail::Timetable& given = *incidents_.timetable();
  for (auto train = static_cast<TrainIndex>(runs_.size()); train < std::ssize(given.trains);
       ++train) {
    plan_.push_back(std::make_shared<rail::ScheduledTrain>());
    runs_.emplace_back();
    fortunes_.push_back(FortuneOf(scenario_, given, train, 0));
  }
  Follow(rail::RoutesOf(plan_));
}

void Railway::Follow(std::span<const rail::Route> routes) {
  routed_.reset();
  if (auto routed = rail::OnRoutes(incidents_.timetable(), routes);
      routed != incidents_.timetable())
    routed_ = incidents_.On(std::move(routed));
  visits_.assign(timetable().segments.size(), {});
  for (TrainIndex train = 0; train < std::ssize(runs_); ++train) {
    runs_[train].route = routes[train];
    const auto& movements = timetable().trains[train].movements;
    for (int i = 0; i < std::ssize(movements); ++i)
      visits_[pools_.PoolOf(movements[i].segment)].push_back({train, i});
  }
}

bool Railway::CanStillTake(std::span<const rail::Route> routes) const {
  for (TrainIndex train = 0; train < std::ssize(runs_); ++train) {
    const rail::Train& own = timetable().trains[train];
    if (routes[train] != own.route &&
        std::ssize(runs_[train].tracks) > rail::ForkOf(own, own.route, routes[train])) {
      return false;
    }
  }
  return true;
}

void Railway::Apply(const rail::Event& incident) {
  incidents_.Apply(incident);
  TakeNewTrains();
}

// How many the train runs. A cancellation counts even if the plan is older than it.
int Railway::Movements(const Plan& plan, TrainIndex train) const {
  return std::min(situation().news(train).movements, static_cast<int>(plan[train]->tracks.size()));
}

bool Railway::HasMovesLeft(const Plan& plan, TrainIndex train) const {
  return !IsOver(runs_[train]) && (!runs_[train].times.empty() || Movements(plan, train) > 0);
}

bool Railway::IsToCome(const Plan& plan, Visit visit) const {
  const rail::ScheduledTrain& run = runs_[visit.train];
  return visit.movement >= std::ssize(run.tracks) && !IsOver(run) &&
         visit.movement < Movements(plan, visit.train);
}

std::vector<TrainIndex> Railway::Unfinished() const {
  std::vector<TrainIndex> trains;
  for (TrainIndex train = 0; train < std::ssize(runs_); ++train) {
    if (HasMovesLeft(plan_, train)) trains.push_back(train);
  }
  return trains;
}

// Whether a train that has yet to enter the movement's track is planned to use it first, or with
// `or_level` to pass through it in the same instant.
bool Railway::IsAnyoneAhead(const Plan& plan, Visit visit, bool or_level) const {
  const rail::ScheduledTrain& own = *plan[visit.train];
  const auto stay = Stay(own, visit.movement);
  return std::ranges::any_of(RivalsOf(visit), [&](Visit other) {
    const rail::ScheduledTrain& run = *plan[other.train];
    return other.train != visit.train && IsToCome(plan, other) &&
           HeldBy(other, run.tracks[other.movement]) == HeldBy(visit, own.tracks[visit.movement]) &&
           (or_level ? Stay(run, other.movement) <= stay : Stay(run, other.movement) < stay);
  });
}

bool Railway::Agrees(const Plan& plan) const {
  for (TrainIndex train = 0; train < std::ssize(runs_); ++train) {
    if (plan[train]->stranded) return false;
    const rail::ScheduledTrain& run = runs_[train];
    if (run.tracks.empty() || IsOver(run)) continue;
    const Visit here{train, static_cast<int>(run.tracks.size()) - 1};
    if (here.movement >= std::ssize(plan[train]->tracks) ||
        plan[train]->tracks[here.movement] != run.tracks.back() ||
        IsAnyoneAhead(plan, here, /*or_level=*/true)) {
      return false;
    }
  }
  // Nor may it presume that a train has set off whose rolling stock is still out.
  return std::ranges::none_of(timetable().turnarounds, [&](const rail::Turnaround& turn) {
    return IsToCome(plan, {turn.to, 0}) && HasMovesLeft(plan, turn.from) &&
           Movements(plan, turn.from) == std::ssize(timetable().trains[turn.from].movements) &&
           plan[turn.to]->times.front() < plan[turn.from]->times.back();
  });
}

bool Railway::Adopt(const rail::Schedule& schedule) {
  const std::vector<rail::Route> routes = rail::RoutesOf(schedule.trains);
  if (routes.size() != runs_.size() || !CanStillTake(routes)) return false;
  const std::vector<rail::Route> before = rail::RoutesOf(plan_);
  if (routes != before) Follow(routes);
  const bool agrees = Agrees(schedule.trains);
  if (agrees) plan_ = schedule.trains;
  if (!agrees && routes != before) Follow(before);
  return agrees;
}

// Whether the train that holds the track after this movement's waits, perhaps through others, for
// the track that the movement's own train is on now.
bool Railway::OpensARing(Visit visit) const {
  Visit wanted{visit.train, visit.movement + 1};
  for (size_t steps = 0; steps < runs_.size() && IsToCome(plan_, wanted); ++steps) {
    const std::vector<Visit>& users =
        UsersOf(HeldBy(wanted, plan_[wanted.train]->tracks[wanted.movement]));
    if (users.empty()) return false;
    wanted = {users.back().train, users.back().movement + 1};
    if (wanted.movement < std::ssize(runs_[wanted.train].times)) return false;  // It has left.
    if (wanted == visit) return true;
  }
  return false;
}

bool Railway::HasTurn(Visit visit) const {
  if (!IsAnyoneAhead(plan_, visit, /*or_level=*/true)) return true;
  if (IsAnyoneAhead(plan_, visit, /*or_level=*/false)) return false;
  // Of trains that are planned through a track in the same instant, one that can go on goes first.
  const Visit next{visit.train, visit.movement + 1};
  return !IsToCome(plan_, next) || OpensARing(visit) ||
         (WhenFree(next, plan_[visit.train]->tracks[next.movement], 0) && HasTurn(next));
}

// The train itself: its times, its fortune and any hold.
Seconds Railway::WhenReady(TrainIndex train, Seconds time) const {
  const auto move = static_cast<int>(runs_[train].times.size());
  const Fortune& fortune = fortunes_[train];
  const Seconds advised = plan_[train]->times[move];
  if (move == 0) {
    const Seconds start = timetable().MovementOf({train, 0}).start + fortune.delay;
    return std::max(time, std::max(advised, start) - fortune.early);
  }
  const rail::Movement& movement = timetable().MovementOf({train, move - 1});
  const Seconds least = movement.length() + (fortune.delay > 0 ? fortune.delay : -movement.slack);
  const Seconds due = std::max({advised, movement.end, runs_[train].times.back() + least});
  return std::max({time, due - std::min(fortune.early, least / 4),
                   situation().news(train).hindrance(move - 1).until});
}

// Its rolling stock and its connecting passengers, where the plan waits for them.
std::optional<Seconds> Railway::WhenServed(TrainIndex train, Seconds time) const {
  const auto move = static_cast<int>(runs_[train].times.size());
  const Seconds advised = plan_[train]->times[move];
  for (const rail::Turnaround& turn : timetable().turnarounds) {
    if (turn.to != train || move != 0 ||
        Movements(plan_, turn.from) < std::ssize(timetable().trains[turn.from].movements)) {
      continue;
    }
    if (!IsOver(runs_[turn.from])) return std::nullopt;
    time = std::max(time, runs_[turn.from].times.back() + turn.least);
  }
  for (const auto& [from, to, transfer, longest_wait] : timetable().connections) {
    if (to != Visit{train, move - 1} || from.movement >= Movements(plan_, from.train) ||
        advised < plan_[from.train]->times[from.movement] + transfer) {
      continue;
    }
    Seconds wait = timetable().MovementOf(to).end + longest_wait;
    if (from.movement < std::ssize(runs_[from.train].times)) {
      wait = std::min(wait, runs_[from.train].times[from.movement] + transfer);
    }
    time = std::max(time, wait);
  }
  return time;
}

// The track ahead, and its safety time.
std::optional<Seconds> Railway::WhenFree(Visit visit, TrackIndex track, Seconds time) const {
  const rail::SegmentIndex segment = timetable().MovementOf(visit).segment;
  const auto [meeting, following] = timetable().SafetyIn(segment);
  const rail::Direction direction = timetable().trains[visit.train].DirectionIn(visit.movement);
  const std::vector<Visit>& users = UsersOf(HeldBy(visit, track));
  for (auto user = users.rbegin(); user != users.rend(); ++user) {
    if (user->train == visit.train) continue;
    const std::vector<Seconds>& times = runs_[user->train].times;
    if (user->movement + 1 == std::ssize(times)) return std::nullopt;
    const Seconds left = times[user->movement + 1];
    if (left + std::max(meeting, following) <= time) break;
    const bool follows = timetable().trains[user->train].DirectionIn(user->movement) == direction;
    time = std::max(time, left + (follows ? following : meeting));
  }
  return time;
}

// Speed restrictions where it is, and closures of `track`, which is kAnyTrack at the end of a run.
Seconds Railway::WhenPermitted(TrainIndex train, TrackIndex track, Seconds time) const {
  const auto move = static_cast<int>(runs_[train].times.size());
  const auto& movements = timetable().trains[train].movements;
  for (Seconds before = -1; std::exchange(before, time) != time;) {
    for (const rail::Event* event : incidents_.conditions()) {
      if (const auto* slow = event->as<rail::SpeedRestriction>(); slow != nullptr && move > 0) {
        const rail::Movement& here = movements[move - 1];
        const Seconds entered = runs_[train].times.back();
        if (slow->segment != here.segment || entered >= slow->until || time <= slow->from) continue;
        const Seconds least = std::max(here.length() + slow->extra, slow->least);
        time = std::max(time, entered + least + fortunes_[train].delay);
      }
      if (const auto* shut = event->as<rail::Closure>(); shut != nullptr && track >= 0) {
        const rail::Movement& next = movements[move];
        if (rail::Covers(timetable(), *shut, {next.segment, track}) &&
            time + next.length() - next.slack > shut->from) {
          time = std::max(time, shut->until);
        }
      }
    }
  }
  return time;
}

std::optional<Railway::Move> Railway::NextMove(Seconds clock) const {
  std::optional<Move> first;
  for (TrainIndex train = 0; train < std::ssize(runs_); ++train) {
    if (!HasMovesLeft(plan_, train)) continue;
    std::optional<Seconds> time = WhenReady(train, clock);
    if (first && *time >= first->time) continue;
    time = WhenServed(train, *time);
    const Visit next{train, static_cast<int>(runs_[train].tracks.size())};
    TrackIndex track = rail::kAnyTrack;
    if (time && IsToCome(plan_, next)) {
      track = plan_[train]->tracks[next.movement];
      time = HasTurn(next) ? WhenFree(next, track, *time) : std::nullopt;
    }
    if (!time) continue;
    time = WhenPermitted(train, track, *time);
    if (!first || *time < first->time) first = {train, *time};
  }
  return first;
}

// Another track that is open now, and that the plan gives to nobody until the train is to leave.
std::optional<TrackIndex> Railway::SpareTrack(Visit visit, Seconds time) const {
  const rail::ScheduledTrain& own = *plan_[visit.train];
  const auto& tracks = timetable().SegmentOf(visit).tracks;
  for (TrackIndex track = 0; track < std::ssize(tracks); ++track) {
    const auto needs_it = [&](Visit other) {
      const rail::ScheduledTrain& run = *plan_[other.train];
      return IsToCome(plan_, other) &&
             HeldBy(other, run.tracks[other.movement]) == HeldBy(visit, track) &&
             run.times[other.movement] <= own.times[visit.movement + 1];
    };
    if (tracks[track].Admits(timetable().trains[visit.train].DirectionIn(visit.movement)) &&
        WhenFree(visit, track, time) == time && WhenPermitted(visit.train, track, time) == time &&
        std::ranges::none_of(RivalsOf(visit), needs_it)) {
      return track;
    }
  }
  return std::nullopt;
}

void Railway::Make(Move move) {
  const auto [train, time] = move;
  rail::ScheduledTrain& run = runs_[train];
  const Visit next{train, static_cast<int>(run.tracks.size())};
  if (IsToCome(plan_, next)) {
    if (const auto spare = fortunes_[train].other_track ? SpareTrack(next, time) : std::nullopt) {
      auto diverted = std::make_shared<rail::ScheduledTrain>(*plan_[train]);
      diverted->tracks[next.movement] = *spare;
      plan_[train] = std::move(diverted);
    }
    run.tracks.push_back(plan_[train]->tracks[next.movement]);
    const rail::Place held = HeldBy(next, run.tracks.back());
    users_[held.segment][held.track].push_back(next);
    fortunes_[train] = FortuneOf(scenario_, timetable(), train, next.movement + 1);
  }
  run.times.push_back(time);
}

}  // namespace meetpass::simulation
