#include "solver/live/past.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "solver/live/outline.h"
#include "solver/live/push.h"
#include "solver/live/running.h"

namespace meetpass::live {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Uses = std::vector<std::vector<TrackUse>>;

// Pushes the outlines of the trains, and mends them wherever that leaves two on one track.
class Recollection {
 public:
  Recollection(const Evidence& evidence, std::span<const int> doubts)
      : evidence_(evidence),
        situation_(evidence.situation),
        timetable_(*situation_.timetable()),
        now_(situation_.now().value_or(0)),
        doubts_(doubts.begin(), doubts.end()) {
    doubts_.resize(timetable_.trains.size(), std::numeric_limits<int>::max());
    outlines_.reserve(timetable_.trains.size());
    for (TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
      Progress& outline = outlines_.emplace_back(Outline(evidence, train));
      if (outline.known >= outline.advised) continue;
      Seconds due = outline.course.at(outline.known);
      // A report that comes very late may itself show that the next is overdue.
      if (const int last = outline.known - 1;
          last >= 0 && outline.course.at(last) < evidence.published.trains[train].at(last)) {
        const Seconds gained = evidence.published.trains[train].at(last) - outline.course.at(last);
        due =
            std::max(due - gained, SoonestEnd(situation_, {train, last}, outline.course.at(last)));
      }
      outline.overdue = IsOverdue(situation_, evidence.settings, train,
                                  std::min(due, outline.course.at(outline.known)),
                                  outline.course.at(outline.advised - 1));
      if (outline.overdue) doubts_[train] = outline.known;
    }
    if (!evidence.stirred && !situation_.follows_wall_clock()) {
      frozen_ = std::min(now_, evidence.published.now.value_or(0));
    }
  }

  Past Run() && {
    if (!situation_.now()) return {std::move(outlines_), {}};
    past_.trains = outlines_;
    MakeRoomForReports();
    do {
      past_ = {outlines_, {}};
      Push(evidence_, doubts_, frozen_, now_ + evidence_.settings.commitment_window, past_.trains);
    } while (MendOverlaps() || DoubtUnfinished());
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
  Seconds Start(Visit visit) const { return past_.trains[visit.train].course.at(visit.movement); }
  // A train that has not left may stay for any time.
  Seconds End(Visit visit) const {
    const Progress& progress = past_.trains[visit.train];
    const Seconds end = progress.course.at(visit.movement + 1);
    return end < now_ || visit.movement + 1 < progress.known ? end : solver::kNever;
  }
  bool Overlap(Visit a, Visit b) const {
    return a.train != b.train && Start(a) < End(b) && Start(b) < End(a);
  }
  bool IsLastKnown(Visit visit) const { return visit.movement + 1 == outlines_[visit.train].known; }

  bool IsSeated(Visit visit) const { return situation_.news(visit.train).seated(visit.movement); }

  // Moves a movement whose track is not reported to one that is free for it, if there is any.
  bool Reseat(Visit visit, Uses& uses) {
    if (IsSeated(visit) || Start(visit) < frozen_ || std::ranges::count(seated_, visit) > 0) {
      return false;
    }
    const rail::SegmentIndex segment = timetable_.MovementOf(visit).segment;
    const auto in_the_way = [&](Visit other) { return Overlap(visit, other); };
    for (rail::TrackIndex track = 0; track < std::ssize(uses[segment]); ++track) {
      const rail::Place held = timetable_.HeldAt({segment, track});
      TrackUse& use = uses[held.segment][held.track];
      const auto closes = [&](const rail::Event* event) {
        const auto* closure = event->as<rail::Closure>();
        return closure != nullptr && Covers(timetable_, *closure, {segment, track}) &&
               closure->from < End(visit) && Start(visit) < closure->until;
      };
      if ((OpenTracks(timetable_, visit) >> track & 1) == 0 ||
          std::ranges::any_of(use.known, in_the_way) ||
          std::ranges::any_of(use.presumed, in_the_way) ||
          std::ranges::any_of(situation_.conditions(), closes)) {
        continue;
      }
      outlines_[visit.train].course.tracks[visit.movement] = track;
      use.presumed.push_back(visit);
      seated_.push_back(visit);
      return true;
    }
    return false;
  }

  // Where a report puts a train on a track that another was presumed to have, one of them takes a
  // free track. A train that was to follow the reported one anyway just waits.
  void MakeRoomForReports() {
    Uses uses = ListUse(timetable_, past_.trains, now_);
    for (rail::SegmentIndex segment = 0; segment < std::ssize(uses); ++segment) {
      for (rail::TrackIndex track = 0; track < std::ssize(uses[segment]); ++track) {
        if (uses[segment].size() > 1 || timetable_.JunctionAt({segment, track}) != nullptr)
          MakeRoomAt({segment, track}, uses);
      }
    }
  }

  void MakeRoomAt(rail::Place held, Uses& uses) {
    const auto holds = [&](Visit visit, const Course& course) {
      return timetable_.HeldAt(
                 {timetable_.MovementOf(visit).segment, course.tracks[visit.movement]}) == held;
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
        if (Reseat(known, uses)) break;
        Reseat(presumed, uses);
      }
    }
  }

  // Under the wall clock, a train with no report is presumed to have run only if it is over, which
  // the push may have changed. True if the push must be redone.
  bool DoubtUnfinished() {
    bool doubted = false;
    for (TrainIndex train = 0; train < std::ssize(outlines_); ++train) {
      Progress& outline = outlines_[train];
      if (outline.known > 0 || outline.advised == 0 || outline.overdue) continue;
      const Course& pushed = past_.trains[train].course;
      outline.overdue = IsOverdue(situation_, evidence_.settings, train, pushed.at(0),
                                  pushed.at(outline.advised - 1));
      if (outline.overdue) doubts_[train] = 0;
      doubted |= outline.overdue;
    }
    return doubted;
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

  bool Mend(Visit first, Visit second, Uses& uses) {
    // One that passed through in the second in which the other entered was there before it.
    if (!Overlap(first, second)) return false;
    if (Reseat(second, uses) || Reseat(first, uses)) return true;
    if (!IsLastKnown(first) || past_.trains[first.train].course.at(first.movement + 1) < frozen_)
      return false;
    Progress& outline = outlines_[first.train];
    const Seconds soonest = std::max(Start(first) + situation_.LeastDuration(first),
                                     situation_.news(first.train).hindrance(first.movement).until);
    if (soonest <= Start(second)) {
      const Seconds latest = Start(second) - SafetyTime(timetable_, first, second);
      const Seconds left = std::max(soonest, std::min(outline.course.at(outline.known), latest));
      outline.course.times[outline.known] = solver::ToInstant(left);
      if (outline.Runs(outline.known) && outline.course.tracks[outline.known] == rail::kAnyTrack) {
        outline.course.tracks[outline.known] =
            std::countr_zero(OpenTracks(timetable_, {first.train, outline.known}));
      }
      ++outline.known;
      seated_.insert(seated_.end(), {first, second});
      return true;
    }
    if (!IsLastKnown(second) || SameWay(timetable_, first, second) ||
        !outline.Runs(first.movement + 1) || !outlines_[second.train].Runs(second.movement + 1)) {
      return false;
    }
    // Two that are in one junction by different tracks need not be in each other's way.
    const rail::Segment& segment = timetable_.SegmentOf(first);
    if (&segment != &timetable_.SegmentOf(second)) return false;
    if (segment.tracks.size() > 1 && !(IsSeated(first) && IsSeated(second))) return false;
    past_.head_on.emplace_back(first.train, second.train);
    // Neither can have gone on.
    const bool presumed = End(first) < now_ || End(second) < now_;
    doubts_[first.train] = doubts_[second.train] = 0;
    return presumed;
  }

  const Evidence& evidence_;
  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  Seconds now_;
  Seconds frozen_ = 0;
  std::vector<int> doubts_;
  std::vector<Progress> outlines_;
  std::vector<Visit> seated_;  // Reseated once, or on a track that a presumption rests on.
  Past past_;
};

}  // namespace

const Course* Published::Of(const rail::Timetable& current, TrainIndex train) const {
  if (train >= std::ssize(trains)) return nullptr;
  const bool revised =
      current.trains[train].extra && current.trains[train] != timetable->trains[train];
  return revised ? nullptr : &trains[train];
}

bool IsOverdue(const rail::Situation& situation, const rail::Settings& settings, TrainIndex train,
               Seconds due, Seconds end) {
  if (!situation.follows_wall_clock()) return false;
  const Seconds patience_ends = *situation.now() - settings.report_grace;
  const rail::TrainNews& news = situation.news(train);
  if (due >= patience_ends || (news.moves_known == 0 && end < patience_ends)) return false;
  return news.moves_known < news.movements ||
         situation.timetable()->SegmentOf({train, news.movements - 1}).kind !=
             rail::SegmentKind::kStation;
}

Past Recall(const Evidence& evidence, std::span<const int> doubts) {
  return Recollection(evidence, doubts).Run();
}

}  // namespace meetpass::live
