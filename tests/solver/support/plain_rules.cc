#include "tests/solver/support/plain_rules.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <memory>

#include "tests/solver/support/plain_conditions.h"

namespace meetpass::test {
namespace {

using rail::Seconds;
using rail::TrainIndex;

bool HasItsShape(const Day& day, const Standing& standing, const Runs& runs, TrainIndex train) {
  const rail::ScheduledTrain& run = runs[train];
  const auto count = static_cast<int>(run.tracks.size());
  if (std::ssize(run.times) != (count == 0 ? 0 : count + 1)) return false;
  if (!run.stranded) return count == standing.Movements(train);
  const auto is_report = [](const rail::Event& event) {
    return event.as<rail::Position>() != nullptr;
  };
  return std::ranges::any_of(day.events, is_report) && count > 0 &&
         count <= standing.Movements(train) && standing.MayHaveHappened(runs, train, count - 1) &&
         !standing.HasHappened(runs, train, count);
}

void CheckAlone(const Standing& standing, const Runs& runs, Visit visit, std::set<int>& broken) {
  const auto [train, i] = visit;
  const rail::Movement& movement = standing.timetable->MovementOf(visit);
  const Seconds start = runs[train].times[i];
  const Seconds end = runs[train].times[i + 1];
  const auto is_too_early = [&](Seconds time, Seconds timetabled) {
    return time < timetabled && !(standing.HasReport(visit.train) && time <= standing.now);
  };
  if (is_too_early(start, movement.start) || is_too_early(end, movement.end)) {
    broken.insert(2);
  } else if (end < start ||
             (i >= standing.LastReportedMove(train) && end < standing.SoonestEnd(visit, start))) {
    broken.insert(3);
  }

  const rail::TrackIndex track = runs[train].tracks[i];
  const auto reported = standing.ReportedTrack(visit);
  if (track < 0 || track >= std::ssize(standing.timetable->SegmentOf(visit).tracks) ||
      (!reported && !standing.MayUse(visit, track))) {
    broken.insert(4);
  } else if (reported.value_or(track) != track) {
    broken.insert(9);
  }
  if (standing.ReportedTime(train, i).value_or(start) != start ||
      standing.ReportedTime(train, i + 1).value_or(end) != end) {
    broken.insert(9);
  }

  for (const auto& slow : standing.All<rail::SpeedRestriction>()) {
    if (slow.segment == movement.segment && end > slow.from && start < slow.until &&
        end - start < standing.SlowTime(visit, slow) &&
        !standing.MayHaveHappened(runs, train, i + 1)) {
      broken.insert(11);
    }
  }
}

bool AreKeptApart(const Standing& standing, const Runs& runs) {
  const auto follows = [&](Visit first, Visit second) {
    return Move::Start(second).In(runs) >=
           Move::End(first).In(runs) + standing.SafetyTime(first, second);
  };
  const auto started = [&](Visit visit) {
    return standing.MayHaveHappened(runs, visit.train, visit.movement);
  };
  const std::vector<Visit> visits = VisitsOf(runs);
  for (const Visit a : visits) {
    for (const Visit b : visits) {
      if (ShareATrack(standing, runs, a, b) && !follows(a, b) && !follows(b, a) &&
          !(standing.HasReport(a.train) && started(a) && started(b)) &&
          !(standing.HasReport(b.train) && started(a) && started(b))) {
        return false;
      }
    }
  }

  std::set<Seconds> instants;
  for (const rail::ScheduledTrain& run : runs) instants.insert(run.times.begin(), run.times.end());
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    for (const Seconds time : runs[train].times) {
      if (standing.HasReport(train) && time <= standing.now) instants.erase(time);
    }
  }
  return std::ranges::all_of(
      instants, [&](Seconds time) { return CanTakeTurns(*standing.timetable, runs, time); });
}

// A run for each of today's trains: empty for an extra one that is new, or revised.
Runs PublishedRuns(const Day& day, const Standing& standing) {
  Runs published = day.published.value_or(Runs{});
  published.resize(standing.timetable->trains.size());
  Day earlier = {.timetable = day.timetable, .events = day.events};
  earlier.events.resize(day.published_events);
  const auto then = Standing(earlier).timetable;
  for (std::size_t train = 0; train < then->trains.size(); ++train) {
    if (then->trains[train] != standing.timetable->trains[train]) {
      published[train] = {};
    }
  }
  return published;
}

// Rule 6 on a day that is not plain: no move is presumed sooner than it was published.
bool HasAPlausiblePast(const Day& day, const Standing& standing, const Runs& runs) {
  const Runs published = PublishedRuns(day, standing);
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    const rail::ScheduledTrain& was = published[train];
    const rail::ScheduledTrain& run = runs[train];
    for (int i = 0; i < std::ssize(run.times); ++i) {
      if (i <= standing.LastReportedMove(train) || run.times[i] >= standing.now) continue;
      if (i < std::ssize(was.times) && run.times[i] >= was.times[i]) continue;
      const auto ousts_it = [&](Visit other) {
        return standing.HasReport(other.train) &&
               ShareATrack(standing, runs, {train, i - 1}, other);
      };
      if (!standing.HasReport(train) || std::ranges::none_of(VisitsOf(runs), ousts_it)) {
        return false;
      }
    }
  }
  return true;
}

// An event has been taken back, or a closure or a restriction has come over half an hour late.
bool MayGoThroughTheDayAgain(const Day& day, const Standing& standing) {
  for (std::size_t i = day.published_events; i < day.events.size(); ++i) {
    const rail::Event& event = day.events[i];
    std::optional<Seconds> began;
    if (const auto* closure = event.as<rail::Closure>()) began = closure->from;
    if (const auto* restriction = event.as<rail::SpeedRestriction>()) began = restriction->from;
    if (!event.replaces.empty() || (began && *began + 30 * rail::kMinute < standing.now))
      return true;
  }
  return false;
}

bool KeepsThePast(const Day& day, const Standing& standing, const Runs& runs) {
  if (!day.published || MayGoThroughTheDayAgain(day, standing)) return true;
  if (!day.IsPlain()) return HasAPlausiblePast(day, standing, runs);
  return std::ranges::any_of(Pasts(day), [&](const Past& past) { return past.IsKeptBy(runs); });
}

rail::Figures AddUp(const Standing& standing, const rail::Settings& settings, const Runs& runs,
                    bool weighted) {
  rail::Figures figures;
  for (std::size_t train = 0; train < runs.size(); ++train) {
    const auto& movements = standing.timetable->trains[train].movements;
    const int weight = weighted ? standing.timetable->trains[train].weight : 1;
    Seconds delay = 0;
    for (std::size_t i = 0; i < runs[train].tracks.size(); ++i) {
      if (standing.now && settings.horizon &&
          movements[i].start >= *standing.now + *settings.horizon) {
        continue;
      }
      delay = std::max<Seconds>(0, runs[train].times[i + 1] - movements[i].end);
      figures.total_delay += weight * delay;
      figures.delayed_movements += delay > 0 ? weight : 0;
    }
    figures.final_delay += weight * delay;
    figures.delayed_trains += delay > 0 ? weight : 0;
  }
  return figures;
}

bool IsTrue(const rail::Summary& summary, const Day& day, const Standing& standing,
            const Runs& runs) {
  const std::int64_t value = ValueOf(Weigh(standing, day.settings, runs), day.settings.objective);
  return summary.figures == Count(day, runs) && summary.objective == day.settings.objective &&
         summary.objective_value == value &&
         (summary.proved_by ? summary.lower_bound == value : summary.lower_bound <= value) &&
         summary.max_delay >= day.settings.max_delay &&
         (!summary.max_delay || WorstDelayToCome(standing, runs) <= *summary.max_delay);
}

}  // namespace

bool Past::IsKeptBy(const Runs& others) const {
  if (!now) return true;
  for (TrainIndex train = 0; train < std::ssize(others); ++train) {
    const rail::ScheduledTrain& run = others[train];
    for (int i = 0; i < std::ssize(run.times); ++i) {
      if (!Fixes({train, i})) {
        if (run.times[i] < *now) return false;
      } else if (run.times[i] != runs[train].times[i] ||
                 (i < std::ssize(run.tracks) && run.tracks[i] != runs[train].tracks[i])) {
        return false;
      }
    }
  }
  return true;
}

Past PastIn(const Standing& standing, const Runs& runs) {
  Past past{runs, std::vector<int>(runs.size()), standing.now};
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    int& made = past.made[train];
    while (made < std::ssize(runs[train].times) && standing.HasHappened(runs, train, made)) ++made;
  }
  return past;
}

std::vector<Past> Pasts(const Day& day) {
  if (!day.published) return {Past{}};
  const Standing standing(day);
  std::vector<Past> pasts;
  for (const Orders& orders : PossibleOrders(standing, *day.published)) {
    pasts.push_back(PastIn(standing, Signal(standing, orders, *day.published).value()));
  }
  return pasts;
}

rail::Figures Count(const Day& day, const Runs& runs) {
  return AddUp(Standing(day), day.settings, runs, false);
}

rail::Figures Weigh(const Standing& standing, const rail::Settings& settings, const Runs& runs) {
  return AddUp(standing, settings, runs, true);
}

std::int64_t ValueOf(const rail::Figures& figures, rail::Objective objective) {
  return std::array{figures.total_delay, figures.final_delay, figures.delayed_trains,
                    figures.delayed_movements}[static_cast<std::size_t>(objective)];
}

Seconds WorstDelayToCome(const Standing& standing, const Runs& runs) {
  Seconds worst = 0;
  for (const Visit visit : VisitsOf(runs)) {
    if (standing.MayHaveHappened(runs, visit.train, visit.movement + 1)) continue;
    worst = std::max(worst, Move::End(visit).In(runs) - standing.timetable->MovementOf(visit).end);
  }
  return worst;
}

rail::Schedule Summarise(const Day& day, const Runs& runs) {
  const Standing standing(day);
  rail::Schedule schedule{.now = standing.now, .timetable = standing.timetable};
  for (const rail::ScheduledTrain& run : runs) {
    schedule.trains.push_back(std::make_shared<const rail::ScheduledTrain>(run));
  }
  rail::Summary& summary = schedule.summary;
  summary.figures = Count(day, runs);
  summary.objective = day.settings.objective;
  summary.objective_value = ValueOf(Weigh(standing, day.settings, runs), summary.objective);
  if (day.settings.max_delay) {
    summary.max_delay = std::max(*day.settings.max_delay, WorstDelayToCome(standing, runs));
  }
  return schedule;
}

std::set<int> BrokenRules(const Day& day, const rail::Schedule& schedule) {
  const Standing standing(day);
  const Runs runs = RunsOf(schedule);
  if (runs.size() != standing.timetable->trains.size()) return {1};
  std::set<int> broken;
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    if (!HasItsShape(day, standing, runs, train)) {
      broken.insert(1);
      continue;
    }
    for (int i = 0; i < std::ssize(runs[train].tracks); ++i) {
      CheckAlone(standing, runs, {train, i}, broken);
    }
  }
  if (!broken.empty()) return broken;

  broken = BrokenConditions(standing, runs, schedule.alerts, PublishedRuns(day, standing),
                            day.settings.commitment_window);
  if (!schedule.timetable || schedule.timetable->trains != standing.timetable->trains) {
    broken.insert(1);
  }
  if (!AreKeptApart(standing, runs)) broken.insert(5);
  if (!KeepsThePast(day, standing, runs)) broken.insert(6);
  if (schedule.now != standing.now) broken.insert(7);
  if (!IsTrue(schedule.summary, day, standing, runs)) broken.insert(8);
  return broken;
}

}  // namespace meetpass::test
