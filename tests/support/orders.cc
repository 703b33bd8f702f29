#include "tests/support/orders.h"

#include <algorithm>
#include <iterator>
#include <utility>
#include <variant>

namespace meetpass::test {
namespace {

// Takes the train into a movement, unless one that is ahead of it has yet to make way.
bool Enter(const rail::Timetable& timetable, const Orders& orders, const std::vector<int>& made,
           Visit visit, Runs& runs) {
  const auto& tracks = orders[timetable.trains[visit.train].movements[visit.movement].segment];
  rail::Seconds& start = runs[visit.train].times[visit.movement];
  for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
    const auto place = std::ranges::find(tracks[track], visit);
    if (place == tracks[track].end()) continue;
    runs[visit.train].tracks[visit.movement] = track;
    for (auto ahead = tracks[track].begin(); ahead != place; ++ahead) {
      if (made[ahead->train] <= ahead->movement + 1) return false;
      start = std::max(start, runs[ahead->train].times[ahead->movement + 1] +
                                  SafetyTime(timetable, *ahead, visit));
    }
  }
  return true;
}

}  // namespace

Runs RunsOf(const rail::Schedule& schedule) {
  Runs runs;
  for (const auto& train : schedule.trains) runs.push_back(*train);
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

Orders EmptyOrders(const rail::Timetable& timetable) {
  Orders orders;
  for (const rail::Segment& segment : timetable.segments)
    orders.emplace_back(segment.tracks.size());
  return orders;
}

rail::Seconds SoonestEnd(const rail::Timetable& timetable, std::span<const rail::Event> events,
                         Visit visit, rail::Seconds start) {
  const rail::Movement& movement = timetable.trains[visit.train].movements[visit.movement];
  rail::Seconds end = start + movement.end - movement.start;
  rail::Seconds until = 0;
  for (const rail::Event& event : events) {
    const auto& disturbance = std::get<rail::Disturbance>(event.kind);
    if (disturbance.train != visit.train || disturbance.movement != visit.movement) continue;
    end += disturbance.duration;
    until = std::max(until, disturbance.until);
  }
  return std::max(end, until);
}

rail::Seconds SafetyTime(const rail::Timetable& timetable, Visit first, Visit second) {
  const bool opposed =
      timetable.trains[first.train].direction != timetable.trains[second.train].direction;
  return opposed ? timetable.safety.meeting : timetable.safety.following;
}

std::optional<Runs> Signal(const rail::Timetable& timetable, std::span<const rail::Event> events,
                           const Orders& orders, Runs floor) {
  Runs runs = std::move(floor);
  std::vector<int> made(runs.size());  // How many of each train's times are settled.
  for (bool moved = true; moved;) {
    moved = false;
    for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
      std::vector<rail::Seconds>& times = runs[train].times;
      for (int& i = made[train]; i < std::ssize(times); ++i, moved = true) {
        if (i + 1 == std::ssize(times)) continue;
        if (!Enter(timetable, orders, made, {train, i}, runs)) break;
        times[i + 1] = std::max(times[i + 1], SoonestEnd(timetable, events, {train, i}, times[i]));
      }
    }
  }
  for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
    if (made[train] < std::ssize(runs[train].times)) return std::nullopt;
  }
  return runs;
}

std::vector<Orders> PossibleOrders(const rail::Timetable& timetable, const Runs& runs) {
  Orders orders = EmptyOrders(timetable);
  for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
    for (rail::MovementIndex i = 0; i < std::ssize(runs[train].tracks); ++i) {
      orders[timetable.trains[train].movements[i].segment][runs[train].tracks[i]].push_back(
          {train, i});
    }
  }
  const auto span_of = [&](Visit visit) {
    const auto& times = runs[visit.train].times;
    return std::pair(times[visit.movement], times[visit.movement + 1]);
  };
  std::vector<std::span<Visit>> ties;
  for (auto& tracks : orders) {
    for (std::vector<Visit>& visits : tracks) {
      std::ranges::stable_sort(visits, {}, span_of);
      for (auto tie = visits.begin(); tie != visits.end(); tie += std::ssize(ties.back())) {
        ties.emplace_back(tie, std::ranges::upper_bound(visits, span_of(*tie), {}, span_of));
      }
    }
  }

  std::vector<Orders> possible;
  do {
    if (Signal(timetable, {}, orders, runs)) possible.push_back(orders);
  } while (std::ranges::any_of(  // Counts through the permutations like an odometer.
      ties, [](std::span<Visit> tie) { return std::next_permutation(tie.begin(), tie.end()); }));
  return possible;
}

}  // namespace meetpass::test
