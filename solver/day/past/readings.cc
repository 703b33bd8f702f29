#include "solver/day/past/readings.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <vector>

#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::Visit;

struct Passage {
  Visit visit;
  Seconds start = 0;
  Seconds end = 0;
};

// The movements that a train has not ended, as it would run them from its last report if it were
// alone.
std::vector<Passage> RunAlone(const rail::Situation& situation, rail::TrainIndex train,
                              const Progress& progress) {
  std::vector<Passage> passages;
  Seconds time = progress.course.at(progress.known - 1);
  for (Visit visit = {train, progress.known - 1}; progress.Runs(visit.movement); ++visit.movement) {
    passages.push_back({visit, time, SoonestEnd(situation, visit, time)});
    time = passages.back().end;
  }
  return passages;
}

// The entry by which `one` would have been about to leave a single track when `other` came into it.
std::optional<Readings::Entry> ClearanceFor(const rail::Situation& situation, const Past& past,
                                            rail::TrainIndex one, rail::TrainIndex other) {
  const rail::Timetable& timetable = *situation.timetable();
  const Progress& progress = past.trains[one];
  if (progress.known == 0 || progress.course.stranded) return std::nullopt;
  const std::vector<Passage> passages = RunAlone(situation, one, progress);
  auto last = passages.end();
  Seconds entered = 0;
  for (Visit theirs = {other, past.trains[other].known - 1};
       theirs.movement >= 0 && timetable.SegmentOf(theirs).tracks.size() == 1; --theirs.movement) {
    const auto ours = std::ranges::find_if(passages, [&](const Passage& any) {
      return &timetable.SegmentOf(any.visit) == &timetable.SegmentOf(theirs) &&
             !SameWay(timetable, any.visit, theirs);
    });
    if (ours == passages.end()) break;
    last = ours;
    entered = past.trains[other].course.at(theirs.movement);
  }
  if (last == passages.end() || last == passages.begin() || last->start > entered ||
      last->end > entered + ToleranceOf(timetable)) {
    return std::nullopt;
  }
  return Readings::Entry{last->visit,
                         std::max(last->start, entered - situation.LeastDuration(last->visit))};
}

}  // namespace

std::optional<Readings::Entry> FindClearance(const rail::Situation& situation, const Past& past,
                                             std::span<const rail::TrainIndex> blocked) {
  if (!situation.timetable()->reporting) return std::nullopt;
  for (const rail::TrainIndex one : blocked) {
    for (const rail::TrainIndex other : blocked) {
      if (auto entry = one != other ? ClearanceFor(situation, past, one, other) : std::nullopt)
        return entry;
    }
  }
  return std::nullopt;
}

std::optional<Visit> ChooseCrossing(const rail::Situation& situation, const Past& past,
                                    std::span<const rail::TrainIndex> blocked) {
  const rail::Timetable& timetable = *situation.timetable();
  std::vector<Passage> passages;
  for (const rail::TrainIndex train : blocked) {
    if (past.trains[train].course.stranded || past.trains[train].known == 0) continue;
    for (const Passage& passage : RunAlone(situation, train, past.trains[train])) {
      if (timetable.SegmentOf(passage.visit).tracks_assumed &&
          MayHaveUnknownTrack(timetable, timetable.MovementOf(passage.visit).segment)) {
        passages.push_back(passage);
      }
    }
  }
  const auto has_own_track = [&](Visit visit) {
    return past.trains[visit.train].course.IsOnUnknownTrack(visit.movement);
  };
  // On the open line, how long the wait is, and whether the one to be moved is the first there.
  std::optional<std::tuple<bool, Seconds, bool, Visit>> best;
  for (const Passage& one : passages) {
    const rail::Segment& segment = timetable.SegmentOf(one.visit);
    if (past.trains[one.visit.train].Started(one.visit.movement) || has_own_track(one.visit) ||
        situation.news(one.visit.train).moves_known == 0) {
      continue;
    }
    for (const Passage& other : passages) {
      if (&timetable.SegmentOf(other.visit) != &segment || other.visit.train == one.visit.train ||
          SameWay(timetable, one.visit, other.visit) || has_own_track(other.visit)) {
        continue;
      }
      const std::tuple rank(segment.kind != rail::SegmentKind::kStation,
                            std::max(one.start - other.end, other.start - one.end),
                            one.start < other.start, one.visit);
      if (!best || rank < *best) best = rank;
    }
  }
  return best ? std::optional(std::get<Visit>(*best)) : std::nullopt;
}

}  // namespace meetpass::day
