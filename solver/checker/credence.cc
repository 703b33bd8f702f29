#include "solver/checker/credence.h"

#include <algorithm>
#include <map>
#include <set>

namespace meetpass::checker {
namespace {

using rail::Event;
using rail::Seconds;

const rail::Position& PositionOf(const Event* event) { return *event->as<rail::Position>(); }

// By move, the timetabled time that the train has spent between stations.
std::vector<Seconds> TimeRun(const rail::Timetable& timetable, const rail::Train& train) {
  std::vector<Seconds> run = {0};
  for (const rail::Movement& movement : train.movements) {
    const bool counts = train.diversions.empty() &&
                        timetable.segments[movement.segment].kind == rail::SegmentKind::kConnection;
    run.push_back(run.back() + (counts ? movement.length() : 0));
  }
  return run;
}

}  // namespace

std::vector<const Event*> FindIncredibleReports(const rail::Timetable& timetable,
                                                const rail::Train& train,
                                                std::span<const Event* const> events,
                                                std::span<const Event* const> doubtful) {
  const Seconds most_early = timetable.reporting->most_early;
  const bool is_bound = most_early > 0 && std::ranges::count(train.movements, false,
                                                             &rail::Movement::may_end_early) > 0;
  std::vector<const Event*> incredible;
  std::vector<const Event*> rivals;
  for (const Event* event : events) {
    const auto* position = event->as<rail::Position>();
    if (position == nullptr) continue;
    const rail::Movement& movement = train.MovementAt(position->visit.movement);
    if (is_bound && (position->left ? movement.end : movement.start) - *event->time > most_early) {
      incredible.push_back(event);
    } else if (train.IsOnRoute(position->visit.movement)) {
      rivals.push_back(event);
    }
  }
  const std::vector<Seconds> run = TimeRun(timetable, train);
  const auto comes_too_soon = [&](const Event* later, const Event* earlier) {
    const int from = PositionOf(earlier).move();
    const int to = PositionOf(later).move();
    const Seconds took = *later->time - *earlier->time;
    return from < to && (took < 0 || took + 5 * rail::kMinute < (run[to] - run[from]) / 2);
  };
  // By place among the rivals, the places of those that it contradicts.
  std::map<size_t, std::set<size_t>> against;
  for (size_t one = 0; one < rivals.size(); ++one) {
    if (std::ranges::count(doubtful, rivals[one]) == 0) continue;
    for (size_t other = 0; other < rivals.size(); ++other) {
      if (comes_too_soon(rivals[one], rivals[other]) ||
          comes_too_soon(rivals[other], rivals[one])) {
        against[one].insert(other);
        against[other].insert(one);
      }
    }
  }
  while (!against.empty()) {
    const auto worst = std::ranges::max_element(
        against, {}, [](const auto& entry) { return std::pair(entry.second.size(), entry.first); });
    if (worst->second.empty()) break;
    incredible.push_back(rivals[worst->first]);
    for (const size_t other : worst->second) against[other].erase(worst->first);
    against.erase(worst);
  }
  return incredible;
}

}  // namespace meetpass::checker
