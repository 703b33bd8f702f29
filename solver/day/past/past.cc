#include "solver/day/past/past.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "solver/day/past/push.h"
#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Uses = std::vector<std::vector<TrackUse>>;

// Pushes the outlines of the trains, and mends them wherever that leaves two on one track.
class Reconstruction {
 public:
  Reconstruction(const Evidence& evidence, std::span<const int> presumption_limits,
                 const Readings& readings)
      : evidence_(evidence),
        situation_(evidence.situation),
        timetable_(*situation_.timetable()),
        now_(situation_.now().value_or(0)),
        presumption_limits_(presumption_limits.begin(), presumption_limits.end()) {
    presumption_limits_.resize(timetable_.trains.size(), std::numeric_limits<int>::max());
    outlines_.reserve(timetable_.trains.size());
    for (TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
      outlines_.push_back(Outline(evidence, train));
      outlines_[train].taken_back = presumption_limits_[train] < outlines_[train].advised;
      if (situation_.follows_wall_clock())
        StopIfOverdue(train, Due(train), outlines_[train].course);
    }
    for (const Readings::Entry& entry : readings.entries) Presume(entry);
    for (const Visit visit : readings.crossings)
      outlines_[visit.train].course.PutOnUnknownTrack(visit.movement);
    if (!evidence.reopens_past && !situation_.follows_wall_clock()) {
      frozen_ = std::min(now_, evidence.published.now.value_or(0));
    }
  }

  Past Run() && {
    if (!situation_.now()) return {std::move(outlines_), {}};
    past_.trains = outlines_;
    MakeRoomForReports();
    do {
      past_ = {outlines_, {}};
      Push(evidence_, presumption_limits_, frozen_, now_ + evidence_.settings.commitment_window,
           past_.trains);
    } while (MendOverlaps() || StopUnfinished() || UseFreeTracks());
    for (Progress& progress : past_.trains) {
      progress.happened = progress.known;
      while (progress.happened < std::ssize(progress.course.times) &&
             progress.course.at(progress.happened) < now_) {
        ++progress.happened;
      }
    }
    return std::move(past_);
  }

 private:
  // The move of which a report is awaited, if that was published.
  std::optional<int> Awaited(TrainIndex train) const {
    const std::optional<int> move = situation_.AwaitedMove(train);
    return move < outlines_[train].advised ? move : std::nullopt;
  }

  // When the awaited move was due. A report that comes very late may itself show that it is
  // overdue.
  Seconds Due(TrainIndex train) const {
    const std::optional<int> move = Awaited(train);
    if (!move) return engine::kNever;
    const Course& course = outlines_[train].course;
    const int last = outlines_[train].known - 1;
    if (last < 0) return course.at(*move);
    const Seconds gained = evidence_.published.trains[train].at(last) - course.at(last);
    Seconds soonest = course.at(last);
    for (int i = last; i < *move; ++i) soonest = SoonestEnd(situation_, {train, i}, soonest);
    return std::min(course.at(*move), std::max(course.at(*move) - gained, soonest));
  }

  bool StopIfOverdue(TrainIndex train, Seconds due, const Course& course) {
    Progress& outline = outlines_[train];
    const std::optional<int> move = Awaited(train);
    outline.overdue = move && IsOverdue(situation_, evidence_.settings, train, due,
                                        course.at(outline.advised - 1));
    if (outline.overdue) presumption_limits_[train] = std::min(presumption_limits_[train], *move);
    return outline.overdue;
  }

  // Takes the moves up to the entry for known, each as near its published time as there is time
  // for.
  void Presume(const Readings::Entry& entry) {
    const TrainIndex train = entry.visit.train;
    Progress& outline = outlines_[train];
    Course& course = outline.course;
    for (int& move = outline.known; move <= entry.visit.movement; ++move) {
      Seconds latest = entry.by;
      for (int i = move; i < entry.visit.movement; ++i)
        latest -= situation_.LeastDuration({train, i});
      const Seconds soonest = SoonestEnd(situation_, {train, move - 1}, course.at(move - 1));
      course.times[move] = engine::ToInstant(
          std::min(std::max(soonest, std::min(course.at(move), latest)), entry.by));
      if (course.tracks[move] == rail::kAnyTrack)
        course.tracks[move] = std::countr_zero(OpenTracks(timetable_, {train, move}));
    }
    outline.overdue = false;
  }

  Seconds Start(Visit visit) const { return past_.trains[visit.train].course.at(visit.movement); }
  // A train that has not left may stay for any time.
  Seconds End(Visit visit) const {
    const Progress& progress = past_.trains[visit.train];
    const Seconds end = progress.course.at(visit.movement + 1);
    return end < now_ || visit.movement + 1 < progress.known ? end : engine::kNever;
  }
  bool Overlap(Visit a, Visit b) const {
    return a.train != b.train && Start(a) < End(b) && Start(b) < End(a);
  }
  bool IsLastKnown(Visit visit) const { return visit.movement + 1 == outlines_[visit.train].known; }

  bool HasReportedTrack(Visit visit) const {
    return situation_.news(visit.train).seated(visit.movement);
  }

  bool IsOnUnknownTrack(Visit visit) const {
    return outlines_[visit.train].course.IsOnUnknownTrack(visit.movement);
  }

  // Whether a movement could have a track from `start` to `end`.
  bool IsFree(Visit visit, rail::TrackIndex track, Seconds start, Seconds end,
              const Uses& uses) const {
    const rail::Place place = {timetable_.MovementOf(visit).segment, track};
    const rail::Place held = timetable_.HeldAt(place);
    const TrackUse& use = uses[held.segment][held.track];
    const auto in_the_way = [&](Visit other) {
      return other.train != visit.train && start < End(other) && Start(other) < end;
    };
    const auto closes = [&](const rail::Event* event) {
      const auto* closure = event->as<rail::Closure>();
      return closure != nullptr && Covers(timetable_, *closure, place) && closure->from < end &&
             start < closure->until;
    };
    return (OpenTracks(timetable_, visit) >> track & 1) != 0 &&
           std::ranges::none_of(use.known, in_the_way) &&
           std::ranges::none_of(use.presumed, in_the_way) &&
           std::ranges::none_of(situation_.conditions(), closes);
  }

  // Moves a movement whose track is not reported to one that is free for it, if there is any.
  bool ChangeTrack(Visit visit, Uses& uses) {
    return ChangeTrack(visit, Start(visit), End(visit), uses);
  }
  bool ChangeTrack(Visit visit, Seconds start, Seconds end, Uses& uses) {
    if (HasReportedTrack(visit) || IsOnUnknownTrack(visit) || start < frozen_ ||
        std::ranges::count(fixed_tracks_, visit) > 0) {
      return false;
    }
    for (rail::TrackIndex track = 0; track < std::ssize(timetable_.SegmentOf(visit).tracks);
         ++track) {
      if (!IsFree(visit, track, start, end, uses)) continue;
      Course& course = outlines_[visit.train].course;
      course.tracks[visit.movement] = track;
      const rail::Place held = HeldBy(timetable_, visit, course);
      uses[held.segment][held.track].presumed.push_back(visit);
      fixed_tracks_.push_back(visit);
      return true;
    }
    return false;
  }

  // Whether the timetable, a pin or a commitment gives the movement its track.
  bool HasChosenTrack(Visit visit) const {
    return timetable_.MovementOf(visit).track != rail::kAnyTrack ||
           evidence_.settings.commitment_window > 0 ||
           std::ranges::any_of(situation_.conditions(), [&](const rail::Event* event) {
             return event->as<rail::TrackPin>() && event->as<rail::TrackPin>()->visit == visit;
           });
  }

  // No train is presumed to have waited for a track that nobody chose, while another was free. In
  // the paper's model, which has no reports, it does wait. True if the push must be redone.
  bool UseFreeTracks() {
    if (!situation_.is_reported()) return false;
    std::optional<Uses> uses;
    bool moved = false;
    for (TrainIndex train = 0; train < std::ssize(outlines_); ++train) {
      const Progress& outline = outlines_[train];
      for (int i = outline.known;
           i < std::min(outline.advised, presumption_limits_[train]) && outline.Runs(i); ++i) {
        const Visit visit = {train, i};
        Seconds ready = outline.course.at(i);
        if (ready >= now_) break;
        if (ready == Start(visit) || timetable_.SegmentOf(visit).tracks.size() == 1) continue;
        if (i > 0)
          ready = std::max(ready, SoonestEnd(situation_, {train, i - 1}, Start({train, i - 1})));
        if (ready >= std::min(Start(visit), now_) || HasChosenTrack(visit)) continue;
        if (!uses) uses = ListUse(timetable_, past_.trains, now_);
        const Seconds end =
            std::max(outline.course.at(i + 1), SoonestEnd(situation_, visit, ready));
        const Seconds margin = timetable_.SafetyIn(timetable_.MovementOf(visit).segment).following;
        if (IsFree(visit, outline.course.tracks[i], ready - margin, Start(visit) + 1, *uses) ||
            !ChangeTrack(visit, ready - margin, end + 1, *uses)) {
          continue;
        }
        moved = true;
        break;
      }
    }
    return moved;
  }

  // Where a report puts a train on a track that another was presumed to have, one of them takes a
  // free track. A train that was to follow the reported one anyway just waits.
  void MakeRoomForReports() {
    Uses uses = ListUse(timetable_, past_.trains, now_);
    for (rail::SegmentIndex segment = 0; segment < std::ssize(uses); ++segment) {
      const auto tracks = std::ssize(timetable_.segments[segment].tracks);
      for (rail::TrackIndex track = 0; track < tracks; ++track) {
        if (tracks > 1 || timetable_.JunctionAt({segment, track}) != nullptr)
          MakeRoomAt({segment, track}, uses);
      }
    }
  }

  void MakeRoomAt(rail::Place held, Uses& uses) {
    const auto holds = [&](Visit visit, const Course& course) {
      return HeldBy(timetable_, visit, course) == held;
    };
    const TrackUse& use = uses[held.segment][held.track];
    for (const Visit known : use.known) {
      const bool as_published = known.movement < outlines_[known.train].advised &&
                                holds(known, evidence_.published.trains[known.train]);
      for (const Visit presumed : use.presumed) {
        if (!holds(presumed, outlines_[presumed.train].course) || !Overlap(known, presumed) ||
            (as_published && Start(known) <= Start(presumed))) {
          continue;
        }
        if (ChangeTrack(known, uses)) break;
        ChangeTrack(presumed, uses);
      }
    }
  }

  // Under the wall clock, a train with no report is presumed to have run only if it is over, which
  // the push may have changed. True if the push must be redone.
  bool StopUnfinished() {
    if (!situation_.follows_wall_clock()) return false;
    bool stopped = false;
    for (TrainIndex train = 0; train < std::ssize(outlines_); ++train) {
      const std::optional<int> move = Awaited(train);
      if (outlines_[train].known > 0 || !move || outlines_[train].overdue) continue;
      const Course& pushed = past_.trains[train].course;
      stopped |= StopIfOverdue(train, pushed.at(*move), pushed);
    }
    return stopped;
  }

  // Deals with trains that are known to have entered one track. True if the push must be redone.
  bool MendOverlaps() {
    Uses uses = ListUse(timetable_, past_.trains, now_);
    for (const auto& tracks : uses) {
      for (const TrackUse& use : tracks) {
        for (size_t i = 0; i < use.known.size(); ++i) {
          for (size_t j = i + 1; j < use.known.size() && Start(use.known[j]) < End(use.known[i]);
               ++j) {
            if (use.known[i].train != use.known[j].train && Mend(use.known[i], use.known[j], uses))
              return true;
          }
        }
      }
    }
    return false;
  }

  // Whether two trains that are in a one-track segment together must be taken to cross there.
  bool Cross(Visit first, Visit second) const {
    const rail::Segment& segment = timetable_.SegmentOf(first);
    if (!(timetable_.reporting || segment.tracks_assumed) || segment.tracks.size() > 1 ||
        SameWay(timetable_, first, second) || IsOnUnknownTrack(second) || Start(second) < frozen_ ||
        !MayHaveUnknownTrack(timetable_, timetable_.MovementOf(first).segment)) {
      return false;
    }
    // An overlap that rests on presumed times shows only that those are wrong.
    const auto is_reported = [&](Visit visit, int move) {
      return IsLastKnown(visit) || situation_.news(visit.train).reported(move);
    };
    if (!is_reported(first, first.movement + 1) || !is_reported(second, second.movement))
      return false;
    if (segment.kind == rail::SegmentKind::kStation) {
      // The first cannot have left by the single track on which the second came.
      const Visit onward = {first.train, first.movement + 1};
      return !IsLastKnown(first) ||
             (outlines_[first.train].Runs(onward.movement) && second.movement > 0 &&
              timetable_.SegmentOf(onward).tracks.size() == 1);
    }
    if (!IsLastKnown(first)) return End(first) > Start(second) + ToleranceOf(timetable_);
    return (segment.tracks_assumed || !IsLastKnown(second)) &&
           SoonestExit(first) > Start(second) + ToleranceOf(timetable_);
  }

  Seconds SoonestExit(Visit visit) const {
    return std::max(Start(visit) + situation_.LeastDuration(visit),
                    situation_.news(visit.train).hindrance(visit.movement).until);
  }

  bool Mend(Visit first, Visit second, Uses& uses) {
    // One that passed through in the second in which the other entered was there before it.
    if (!Overlap(first, second)) return false;
    if (ChangeTrack(second, uses) || ChangeTrack(first, uses)) return true;
    if (Cross(first, second)) {
      outlines_[second.train].course.PutOnUnknownTrack(second.movement);
      return true;
    }
    if (!IsLastKnown(first) || past_.trains[first.train].course.at(first.movement + 1) < frozen_)
      return false;
    Progress& outline = outlines_[first.train];
    const Seconds soonest = SoonestExit(first);
    if (soonest <= Start(second)) {
      const Seconds latest = Start(second) - SafetyTime(timetable_, first, second);
      const Seconds left = std::max(soonest, std::min(outline.course.at(outline.known), latest));
      outline.course.times[outline.known] = engine::ToInstant(left);
      if (outline.Runs(outline.known) && outline.course.tracks[outline.known] == rail::kAnyTrack) {
        outline.course.tracks[outline.known] =
            std::countr_zero(OpenTracks(timetable_, {first.train, outline.known}));
      }
      ++outline.known;
      fixed_tracks_.insert(fixed_tracks_.end(), {first, second});
      return true;
    }
    if (soonest <= Start(second) + ToleranceOf(timetable_) || !IsLastKnown(second) ||
        SameWay(timetable_, first, second) || !outline.Runs(first.movement + 1) ||
        !outlines_[second.train].Runs(second.movement + 1)) {
      return false;
    }
    // Two that are in one junction by different tracks need not be in each other's way.
    const rail::Segment& segment = timetable_.SegmentOf(first);
    if (&segment != &timetable_.SegmentOf(second)) return false;
    if (segment.tracks.size() > 1 && !(HasReportedTrack(first) && HasReportedTrack(second)))
      return false;
    past_.head_on.emplace_back(first.train, second.train);
    // Neither can have gone on.
    const bool presumed = End(first) < now_ || End(second) < now_;
    for (const TrainIndex train : {first.train, second.train}) {
      presumption_limits_[train] = 0;
      outlines_[train].taken_back = past_.trains[train].taken_back = true;
    }
    return presumed;
  }

  const Evidence& evidence_;
  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  Seconds now_;
  Seconds frozen_ = 0;
  std::vector<int> presumption_limits_;
  std::vector<Progress> outlines_;
  std::vector<Visit> fixed_tracks_;  // Moved once, or on a track that a presumption rests on.
  Past past_;
};

}  // namespace

bool IsOverdue(const rail::Situation& situation, const rail::Settings& settings, TrainIndex train,
               Seconds due, Seconds end) {
  if (!situation.follows_wall_clock()) return false;
  const rail::Reporting reporting = situation.timetable()->reporting.value_or(rail::Reporting{});
  const Seconds patience_ends = *situation.now() - settings.report_grace - reporting.latency;
  return due < patience_ends && (situation.news(train).moves_known > 0 || end >= patience_ends);
}

rail::Place HeldBy(const rail::Timetable& timetable, Visit visit, const Course& course) {
  const rail::SegmentIndex segment = timetable.MovementOf(visit).segment;
  if (course.IsOnUnknownTrack(visit.movement))
    return {segment, static_cast<rail::TrackIndex>(timetable.segments[segment].tracks.size())};
  return timetable.HeldAt({segment, course.tracks[visit.movement]});
}

Past ReconstructPast(const Evidence& evidence, std::span<const int> presumption_limits,
                     const Readings& readings) {
  return Reconstruction(evidence, presumption_limits, readings).Run();
}

}  // namespace meetpass::day
