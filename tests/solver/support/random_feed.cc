#include "tests/solver/support/random_feed.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>
#include <variant>

#include "solver/rail/input_error.h"

namespace meetpass::test {
namespace {

using rail::Event;
using rail::Seconds;

constexpr int kMostExtraTrains = 2;

}  // namespace

RandomFeed::RandomFeed(RandomLine& line, bool with_reports)
    : line_(line),
      kinds_{Kind::kDisturbance},
      timed_(!line.OneIn(3)),
      clock_(8 * rail::kHour + line.Ticks(-3, 6)) {
  for (const Kind kind :
       {Kind::kClosure, Kind::kRestriction, Kind::kCancellation, Kind::kExtraTrain, Kind::kHold,
        Kind::kPin, Kind::kRevision, Kind::kWithdrawal}) {
    kinds_.insert(kinds_.end(), line.Between(0, 2), kind);
  }
  if (!with_reports) return;
  kinds_.insert(kinds_.end(), line.Between(0, 16), Kind::kTrueReport);
  if (!line.OneIn(3)) kinds_.insert(kinds_.end(), line.Between(1, 8), Kind::kWildReport);
}

template <typename Maker>
Event RandomFeed::FirstAccepted(const rail::Situation& situation, const Maker& make) {
  while (true) {
    std::optional<Event> event = make();
    if (!event) continue;
    try {
      situation.Check(*event);
    } catch (const rail::InputError&) {
      continue;
    }
    event->id = fmt::format("e{}", ++ids_);
    return *std::move(event);
  }
}

Event RandomFeed::NextEvent(const rail::Situation& situation, const Runs& published) {
  if (line_.OneIn(2)) NextWall();
  Event event = FirstAccepted(
      situation, [&] { return Draw(kinds_[line_.AnyIndex(kinds_)], situation, published); });
  if (!event.time && timed_ && !line_.OneIn(4)) event.time = clock_;
  sent_.push_back(event);
  return event;
}

Event RandomFeed::NextPin(const rail::Situation& situation) {
  return FirstAccepted(situation, [&] { return Pin(*situation.timetable()); });
}

Seconds RandomFeed::NextWall() { return clock_ += line_.Ticks(0, 3); }

rail::Settings RandomFeed::NextSettings() {
  rail::Settings settings = line_.NextSettings();
  if (line_.OneIn(3)) settings.commitment_window = line_.Ticks(1, 10);
  if (line_.OneIn(4)) settings.minimum_gain = line_.Ticks(1, 10);
  if (line_.OneIn(4)) {
    settings.buffer = line_.Ticks(1, 3);
    settings.buffer_allowance = line_.Between(0, 100);
  }
  if (line_.OneIn(6)) settings.cancel_threshold = line_.Ticks(1, 15);
  settings.report_grace = line_.Ticks(0, 3);
  return settings;
}

std::optional<Event> RandomFeed::Draw(Kind kind, const rail::Situation& situation,
                                      const Runs& published) {
  const rail::Timetable& timetable = *situation.timetable();
  const Visit visit = AnyVisit(timetable);
  const rail::Movement& movement = timetable.MovementOf(visit);
  const Seconds from = (line_.OneIn(2) ? clock_ : movement.start) + line_.Ticks(-3, 5);
  const Seconds until = from + line_.Ticks(1, 12);
  const bool heads = line_.OneIn(2);
  const Seconds amount = line_.Ticks(1, 8);
  switch (kind) {
    case Kind::kDisturbance:
      return Event{.kind = rail::Disturbance{visit.train, visit.movement, heads ? amount : 0,
                                             heads ? 0 : until}};
    case Kind::kTrueReport:
      return TrueReport(situation, published);
    case Kind::kWildReport:
      return Event{.time = clock_ - (heads ? 0 : line_.Ticks(0, 5)),
                   .kind = rail::Position{visit, line_.OneIn(4),
                                          AnyTrackOrNone(timetable.SegmentOf(visit))}};
    case Kind::kClosure:
      return Event{.kind = rail::Closure{movement.segment,
                                         AnyTrackOrNone(timetable.SegmentOf(visit)), from, until}};
    case Kind::kRestriction:
      return Event{.kind = rail::SpeedRestriction{movement.segment, from, until, heads ? amount : 0,
                                                  heads ? 0 : amount}};
    case Kind::kCancellation:
      return Event{.kind = rail::Cancellation{visit.train, visit.movement}};
    case Kind::kExtraTrain:
      if (extra_trains_ == kMostExtraTrains) return std::nullopt;
      return Event{.kind = rail::ExtraTrain{line_.NextExtraTrain(extra_trains_++, from)}};
    case Kind::kHold:
      return Event{.kind = rail::Hold{visit, until}};
    case Kind::kPin:
      return Pin(timetable);
    case Kind::kRevision:
      return Revision(situation, published);
    case Kind::kWithdrawal:
      break;
  }
  if (sent_.empty()) return std::nullopt;
  return Event{.kind = rail::Withdrawal{}, .replaces = sent_[line_.AnyIndex(sent_)].id};
}

// The next move of some train, most often the one that is due first, and about when it is due.
std::optional<Event> RandomFeed::TrueReport(const rail::Situation& situation,
                                            const Runs& published) {
  std::vector<std::pair<Seconds, Visit>> due;
  for (rail::TrainIndex train = 0; train < std::ssize(published); ++train) {
    const int move = situation.news(train).moves_known + (line_.OneIn(8) ? 1 : 0);
    const auto count = std::min(published[train].tracks.size(),
                                situation.timetable()->trains[train].movements.size());
    if (count > 0 && std::cmp_less_equal(move, count)) {
      due.emplace_back(published[train].times[move], Visit{train, move});
    }
  }
  if (due.empty()) return std::nullopt;
  auto [time, visit] = line_.OneIn(4) ? due[line_.AnyIndex(due)] : std::ranges::min(due);
  const rail::ScheduledTrain& run = published[visit.train];
  const bool left =
      visit.movement == std::ssize(run.tracks) || (visit.movement > 0 && line_.OneIn(5));
  if (left) --visit.movement;
  if (visit.movement >= std::ssize(situation.timetable()->trains[visit.train].movements)) {
    return std::nullopt;
  }
  const rail::Segment& segment = situation.timetable()->SegmentOf(visit);
  rail::TrackIndex track = run.tracks[visit.movement];
  if (line_.OneIn(5) || track >= std::ssize(segment.tracks)) track = AnyTrackOrNone(segment);
  if (line_.OneIn(3)) time += line_.Ticks(-2, 4);
  clock_ = std::max(clock_, time);
  return Event{.time = time, .kind = rail::Position{visit, left, track}};
}

std::optional<Event> RandomFeed::Pin(const rail::Timetable& timetable) {
  const Visit one = AnyVisit(timetable);
  const rail::Movement& movement = timetable.MovementOf(one);
  if (line_.OneIn(3)) {
    const auto& tracks = timetable.SegmentOf(one).tracks;
    const rail::TrackIndex track = line_.AnyIndex(tracks);
    if (!tracks[track].Admits(timetable.trains[one.train].DirectionIn(one.movement)) ||
        (movement.allowed >> track & 1U) == 0) {
      return std::nullopt;
    }
    return Event{.kind = rail::TrackPin{one, track}};
  }
  std::vector<Visit> others = VisitsOf(RunsOf(timetable));
  std::erase_if(others, [&](Visit other) {
    return other.train == one.train || timetable.MovementOf(other).segment != movement.segment;
  });
  if (others.empty()) return std::nullopt;
  const Visit other = others[line_.AnyIndex(others)];
  if (line_.OneIn(2)) return Event{.kind = rail::OrderPin{one, other}};
  return Event{.kind = rail::MeetPin{one, other}};
}

// A report or an extra train at another time, or anything at all in an event's place.
std::optional<Event> RandomFeed::Revision(const rail::Situation& situation, const Runs& published) {
  if (sent_.empty()) return std::nullopt;
  const Event& old = sent_[line_.AnyIndex(sent_)];
  std::optional<Event> event = old;
  const Seconds shift = line_.Ticks(-3, 3);
  const auto* position = old.as<rail::Position>();
  if (position != nullptr && !situation.timetable()->trains[position->visit.train].extra) {
    event->time = *old.time + shift;
  } else if (auto* extra = std::get_if<rail::ExtraTrain>(&event->kind)) {
    for (rail::Movement& movement : extra->train.movements) {
      movement.start += shift;
      movement.end += shift;
    }
    if (extra->train.movements.size() > 1 && line_.OneIn(3)) extra->train.movements.pop_back();
  } else {
    event = Draw(kinds_[line_.AnyIndex(kinds_)], situation, published);
  }
  if (event) event->replaces = old.id;
  return event;
}

Visit RandomFeed::AnyVisit(const rail::Timetable& timetable) {
  const rail::TrainIndex train = line_.AnyIndex(timetable.trains);
  return {train, line_.AnyIndex(timetable.trains[train].movements)};
}

rail::TrackIndex RandomFeed::AnyTrackOrNone(const rail::Segment& segment) {
  return line_.OneIn(3) ? rail::kAnyTrack : line_.AnyIndex(segment.tracks);
}

}  // namespace meetpass::test
