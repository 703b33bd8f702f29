#include "solver/checker/commitment.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "solver/checker/routes.h"
#include "solver/checker/wording.h"

namespace meetpass::checker {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using Span = std::pair<Seconds, Seconds>;

// A movement that was published for the window, and is still on its track.
struct Promise {
  TrainIndex train = 0;
  Span published;
  Span proposed;
};

bool IsTrackPinned(const Facts& facts, rail::Visit visit) {
  return std::ranges::any_of(facts.pins(), [&](const rail::Event* event) {
    const auto* pin = event->as<rail::TrackPin>();
    return pin != nullptr && pin->visit == visit;
  });
}

bool IsOrderPinned(const Facts& facts, TrainIndex a, TrainIndex b) {
  const auto names_both = [&](rail::Visit x, rail::Visit y) {
    return std::minmax(x.train, y.train) == std::minmax(a, b);
  };
  return std::ranges::any_of(facts.pins(), [&](const rail::Event* event) {
    if (const auto* pin = event->as<rail::OrderPin>()) return names_both(pin->first, pin->second);
    const auto* pin = event->as<rail::MeetPin>();
    return pin != nullptr && names_both(pin->one, pin->other);
  });
}

void CheckOrder(const Facts& facts, rail::SegmentIndex segment, const std::vector<Promise>& track,
                std::vector<std::string>& broken) {
  const rail::Timetable& timetable = *facts.timetable();
  for (const Promise& first : track) {
    for (const Promise& second : track) {
      if (first.published < second.published && second.proposed < first.proposed &&
          !IsOrderPinned(facts, first.train, second.train)) {
        broken.push_back(
            fmt::format("train {} goes before {} in {}, but the other order was committed",
                        timetable.trains[second.train].id, timetable.trains[first.train].id,
                        NameOf(timetable.segments[segment])));
      }
    }
  }
}

}  // namespace

std::vector<std::string> FindBrokenCommitments(const Publication& published, const Facts& facts,
                                               const Trains& proposed, Seconds window) {
  const auto now = facts.now();
  if (!now) return {};
  const rail::Timetable& timetable = *facts.timetable();
  std::vector<std::string> broken = FindUncommittedRoutes(published, facts, proposed, window);
  std::map<rail::Place, std::vector<Promise>> promises;
  for (TrainIndex train = 0; train < std::ssize(proposed); ++train) {
    const auto advised = published.RunOf(timetable, train);
    const rail::ScheduledTrain& was = *advised;
    const rail::ScheduledTrain& run = *proposed[train];
    const auto count = std::min(std::ssize(was.tracks), std::ssize(run.tracks));
    auto i = static_cast<int>(std::ranges::lower_bound(was.times, *now) - was.times.begin());
    for (; i < count && was.times[i] < *now + window; ++i) {
      if (facts.MayHaveHappened(train, run, i) ||
          std::ranges::binary_search(run.on_unknown_track, i))
        continue;
      const rail::Segment& segment = timetable.SegmentOf({train, i});
      if (run.tracks[i] == was.tracks[i]) {
        promises[timetable.HeldAt({timetable.MovementOf({train, i}).segment, run.tracks[i]})]
            .push_back({train, {was.times[i], was.times[i + 1]}, {run.times[i], run.times[i + 1]}});
      } else if (!IsTrackPinned(facts, {train, i})) {
        broken.push_back(fmt::format("train {} takes track {} in {}, but track {} was committed",
                                     timetable.trains[train].id, segment.tracks[run.tracks[i]].id,
                                     NameOf(segment), segment.tracks[was.tracks[i]].id));
      }
    }
  }
  for (const auto& [place, track] : promises) CheckOrder(facts, place.segment, track, broken);
  return broken;
}

}  // namespace meetpass::checker
