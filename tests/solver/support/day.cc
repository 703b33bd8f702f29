#include "tests/solver/support/day.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "tests/solver/support/orders.h"

namespace meetpass::test {
namespace {

using rail::Event;
using rail::Seconds;
using rail::TrainIndex;

// The place in the log of the event as it was first reported.
std::size_t OriginOf(const std::vector<Event>& events, std::size_t event) {
  while (!events[event].replaces.empty()) {
    event = std::ranges::find(events, events[event].replaces, &Event::id) - events.begin();
  }
  return event;
}

std::shared_ptr<const rail::Timetable> WithExtraTrains(const Day& day) {
  std::shared_ptr<const rail::Timetable> timetable = day.timetable;
  for (const Event& event : day.events) {
    const auto* extra = event.as<rail::ExtraTrain>();
    if (extra == nullptr) continue;
    rail::Timetable next = *timetable;
    const auto known = std::ranges::find(next.trains, extra->train.id, &rail::Train::id);
    (known == next.trains.end() ? next.trains.emplace_back() : *known) = extra->train;
    timetable = std::make_shared<const rail::Timetable>(std::move(next));
  }
  return timetable;
}

}  // namespace

Runs RunsOf(const rail::Schedule& schedule) {
  Runs runs;
  // What the times rest on follows from them, and is left to the checker.
  for (const auto& train : schedule.trains) runs.emplace_back(*train).bases.clear();
  return runs;
}

Runs RunsOf(const rail::Timetable& timetable) {
  Runs runs;
  for (const rail::Train& train : timetable.trains) {
    rail::ScheduledTrain& run = runs.emplace_back();
    run.times.push_back(train.movements.front().start);
    for (const rail::Movement& movement : train.movements) {
      run.times.push_back(movement.end);
      run.tracks.push_back(movement.track);
    }
  }
  return runs;
}

std::vector<Visit> VisitsOf(const Runs& runs) {
  std::vector<Visit> visits;
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    for (int i = 0; i < std::ssize(runs[train].tracks); ++i) visits.push_back({train, i});
  }
  return visits;
}

void Day::Publish(const rail::Schedule& schedule) {
  published = RunsOf(schedule);
  published_events = events.size();
  published_now = schedule.now;
}

bool Day::IsPlain() const {
  return !wall && timetable->turnarounds.empty() && timetable->connections.empty() &&
         std::ranges::all_of(events, [](const Event& event) {
           return event.as<rail::Disturbance>() && event.replaces.empty();
         });
}

std::optional<std::size_t> Day::ReplacedBy(std::size_t event) const {
  if (events[event].replaces.empty()) return std::nullopt;
  std::size_t earlier = event - 1;
  while (OriginOf(events, earlier) != OriginOf(events, event)) --earlier;
  return earlier;
}

Standing::Standing(const Day& day) : timetable(WithExtraTrains(day)), now(day.wall) {
  std::set<std::optional<std::size_t>> replaced;
  for (std::size_t i = 0; i < day.events.size(); ++i) replaced.insert(day.ReplacedBy(i));
  for (std::size_t i = 0; i < day.events.size(); ++i) {
    if (!replaced.contains(i)) events.push_back(day.events[i]);
  }
  for (const Event& event : events) now = std::max(now, event.time);
  if (now) return;
  for (const auto& disturbance : All<rail::Disturbance>()) {
    const Seconds end = timetable->MovementOf({disturbance.train, disturbance.movement}).end;
    now = std::min(end, now.value_or(end));
  }
  if (!now) return;
  const Seconds hour_before = *now - rail::kHour;
  bool follows_disturbance = false;
  const auto bears_on = [&](Seconds time) {
    if (!follows_disturbance || time < hour_before)
      now = std::min(*now, std::max<Seconds>(time, 0));
  };
  for (const auto& closure : All<rail::Closure>()) bears_on(closure.from);
  for (const auto& restriction : All<rail::SpeedRestriction>()) bears_on(restriction.from);
  for (const auto& extra : All<rail::ExtraTrain>()) bears_on(extra.train.movements[0].start);
  for (const auto& cut : All<rail::Cancellation>())
    bears_on(timetable->MovementOf({cut.train, std::max(cut.movements - 1, 0)}).start);
  std::map<std::size_t, const Event*> as_first_reported;
  for (std::size_t i = 0; i < day.events.size(); ++i)
    as_first_reported[OriginOf(day.events, i)] = &day.events[i];
  for (const auto& [place, event] : as_first_reported) {
    follows_disturbance |= event->as<rail::Disturbance>() != nullptr;
    if (const auto* hold = event->as<rail::Hold>())
      bears_on(timetable->MovementOf(hold->visit).end);
    for (const Visit visit : PinnedBy(*event)) bears_on(timetable->MovementOf(visit).start);
  }
}

int Standing::Movements(TrainIndex train) const {
  const rail::Train& timetabled = timetable->trains[train];
  if (timetabled.extra &&
      std::ranges::count(All<rail::ExtraTrain>(), timetabled, &rail::ExtraTrain::train) == 0) {
    return 0;
  }
  auto movements = static_cast<int>(timetabled.movements.size());
  for (const auto& cancellation : All<rail::Cancellation>()) {
    if (cancellation.train == train) movements = std::min(movements, cancellation.movements);
  }
  for (const auto& position : All<rail::Position>()) {
    if (position.visit.train == train) movements = std::max(movements, position.visit.movement + 1);
  }
  return movements;
}

Seconds Standing::Lost(Visit visit) const {
  Seconds lost = 0;
  for (const Event& event : events) {
    const auto* disturbance = event.as<rail::Disturbance>();
    if (disturbance != nullptr && Visit{disturbance->train, disturbance->movement} == visit) {
      lost += disturbance->duration;
    }
  }
  return lost;
}

Seconds Standing::SoonestEnd(Visit visit, Seconds start) const {
  const rail::Movement& movement = timetable->MovementOf(visit);
  const Seconds lost = Lost(visit);
  Seconds end = start + movement.length() + (lost > 0 ? lost : -movement.slack);
  for (const Event& event : events) {
    const auto* disturbance = event.as<rail::Disturbance>();
    if (disturbance != nullptr && Visit{disturbance->train, disturbance->movement} == visit) {
      end = std::max(end, disturbance->until);
    }
    const auto* hold = event.as<rail::Hold>();
    if (hold != nullptr && hold->visit == visit) end = std::max(end, hold->until);
  }
  return end;
}

bool Standing::MayUse(Visit visit, rail::TrackIndex track) const {
  const rail::Direction direction = timetable->trains[visit.train].DirectionIn(visit.movement);
  return timetable->SegmentOf(visit).tracks[track].Admits(direction) &&
         (timetable->MovementOf(visit).allowed & rail::TrackSet{1} << track) != 0;
}

Seconds Standing::SafetyTime(Visit first, Visit second) const {
  const rail::SafetyTimes safety = timetable->SegmentOf(first).safety.value_or(timetable->safety);
  const bool opposed = timetable->trains[first.train].DirectionIn(first.movement) !=
                       timetable->trains[second.train].DirectionIn(second.movement);
  return opposed ? safety.meeting : safety.following;
}

std::optional<Seconds> Standing::ReportedTime(TrainIndex train, int move) const {
  for (const rail::Position wanted :
       {rail::Position{{train, move}, false}, rail::Position{{train, move - 1}, true}}) {
    for (auto event = events.rbegin(); event != events.rend(); ++event) {
      const auto* position = event->as<rail::Position>();
      if (position != nullptr && position->visit == wanted.visit && position->left == wanted.left) {
        return event->time;
      }
    }
  }
  return std::nullopt;
}

std::optional<rail::TrackIndex> Standing::ReportedTrack(Visit visit) const {
  std::optional<rail::TrackIndex> track;
  for (const auto& position : All<rail::Position>()) {
    if (position.visit == visit && position.track != rail::kAnyTrack) track = position.track;
  }
  return track;
}

int Standing::LastReportedMove(TrainIndex train) const {
  int last = -1;
  for (const Event& event : events) {
    const auto* position = event.as<rail::Position>();
    if (position != nullptr && position->visit.train == train) {
      last = std::max(last, position->move());
    }
  }
  return last;
}

Seconds Standing::SlowTime(Visit visit, const rail::SpeedRestriction& restriction) const {
  const Seconds length = timetable->MovementOf(visit).length();
  return std::max(restriction.least, length + restriction.extra) + Lost(visit);
}

bool Standing::HasHappened(const Runs& runs, TrainIndex train, int move) const {
  return (now && runs[train].times[move] < *now) || move <= LastReportedMove(train);
}

bool Standing::MayHaveHappened(const Runs& runs, TrainIndex train, int move) const {
  return HasHappened(runs, train, move) || (runs[train].times[move] == now && HasReport(train));
}

}  // namespace meetpass::test
