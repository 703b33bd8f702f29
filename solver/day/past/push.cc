#include "solver/day/past/push.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using engine::Instant;
using engine::ToInstant;
using engine::ToSeconds;
using rail::Seconds;
using rail::Visit;

// Gives the moves up to the last report their times. One that is not reported keeps its own if that
// fits between its neighbours.
void PlaceKnownMoves(const rail::Situation& situation, rail::TrainIndex train, Course& course) {
  const rail::TrainNews& news = situation.news(train);
  for (int move = 0; move < news.moves_known; ++move) {
    int next = move;
    Seconds needed = 0;
    for (; !news.reported(next); ++next) needed += situation.LeastDuration({train, next});
    const Seconds limit = *news.reported(next);
    const Seconds previous = move > 0 ? course.at(move - 1) : 0;
    Seconds time = next == move ? limit : course.at(move);
    if (time < previous) time = previous + situation.LeastDuration({train, move - 1});
    if (time > limit) time = std::max(previous, limit - needed);
    course.times[move] = ToInstant(time);
  }
}

// A time that still rises after this many sweeps is taken to be in a cycle.
constexpr int kMostSweeps = 40;

class Pusher {
 public:
  Pusher(const Evidence& evidence, Seconds limit, std::vector<Progress>& trains)
      : situation_(evidence.situation),
        published_(evidence.published),
        timetable_(*situation_.timetable()),
        now_(ToInstant(*situation_.now())),
        limit_(ToInstant(limit)),
        trains_(trains),
        use_(ListUse(timetable_, trains, limit)) {}

  void Run(std::span<const int> presumption_limits, Instant frozen) {
    ListMoves(frozen);
    for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      Progress& progress = trains_[train];
      const int first =
          std::max(progress.known, std::min(presumption_limits[train], progress.advised));
      for (int move = first; move < std::ssize(progress.course.times); ++move) {
        progress.course.times[move] = std::max(progress.course.times[move], now_);
      }
    }
    bool raised = true;
    for (int sweep = 0; std::exchange(raised, false); ++sweep) {
      for (const Move& move : moves_) {
        Instant& time = trains_[move.visit.train].course.times[move.visit.movement];
        if (time >= limit_) continue;
        const Instant soonest = std::max(SoonestAlone(move.visit), SoonestOnTrack(move));
        if (soonest <= time) continue;
        time = sweep < kMostSweeps ? std::min(soonest, limit_) : limit_;
        raised = true;
      }
    }
  }

 private:
  struct Move {
    Instant time;  // Before the push.
    Visit visit;   // The movement that it starts, which is past the last for a train's last move.
    int place;     // Among the presumed of its track.

    auto operator<=>(const Move&) const = default;
  };

  Instant Start(Visit visit) const { return trains_[visit.train].course.times[visit.movement]; }
  Instant End(Visit visit) const { return trains_[visit.train].course.times[visit.movement + 1]; }
  rail::Place PlaceOf(Visit visit) const {
    return {timetable_.MovementOf(visit).segment,
            trains_[visit.train].course.tracks[visit.movement]};
  }
  rail::Place Held(Visit visit) const {
    return HeldBy(timetable_, visit, trains_[visit.train].course);
  }

  void ListMoves(Instant frozen) {
    for (const auto& tracks : use_) {
      for (const TrackUse& use : tracks) {
        for (int place = 0; place < std::ssize(use.presumed); ++place) {
          moves_.push_back({Start(use.presumed[place]), use.presumed[place], place});
        }
      }
    }
    for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      const Visit last = {train, trains_[train].course.movements()};
      if (last.movement >= trains_[train].known && last.movement < trains_[train].advised) {
        moves_.push_back({Start(last), last, -1});
      }
    }
    std::erase_if(moves_, [&](const Move& move) { return move.time < frozen; });
    std::ranges::sort(moves_);
  }

  Instant SoonestAlone(Visit visit) const {
    if (visit.movement > 0) {
      const Visit before = {visit.train, visit.movement - 1};
      return std::max(Start(before) + ToInstant(situation_.LeastDuration(before)),
                      ToInstant(SoonestEnd(situation_, before, ToSeconds(Start(before)))));
    }
    Instant soonest = ToInstant(situation_.Earliest(visit.train, 0));
    for (const rail::Turnaround& turnaround : timetable_.turnarounds) {
      if (turnaround.to != visit.train) continue;
      const Course& from = trains_[turnaround.from].course;
      if (from.tracks.size() < timetable_.trains[turnaround.from].movements.size()) continue;
      soonest = std::max(soonest, from.times.back() + ToInstant(turnaround.least));
    }
    return soonest;
  }

  Instant After(Visit first, Visit second) const {
    if (first.train == second.train) return 0;
    return End(first) + std::max<Instant>(ToInstant(SafetyTime(timetable_, first, second)), 1);
  }

  // Whether the published schedule had the one before the other on the track that both now use.
  bool PublishedAhead(Visit known, Visit presumed) const {
    if (known.movement >= trains_[known.train].advised) return false;
    const Course& first = published_.trains[known.train];
    return HeldBy(timetable_, known, first) == Held(presumed) &&
           first.times[known.movement] < published_.trains[presumed.train].times[presumed.movement];
  }

  Instant SoonestOnTrack(const Move& move) const {
    if (move.place < 0) return 0;
    const Visit visit = move.visit;
    const rail::Place held = Held(visit);
    const TrackUse& use = use_[held.segment][held.track];
    Instant soonest = 0;
    bool seen_same = false;
    bool seen_other = false;
    for (int place = move.place - 1; place >= 0 && !(seen_same && seen_other); --place) {
      const Visit ahead = use.presumed[place];
      // A train that ran before the wall clock was followed did not wait for one that is overdue.
      if (trains_[ahead.train].overdue && Start(ahead) >= now_ &&
          situation_.news(visit.train).moves_known == 0 &&
          ToInstant(published_.trains[visit.train].at(trains_[visit.train].advised - 1)) < now_) {
        continue;
      }
      soonest = std::max(soonest, After(ahead, visit));
      (SameWay(timetable_, ahead, visit) ? seen_same : seen_other) = true;
    }
    for (const Visit known : use.known) {
      const bool gone_by_then =
          End(visit) < now_ && ToSeconds(End(visit)) <= ToSeconds(Start(known));
      if (!gone_by_then || PublishedAhead(known, visit))
        soonest = std::max(soonest, After(known, visit));
    }
    for (const rail::Event* event : situation_.conditions()) {
      const auto* closure = event->as<rail::Closure>();
      if (closure != nullptr && Covers(timetable_, *closure, PlaceOf(visit)) &&
          Start(visit) >= ToInstant(closure->from)) {
        soonest = std::max(soonest, ToInstant(closure->until));
      }
    }
    return soonest;
  }

  const rail::Situation& situation_;
  const Published& published_;
  const rail::Timetable& timetable_;
  Instant now_;
  Instant limit_;
  std::vector<Progress>& trains_;
  std::vector<std::vector<TrackUse>> use_;
  std::vector<Move> moves_;
};

}  // namespace

Progress Outline(const Evidence& evidence, rail::TrainIndex train) {
  const rail::Timetable& timetable = *evidence.situation.timetable();
  const rail::TrainNews& news = evidence.situation.news(train);
  Progress progress{.known = news.moves_known};
  if (news.movements == 0) return progress;
  const Course* published =
      evidence.published.trains.empty() ? nullptr : &evidence.published.trains[train];
  if (published != nullptr) {
    // A last move that now leads into another segment was never advised as that.
    const bool goes_on = published->movements() < news.movements || published->stranded;
    progress.advised = std::min(published->movements(), news.movements) +
                       (goes_on && published->movements() <= news.movements ? 0 : 1);
  }
  Course& course = progress.course;
  course.times.reserve(news.movements + 1);
  course.tracks.reserve(news.movements);
  for (int move = 0; move <= news.movements; ++move) {
    const bool advised = move < progress.advised;
    course.times.push_back(advised ? published->times[move]
                                   : ToInstant(evidence.situation.Earliest(train, move)));
    if (move == news.movements) break;
    rail::TrackIndex track =
        advised ? published->tracks[move] : timetable.MovementOf({train, move}).track;
    if (news.seated(move)) {
      track = news.reports[move].track;
    } else if (advised || move < progress.known) {
      // A report that put it on a forbidden track may have been withdrawn.
      const rail::TrackSet open = OpenTracks(timetable, {train, move});
      if (track == rail::kAnyTrack || (open >> track & 1) == 0) track = std::countr_zero(open);
    }
    course.tracks.push_back(track);
    // The reports that called for an unknown track may have been withdrawn.
    if (advised && published->IsOnUnknownTrack(move) && news.moves_known > 0 &&
        (move < news.moves_known || timetable.SegmentOf({train, move}).tracks_assumed)) {
      course.PutOnUnknownTrack(move);
    }
  }
  PlaceKnownMoves(evidence.situation, train, course);
  return progress;
}

std::vector<std::vector<TrackUse>> ListUse(const rail::Timetable& timetable,
                                           const std::vector<Progress>& trains, Seconds limit) {
  std::vector<std::vector<TrackUse>> use;
  use.reserve(timetable.segments.size());
  for (const rail::Segment& segment : timetable.segments)
    use.emplace_back(segment.tracks.size() + 1);
  for (rail::TrainIndex train = 0; train < std::ssize(trains); ++train) {
    const Progress& progress = trains[train];
    for (int i = 0; i < progress.course.movements(); ++i) {
      const bool known = i < progress.known;
      if (!known && (i >= progress.advised || progress.course.at(i) >= limit)) continue;
      const rail::Place held = HeldBy(timetable, {train, i}, progress.course);
      TrackUse& track = use[held.segment][held.track];
      (known ? track.known : track.presumed).push_back({train, i});
    }
  }
  const auto times = [&](Visit visit) {
    const auto& own = trains[visit.train].course.times;
    return std::tuple(own[visit.movement], own[visit.movement + 1], visit);
  };
  for (auto& tracks : use) {
    for (TrackUse& track : tracks) {
      std::ranges::sort(track.known, {}, times);
      std::ranges::sort(track.presumed, {}, times);
    }
  }
  return use;
}

void Push(const Evidence& evidence, std::span<const int> presumption_limits, Seconds frozen,
          Seconds limit, std::vector<Progress>& trains) {
  Pusher(evidence, limit, trains).Run(presumption_limits, ToInstant(frozen));
}

}  // namespace meetpass::day
