#include "tests/support/plain_rules.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <variant>

namespace meetpass::test {
namespace {

std::vector<Visit> AllVisits(const rail::Timetable& timetable) {
  std::vector<Visit> visits;
  for (rail::TrainIndex train = 0; train < std::ssize(timetable.trains); ++train) {
    for (rail::MovementIndex i = 0; i < std::ssize(timetable.trains[train].movements); ++i) {
      visits.push_back({train, i});
    }
  }
  return visits;
}

std::set<int> BrokenAlone(const Day& day, const Runs& runs) {
  std::set<int> broken;
  for (const Visit visit : AllVisits(*day.timetable)) {
    const rail::Train& train = day.timetable->trains[visit.train];
    const rail::Movement& movement = train.movements[visit.movement];
    const rail::Seconds start = runs[visit.train].times[visit.movement];
    const rail::Seconds end = runs[visit.train].times[visit.movement + 1];
    if (start < movement.start || end < movement.end) {
      broken.insert(2);
    } else if (end < SoonestEnd(*day.timetable, day.events, visit, start)) {
      broken.insert(3);
    }
    const auto& tracks = day.timetable->segments[movement.segment].tracks;
    const rail::TrackIndex track = runs[visit.train].tracks[visit.movement];
    if (track < 0 || track >= std::ssize(tracks) || !tracks[track].Admits(train.direction)) {
      broken.insert(4);
    }
  }
  return broken;
}

bool AreKeptApart(const rail::Timetable& timetable, const Runs& runs) {
  const auto place = [&](Visit visit) {
    return std::pair(timetable.trains[visit.train].movements[visit.movement].segment,
                     runs[visit.train].tracks[visit.movement]);
  };
  const auto follows = [&](Visit first, Visit second) {
    return runs[second.train].times[second.movement] >=
           runs[first.train].times[first.movement + 1] + SafetyTime(timetable, first, second);
  };
  const std::vector<Visit> visits = AllVisits(timetable);
  for (const Visit a : visits) {
    for (const Visit b : visits) {
      if (a.train < b.train && place(a) == place(b) && !follows(a, b) && !follows(b, a)) {
        return false;
      }
    }
  }
  return !PossibleOrders(timetable, runs).empty();
}

bool IsTrue(const rail::Summary& summary, const Day& day, const Runs& runs) {
  const rail::Figures figures = Count(day, runs);
  const std::int64_t value = ValueOf(figures, day.settings.objective);
  return summary.figures == figures && summary.objective == day.settings.objective &&
         (summary.proved_by ? summary.lower_bound == value : summary.lower_bound <= value) &&
         summary.max_delay >= day.settings.max_delay &&
         (!summary.max_delay || WorstDelayToCome(day, runs) <= *summary.max_delay);
}

}  // namespace

std::optional<rail::Seconds> Now(const Day& day) {
  std::set<rail::Seconds> times;
  std::set<rail::Seconds> ends;
  for (const rail::Event& event : day.events) {
    const auto& disturbance = std::get<rail::Disturbance>(event.kind);
    if (event.time) times.insert(*event.time);
    ends.insert(day.timetable->trains[disturbance.train].movements[disturbance.movement].end);
  }
  if (!times.empty()) return *times.rbegin();
  if (!ends.empty()) return *ends.begin();
  return std::nullopt;
}

bool Past::IsKeptBy(const Runs& runs) const {
  if (!now) return true;
  for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
    const rail::ScheduledTrain& run = runs[train];
    for (int i = 0; i < std::ssize(run.times); ++i) {
      if (!Fixes(train, i)) {
        if (run.times[i] < *now) return false;
      } else if (run.times[i] != pushed[train].times[i] ||
                 (i < std::ssize(run.tracks) && run.tracks[i] != pushed[train].tracks[i])) {
        return false;
      }
    }
  }
  return true;
}

std::vector<Past> Pasts(const Day& day) {
  if (!day.published) return {Past{}};
  std::vector<Past> pasts;
  for (const Orders& orders : PossibleOrders(*day.timetable, *day.published)) {
    pasts.push_back({Signal(*day.timetable, day.events, orders, *day.published).value(), Now(day)});
  }
  return pasts;
}

rail::Figures Count(const Day& day, const Runs& runs) {
  const std::optional<rail::Seconds> now = day.settings.horizon ? Now(day) : std::nullopt;
  rail::Figures figures;
  for (std::size_t train = 0; train < runs.size(); ++train) {
    const auto& movements = day.timetable->trains[train].movements;
    rail::Seconds delay = 0;
    for (std::size_t i = 0; i < movements.size(); ++i) {
      if (now && movements[i].start >= *now + *day.settings.horizon) continue;
      delay = runs[train].times[i + 1] - movements[i].end;
      figures.total_delay += delay;
      figures.delayed_movements += delay > 0 ? 1 : 0;
    }
    figures.final_delay += delay;
    figures.delayed_trains += delay > 0 ? 1 : 0;
  }
  return figures;
}

std::int64_t ValueOf(const rail::Figures& figures, rail::Objective objective) {
  return std::array{figures.total_delay, figures.final_delay, figures.delayed_trains,
                    figures.delayed_movements}[static_cast<std::size_t>(objective)];
}

rail::Seconds WorstDelayToCome(const Day& day, const Runs& runs) {
  const std::optional<rail::Seconds> now = Now(day);
  rail::Seconds worst = 0;
  for (const Visit visit : AllVisits(*day.timetable)) {
    const rail::Seconds end = runs[visit.train].times[visit.movement + 1];
    if (now && end < *now) continue;
    worst = std::max(worst, end - day.timetable->trains[visit.train].movements[visit.movement].end);
  }
  return worst;
}

rail::Schedule Summarise(const Day& day, const Runs& runs) {
  rail::Schedule schedule;
  schedule.now = Now(day);
  for (const rail::ScheduledTrain& run : runs) {
    schedule.trains.push_back(std::make_shared<const rail::ScheduledTrain>(run));
  }
  schedule.summary.figures = Count(day, runs);
  schedule.timetable = day.timetable;
  schedule.summary.objective_value = ValueOf(schedule.summary.figures, day.settings.objective);
  schedule.summary.objective = day.settings.objective;
  if (day.settings.max_delay) {
    schedule.summary.max_delay = std::max(*day.settings.max_delay, WorstDelayToCome(day, runs));
  }
  return schedule;
}

std::set<int> BrokenRules(const Day& day, const rail::Schedule& schedule) {
  const Runs runs = RunsOf(schedule);
  std::set<int> broken = BrokenAlone(day, runs);
  if (!broken.empty()) return broken;
  if (!AreKeptApart(*day.timetable, runs)) broken.insert(5);
  if (std::ranges::none_of(Pasts(day), [&](const Past& past) { return past.IsKeptBy(runs); })) {
    broken.insert(6);
  }
  if (schedule.now != Now(day)) broken.insert(7);
  if (!IsTrue(schedule.summary, day, runs)) broken.insert(8);
  return broken;
}

}  // namespace meetpass::test
