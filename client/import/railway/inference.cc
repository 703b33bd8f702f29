#include "client/import/railway/inference.h"

#include <utility>

#include "client/import/railway/capacity.h"
#include "client/import/railway/limits.h"
#include "client/import/railway/passing_times.h"
#include "client/import/railway/running_times.h"
#include "client/import/railway/survey.h"
#include "client/import/railway/traffic.h"

namespace meetpass::importing {
namespace {

void GatherEvidence(const Draft& draft, const Traffic& traffic, Inference& inference) {
  std::vector<int> ends = CountEnds(draft);
  ends.resize(inference.railway.sites.size());
  for (StationIndex station = 0; station < std::ssize(ends); ++station) {
    inference.at_sites.push_back({.ends = ends[station], .passings = traffic.CountMeets(station)});
    if (station < std::ssize(inference.habits.at_sites))
      inference.at_sites.back().crossings =
          static_cast<int>(inference.habits.at_sites[station].crossings);
  }
  for (SectionIndex section = 0; section < std::ssize(inference.railway.sections); ++section) {
    Evidence& evidence = inference.in_sections.emplace_back();
    ForEachPair(traffic.InSection(section), [&](const Use& a, const Use& b) {
      if (a.Overlaps(b)) ++(PassingOf(a, b) ? evidence.passings : evidence.followers);
    });
  }
}

}  // namespace

Railway Outline(const Draft& draft, std::vector<std::string>& notes) {
  size_t movements = 0;
  for (const Trip& trip : draft.trips) movements += 2 * trip.calls.size() - 1;
  CheckMovementCount(movements);
  return Arrange(draft, Survey(draft, notes));
}

Inference Infer(const Draft& draft, Railway railway, const History& history) {
  Measure(draft, railway);
  TrackNames published = PublishedTracks(draft);
  AddPlatforms(draft, published, railway);
  const rail::SafetyTimes proposed = ProposeSafetyTimes(LayOut(draft, railway), railway);
  Habits habits = Learn(history, railway);
  Adapt(habits, railway);
  // One kind of change at a time, since each may spare the later ones. The railway only gains room,
  // and the last round is what a line file that gives all of it would lead to.
  while (true) {
    Courses courses = LayOut(draft, railway);
    CheckSegmentCount(courses.segments());
    Meets meets = ChoosePassingTimes(railway, courses);
    const Traffic traffic(draft, published, railway, courses, std::move(meets));
    if (AddLoopsAndTracks(traffic, railway) || AddBlocks(traffic, railway) ||
        AddStationTracks(traffic, railway) || ShortenSafetyTimes(traffic, railway)) {
      continue;
    }
    published.resize(railway.sites.size());
    Inference inference = {std::move(railway), std::move(courses), proposed, std::move(published)};
    inference.habits = std::move(habits);
    GatherEvidence(draft, traffic, inference);
    return inference;
  }
}

}  // namespace meetpass::importing
