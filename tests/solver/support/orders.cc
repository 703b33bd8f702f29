#include "tests/solver/support/orders.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace meetpass::test {
namespace {

using rail::TrainIndex;

// Makes a train's next move, unless one that it waits for has yet to be made.
bool Make(const Standing& standing, const Orders& orders, const Restraints& restraints,
          const std::vector<int>& made, Move move, Runs& runs) {
  rail::ScheduledTrain& run = runs[move.train];
  rail::Seconds& time = run.times[move.index];
  const auto await = [&](Move first, rail::Seconds lag) {
    time = std::max(time, first.In(runs) + lag);
    return first.index < made[first.train];
  };
  if (move.index > 0) {
    const Visit left{move.train, move.index - 1};
    time = std::max(time, standing.SoonestEnd(left, Move::Start(left).In(runs)));
    if (restraints.slow.contains(left)) await(Move::Start(left), restraints.slow.at(left));
  }
  for (const Wait& wait : restraints.waits) {
    if (wait.second == move && !await(wait.first, wait.lag)) return false;
  }
  if (move.index == std::ssize(run.tracks)) return true;

  const Visit visit{move.train, move.index};
  const auto& tracks = orders[standing.timetable->MovementOf(visit).segment];
  for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
    const auto place = std::ranges::find(tracks[track], visit);
    if (place == tracks[track].end()) continue;
    run.tracks[visit.movement] = track;
    for (auto ahead = tracks[track].begin(); ahead != place; ++ahead) {
      const bool is_itself = ahead->train == visit.train;
      if (!await(Move::End(*ahead), is_itself ? 0 : standing.SafetyTime(*ahead, visit))) {
        return false;
      }
    }
  }
  return true;
}

// `next` has each train's next move, and nothing for one that does not move at `time`.
bool CanFinish(const rail::Timetable& timetable, const Runs& runs, rail::Seconds time,
               const std::map<TrainIndex, int>& next) {
  const auto track_after = [&](TrainIndex train, int move) {
    std::optional<std::pair<rail::SegmentIndex, rail::TrackIndex>> track;
    if (move >= 0 && move < std::ssize(runs[train].tracks)) {
      track.emplace(timetable.MovementOf({train, move}).segment, runs[train].tracks[move]);
    }
    return track;
  };
  bool finished = true;
  for (const auto& [train, move] : next) {
    if (move == std::ssize(runs[train].times) || runs[train].times[move] > time) continue;
    finished = false;
    const auto wanted = track_after(train, move);
    const auto holds_it = [&](const auto& other) {
      return wanted == track_after(other.first, other.second - 1);
    };
    if (wanted && std::ranges::any_of(next, holds_it)) continue;
    std::map<TrainIndex, int> further = next;
    ++further[train];
    if (CanFinish(timetable, runs, time, further)) return true;
  }
  return finished;
}

}  // namespace

Orders EmptyOrders(const rail::Timetable& timetable) {
  Orders orders;
  for (const rail::Segment& segment : timetable.segments)
    orders.emplace_back(segment.tracks.size());
  return orders;
}

bool ShareATrack(const Standing& standing, const Runs& runs, Visit a, Visit b) {
  return a.train != b.train &&
         standing.timetable->MovementOf(a).segment == standing.timetable->MovementOf(b).segment &&
         runs[a.train].tracks[a.movement] == runs[b.train].tracks[b.movement];
}

std::vector<Visit> PinnedBy(const rail::Event& event) {
  if (const auto* pin = event.as<rail::OrderPin>()) return {pin->first, pin->second};
  if (const auto* pin = event.as<rail::MeetPin>()) return {pin->one, pin->other};
  if (const auto* pin = event.as<rail::TrackPin>()) return {pin->visit, pin->visit};
  return {};
}

std::vector<Wait> WaitsOf(const rail::Event& pin) {
  if (const auto* order = pin.as<rail::OrderPin>()) {
    return {{Move::End(order->first), Move::Start(order->second)}};
  }
  if (const auto* meet = pin.as<rail::MeetPin>()) {
    return {{Move::Start(meet->one), Move::End(meet->other)},
            {Move::Start(meet->other), Move::End(meet->one)}};
  }
  return {};
}

std::optional<Runs> Signal(const Standing& standing, const Orders& orders, Runs floor,
                           const Restraints& restraints) {
  Runs runs = std::move(floor);
  std::vector<int> made = restraints.made;
  made.resize(runs.size());
  for (bool moved = true; moved;) {
    moved = false;
    for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
      for (int& i = made[train]; i < std::ssize(runs[train].times); ++i, moved = true) {
        if (!Make(standing, orders, restraints, made, {train, i}, runs)) break;
      }
    }
  }
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    if (made[train] < std::ssize(runs[train].times)) return std::nullopt;
  }
  return runs;
}

bool CanTakeTurns(const rail::Timetable& timetable, const Runs& runs, rail::Seconds time) {
  std::map<TrainIndex, int> next;
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    const auto& times = runs[train].times;
    const auto first = std::ranges::find(times, time);
    if (first != times.end()) next[train] = static_cast<int>(first - times.begin());
  }
  return CanFinish(timetable, runs, time, next);
}

std::vector<Orders> PossibleOrders(const Standing& standing, const Runs& runs) {
  const rail::Timetable& timetable = *standing.timetable;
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
    if (Signal(standing, orders, runs)) possible.push_back(orders);
  } while (std::ranges::any_of(  // Counts through the permutations like an odometer.
      ties, [](std::span<Visit> tie) { return std::next_permutation(tie.begin(), tie.end()); }));
  return possible;
}

}  // namespace meetpass::test
