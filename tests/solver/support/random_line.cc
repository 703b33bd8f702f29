#include "tests/solver/support/random_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

namespace meetpass::test {
namespace {

int FromEnvironment(const char* name, int otherwise) {
  const char* value = std::getenv(name);
  return value == nullptr ? otherwise : std::stoi(value);
}

}  // namespace

std::vector<int> Seeds(int count) {
  count = FromEnvironment("MEETPASS_SEEDS", count);
  if (count < 1) throw std::invalid_argument("MEETPASS_SEEDS must be at least 1");
  std::vector<int> seeds(count);
  std::iota(seeds.begin(), seeds.end(), FromEnvironment("MEETPASS_FIRST_SEED", 0));
  return seeds;
}

RandomLine::RandomLine(int seed, LineSize size)
    : random_(seed), rich_(size.rich), spread_(size.spread) {
  tick_ = OneIn(2) ? 1 : rail::kMinute;
  odd_seconds_ = OneIn(4);
  zero_lengths_ = OneIn(2);
  one_way_tracks_ = OneIn(3);
  open_tracks_ = OneIn(3);
  timed_events_ = OneIn(2);

  auto timetable = std::make_shared<rail::Timetable>();
  timetable->territory = fmt::format("seed-{}", seed);
  if (!OneIn(3)) timetable->safety = {.meeting = Ticks(0, 3), .following = Ticks(0, 3)};
  const int segment_count = Between(2, size.most_segments);
  const int first_station = Between(0, 1);
  for (int i = 0; i < segment_count; ++i) {
    timetable->segments.push_back(NextSegment(i, i % 2 == first_station));
  }
  const int train_count = Between(std::max(2, size.most_trains / 2), size.most_trains);
  for (int i = 0; i < train_count; ++i) {
    timetable->trains.push_back(NextTrain(*timetable, i, train_count * spread_));
  }
  if (rich_) {
    for (rail::Segment& segment : timetable->segments) {
      if (OneIn(4)) segment.safety = {.meeting = Ticks(0, 3), .following = Ticks(0, 3)};
    }
    for (rail::Train& train : timetable->trains) Enrich(*timetable, train);
    while (OneIn(2)) {
      const rail::TrainIndex from = AnyIndex(timetable->trains);
      Link(*timetable, from, (from + Between(1, train_count - 1)) % train_count);
    }
  }
  if (size.imported) AddWhatImportsWrite(*timetable);
  timetable_ = std::move(timetable);
}

void RandomLine::AddWhatImportsWrite(rail::Timetable& timetable) {
  if (!OneIn(8)) timetable.reporting = {OneIn(4) ? 0 : tick_, Ticks(0, 2), Ticks(0, 10)};
  timetable.reordering_threshold = Ticks(0, 3);
  for (rail::Segment& segment : timetable.segments) {
    segment.tracks_assumed = !OneIn(3);
    segment.reports = static_cast<rail::ReportedMoves>(Between(0, 4));
  }
  const bool learned = OneIn(2);
  for (rail::Train& train : timetable.trains) {
    for (rail::Movement& movement : train.movements) {
      movement.may_end_early = OneIn(2);
      if (!learned) continue;
      movement.usual_delay = Ticks(movement.may_end_early ? -2 : 0, 2);
      if (OneIn(4)) movement.slack = -Ticks(0, 2);
    }
  }
}

rail::Event RandomLine::NextEvent() {
  rail::Disturbance disturbance;
  disturbance.train = Between(0, static_cast<int>(timetable_->trains.size()) - 1);
  const auto& movements = timetable_->trains[disturbance.train].movements;
  disturbance.movement = Between(0, static_cast<int>(movements.size()) - 1);
  const rail::Seconds end = movements[disturbance.movement].end;
  if (OneIn(4)) {
    disturbance.until = end + Ticks(-2, 15);
  } else {
    disturbance.duration = Ticks(1, 10);
  }
  rail::Event event{.time = {}, .kind = disturbance};
  if (timed_events_ && !OneIn(4)) event.time = end + Ticks(-10, 15);
  return event;
}

rail::Settings RandomLine::NextSettings() {
  rail::Settings settings;
  settings.objective = static_cast<rail::Objective>(Between(0, 3));
  if (OneIn(3)) settings.horizon = Ticks(1, 15);
  if (OneIn(3)) settings.max_delay = Ticks(1, 15);
  return settings;
}

rail::Train RandomLine::NextExtraTrain(int index, rail::Seconds time) {
  rail::Train train =
      NextTrain(*timetable_, index + static_cast<int>(timetable_->trains.size()), 1);
  if (rich_) Enrich(*timetable_, train);
  for (rail::Movement& movement : train.movements) {
    movement.start += time - 8 * rail::kHour;
    movement.end += time - 8 * rail::kHour;
  }
  train.extra = true;
  return train;
}

int RandomLine::Between(int least, int most) {
  return least + static_cast<int>(random_() % (most - least + 1));
}

rail::Seconds RandomLine::Ticks(int least, int most) {
  const rail::Seconds whole = Between(least, most) * tick_;
  return odd_seconds_ && whole > 0 ? whole + Between(0, static_cast<int>(tick_) - 1) : whole;
}

rail::Segment RandomLine::NextSegment(int index, bool is_station) {
  rail::Segment segment;
  segment.id = fmt::format("{}{}", is_station ? 'S' : 'c', index);
  int tracks = OneIn(4) ? 2 : 1;
  if (is_station) {
    tracks = OneIn(3) ? 1 + 2 * Between(0, 1) : 2;
  } else {
    segment.kind = rail::SegmentKind::kConnection;
  }
  for (int i = 0; i < tracks; ++i) segment.tracks.push_back({.id = std::to_string(i + 1)});
  // At most one track is closed to each direction, so every train keeps one that admits it.
  if (one_way_tracks_ && tracks > 1) {
    const int even = Between(0, tracks - 1);
    if (OneIn(2)) segment.tracks[even].direction = rail::Direction::kEven;
    if (OneIn(2)) segment.tracks[(even + 1) % tracks].direction = rail::Direction::kOdd;
  }
  return segment;
}

rail::Train RandomLine::NextTrain(const rail::Timetable& timetable, int index, int train_count) {
  const bool is_even = OneIn(2);
  rail::Train train{.id = std::to_string(2 * index + (is_even ? 2 : 1)),
                    .direction = is_even ? rail::Direction::kEven : rail::Direction::kOdd,
                    .movements = {}};
  const int segment_count = static_cast<int>(timetable.segments.size());
  const bool runs_short = OneIn(4);
  const int first = runs_short ? Between(0, segment_count - 1) : 0;
  const int last = runs_short ? Between(first, segment_count - 1) : segment_count - 1;

  rail::Seconds time = 8 * rail::kHour + Ticks(0, 3 * train_count);
  for (int i = first; i <= last; ++i) {
    rail::Movement movement{.segment = is_even ? segment_count - 1 - i : i, .start = time};
    const rail::Segment& segment = timetable.segments[movement.segment];
    const bool is_station = segment.kind == rail::SegmentKind::kStation;
    const bool is_instant = zero_lengths_ && (is_station ? !OneIn(3) : OneIn(6));
    if (!is_instant) time += Ticks(1, is_station ? 2 : 4);
    movement.end = time;
    if (!open_tracks_ || OneIn(3)) {
      do {
        movement.track = Between(0, static_cast<int>(segment.tracks.size()) - 1);
      } while (!segment.tracks[movement.track].Admits(train.direction));
    }
    train.movements.push_back(movement);
  }
  return train;
}

void RandomLine::Enrich(const rail::Timetable& timetable, rail::Train& train) {
  if (OneIn(3)) train.weight = Between(2, 5);
  auto& movements = train.movements;
  if (movements.size() > 1 && OneIn(5)) {  // It turns back, and retraces some of its way.
    movements.resize(Between(2, std::min(3, static_cast<int>(movements.size()))));
    const int turn = static_cast<int>(movements.size()) - 1;
    for (int i = turn - 1, stop = Between(0, i); i >= stop; --i) {
      const rail::Seconds start = movements.back().end;
      movements.push_back({.segment = movements[i].segment,
                           .start = start,
                           .end = start + movements[i].length(),
                           .reversed = true});
    }
  }
  for (int i = 0; i < std::ssize(movements); ++i) {
    rail::Movement& movement = movements[i];
    if (OneIn(4)) movement.slack = std::min(movement.length(), Ticks(1, 2));
    if (!OneIn(5)) continue;
    const auto& tracks = timetable.segments[movement.segment].tracks;
    rail::TrackIndex kept = movement.track;
    while (kept == rail::kAnyTrack || !tracks[kept].Admits(train.DirectionIn(i))) {
      kept = AnyIndex(tracks);
    }
    movement.allowed = rail::TrackSet{1} << kept | rail::TrackSet{1} << AnyIndex(tracks);
  }
}

// By a turnaround where their times allow it, or else by a connection where they share a segment.
void RandomLine::Link(rail::Timetable& timetable, rail::TrainIndex from, rail::TrainIndex to) {
  const auto& arriving = timetable.trains[from].movements;
  const auto& leaving = timetable.trains[to].movements;
  const bool is_taken = std::ranges::any_of(
      timetable.turnarounds,
      [&](const rail::Turnaround& turn) { return turn.from == from || turn.to == to; });
  if (!is_taken && leaving.front().start > arriving.front().start &&
      leaving.front().start >= arriving.back().end) {
    timetable.turnarounds.push_back({from, to, Ticks(0, 4)});
    return;
  }
  const int i = AnyIndex(arriving);
  const auto shared = std::ranges::find(leaving, arriving[i].segment, &rail::Movement::segment);
  if (shared == leaving.end()) return;
  timetable.connections.push_back({.from = {from, i},
                                   .to = {to, static_cast<int>(shared - leaving.begin())},
                                   .transfer = Ticks(0, 2),
                                   .longest_wait = Ticks(0, 12)});
}

}  // namespace meetpass::test
