#include "solver/rail/reports.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace meetpass::rail {
namespace {

// No train covers a stretch in less than half its running time, less this much for wrong clocks.
constexpr Seconds kClockError = 5 * kMinute;
// Of a deviation within the rounding, one part in this many is gone by the next move.
constexpr int kFading = 10;

bool IsTooEarly(const Timetable& timetable, const Event& event) {
  const Position& position = *event.as<Position>();
  const Movement& movement = timetable.MovementOf(position.visit);
  const Seconds limit = timetable.reporting->most_early;
  return limit > 0 && *event.time + limit < (position.left ? movement.end : movement.start) &&
         !std::ranges::all_of(timetable.trains[position.visit.train].movements,
                              &Movement::may_end_early);
}

bool Contradict(const Timetable& timetable, const Event* one, const Event* other) {
  if (!MayBeSetAside(timetable, *one->as<Position>(), *other->as<Position>())) return false;
  if (one->as<Position>()->move() > other->as<Position>()->move()) std::swap(one, other);
  const Position& from = *one->as<Position>();
  const int to = other->as<Position>()->move();
  if (from.move() == to) return false;
  Seconds running = 0;
  for (Visit visit = {from.visit.train, from.move()}; visit.movement < to; ++visit.movement) {
    if (timetable.SegmentOf(visit).kind == SegmentKind::kConnection)
      running += timetable.MovementOf(visit).length();
  }
  // A diversion may be a short cut.
  if (!timetable.trains[from.visit.train].diversions.empty()) running = 0;
  return *other->time - *one->time < std::max<Seconds>(running / 2 - kClockError, 0);
}

// To the nearest multiple of `step` from `origin`.
Seconds Round(Seconds time, Seconds origin, Seconds step) {
  const Seconds shifted = time - origin + step / 2;
  return origin + shifted - (shifted % step + step) % step;
}

// How far from its usual end a movement ends, if it starts this far from its usual start and the
// train does not hurry. A late train runs at its usual pace only within the rounding.
Seconds CarriedDeviation(const Segment& segment, const Movement& movement, Seconds deviation,
                         Seconds rounding) {
  const Seconds small = std::clamp(deviation, -rounding, rounding);
  if (movement.may_end_early) return std::min(deviation, rounding) - small / kFading;
  const bool long_stop = segment.kind == SegmentKind::kStation && movement.length() >= 2 * rounding;
  return long_stop ? 0 : std::max(small - small / kFading, -movement.usual_delay);
}

}  // namespace

bool MayBeSetAside(const Timetable& timetable, const Position& one, const Position& other) {
  const Train& train = timetable.trains[one.visit.train];
  return timetable.reporting && train.IsOnRoute(one.visit.movement) &&
         train.IsOnRoute(other.visit.movement);
}

std::vector<TrainNews::SetAside> SetAsideReports(const Timetable& timetable,
                                                 std::span<const Event* const> events,
                                                 std::span<const Event* const> suspects) {
  std::vector<TrainNews::SetAside> set_aside;
  std::vector<const Event*> reports;
  std::vector<bool> suspected;
  for (const Event* event : events) {
    if (!event->as<Position>()) continue;
    const bool suspect = std::ranges::count(suspects, event) > 0;
    if (suspect && IsTooEarly(timetable, *event)) {
      set_aside.push_back({event});
    } else {
      reports.push_back(event);
      suspected.push_back(suspect);
    }
  }
  std::vector<std::pair<size_t, size_t>> clashes;
  for (size_t i = 0; i < reports.size(); ++i) {
    for (size_t j = 0; suspected[i] && j < reports.size(); ++j) {
      if ((!suspected[j] || j < i) && Contradict(timetable, reports[i], reports[j]))
        clashes.emplace_back(i, j);
    }
  }
  while (!clashes.empty()) {
    std::vector<int> counts(reports.size());
    for (const auto& [one, other] : clashes) {
      ++counts[one];
      ++counts[other];
    }
    const size_t worst = counts.rend() - std::max_element(counts.rbegin(), counts.rend()) - 1;
    const auto involves_worst = [&](std::pair<size_t, size_t> clash) {
      return clash.first == worst || clash.second == worst;
    };
    const auto [one, other] = *std::ranges::find_if(clashes, involves_worst);
    set_aside.push_back({reports[worst], reports[one == worst ? other : one]});
    std::erase_if(clashes, involves_worst);
  }
  return set_aside;
}

std::vector<TrainNews::Pace> PacesOf(const Timetable& timetable, TrainIndex train,
                                     const TrainNews& news) {
  if (news.moves_known == 0) return {};
  const std::vector<Movement>& movements = timetable.trains[train].movements;
  const int last = news.moves_known - 1;
  const Seconds rounding = timetable.reporting.value_or(Reporting{}).rounding;
  // A forecast is no more precise than the reports on which it rests.
  const bool rounded = rounding > 0 && news.hindrances.empty() &&
                       std::ranges::all_of(news.reports, [&](const TrainNews::Report& report) {
                         return report.event == nullptr || *report.event->time % rounding == 0;
                       });
  const Seconds step = rounded ? rounding : 1;
  // When the movement at hand starts: as it will be published, and before rounding.
  Seconds start = *news.reported(last);
  Seconds exact = start;
  const Seconds timetabled = last > 0 ? movements[last - 1].end : movements.front().start;
  if (std::abs(start - timetabled) < step) exact = timetabled;
  Seconds usual = last > 0 ? movements[last - 1].usual_end() : timetabled;
  std::vector<TrainNews::Pace> paces;
  for (const Movement& movement : std::span(movements).subspan(last)) {
    const Segment& segment = timetable.segments[movement.segment];
    const Seconds least = movement.length() - movement.slack;
    const Seconds earliest =
        movement.usual_end() + CarriedDeviation(segment, movement, exact - usual, rounding);
    const TrainNews::Pace pace = {
        Round(earliest, movement.end, step),
        std::max(Round(exact + least, movement.end, step) - start,
                 segment.kind == SegmentKind::kConnection ? least / 2 : 0)};
    paces.push_back(pace);
    start = std::max(pace.earliest_end, start + pace.least_duration);
    exact = std::max(earliest, exact + least);
    usual = movement.usual_end();
  }
  return paces;
}

ReportingPoint ReportingPointOf(const Timetable& timetable, TrainIndex train, int move) {
  const bool departure = timetable.SegmentOf({train, move - 1}).kind == SegmentKind::kStation;
  const MovementIndex index = departure ? move - 1 : move;
  const std::vector<Movement>& movements = timetable.trains[train].movements;
  const Movement& movement = movements[index];
  return {movement.segment, departure,
          movement.may_end_early && movement.length() == 0 && index > 0 &&
              index + 1 < std::ssize(movements)};
}

}  // namespace meetpass::rail
