#include "solver/live/outline.h"

#include <algorithm>
#include <bit>

#include "solver/live/running.h"

namespace meetpass::live {
namespace {

using rail::Seconds;
using solver::ToInstant;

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

}  // namespace

Progress Outline(const Evidence& evidence, rail::TrainIndex train) {
  const rail::Timetable& timetable = *evidence.situation.timetable();
  const rail::TrainNews& news = evidence.situation.news(train);
  Progress progress{.known = news.moves_known};
  if (news.movements == 0) return progress;
  const Course* published = evidence.published.Of(timetable, train);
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

}  // namespace meetpass::live
