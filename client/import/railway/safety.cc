#include "client/import/railway/safety.h"

#include <algorithm>
#include <array>
#include <vector>

namespace meetpass::importing {
namespace {

using rail::Seconds;

constexpr Seconds kLeastProposed = rail::kMinute;

// The least published time from one train leaving a section to another entering it at that end.
Seconds ClosestCrossing(const Courses& courses, size_t sections) {
  struct End {
    std::vector<Seconds> left;
    std::vector<Seconds> entered;
  };
  std::vector<std::array<End, 2>> ends(sections);
  for (const Course& course : courses.of_trips) {
    for (size_t i = 0; i < course.steps.size(); ++i) {
      const Step& step = course.steps[i];
      if (step.at_station()) continue;
      const Move entry = course.moves[i];
      const Move exit = course.moves[i + 1];
      if (entry.published) ends[step.section][step.down ? 0 : 1].entered.push_back(entry.time);
      if (exit.published) ends[step.section][step.down ? 1 : 0].left.push_back(exit.time);
    }
  }
  Seconds closest = kSafetySteps.front();
  for (auto& both : ends) {
    for (End& end : both) {
      std::ranges::sort(end.entered);
      for (const Seconds left : end.left) {
        const auto next = std::ranges::lower_bound(end.entered, left);
        if (next != end.entered.end()) closest = std::min(closest, *next - left);
      }
    }
  }
  return closest;
}

// Lowers each by steps until it causes no misfit of its own.
template <typename Misfits>
bool Shorten(Capacity& capacity, Misfits misfits) {
  const rail::SafetyTimes least = {capacity.meeting.known(), capacity.following.known()};
  const int fewest = misfits(least);
  bool changed = false;
  for (const Seconds step : kSafetySteps) {
    if (misfits({capacity.meeting.value, least.following}) <= fewest) break;
    changed |= capacity.meeting.LowerTo(step);
  }
  for (const Seconds step : kSafetySteps) {
    if (misfits({capacity.meeting.value, capacity.following.value}) <= fewest) break;
    changed |= capacity.following.LowerTo(step);
  }
  return changed;
}

}  // namespace

rail::SafetyTimes ProposeSafetyTimes(const Courses& courses, Railway& railway) {
  const Seconds kept = std::max(ClosestCrossing(courses, railway.sections.size()), kLeastProposed);
  const rail::SafetyTimes safety = {
      *std::ranges::find_if(kSafetySteps, [&](Seconds step) { return step <= kept; }),
      kLeastProposed};
  const auto propose = [&](Capacity& capacity) {
    capacity.meeting.Infer(safety.meeting);
    capacity.following.Infer(safety.following);
  };
  for (Site& site : railway.sites) propose(site.capacity);
  for (Section& section : railway.sections) propose(section.capacity);
  return safety;
}

bool ShortenSafetyTimes(const Traffic& traffic, Railway& railway) {
  bool changed = false;
  for (StationIndex index = 0; index < std::ssize(railway.sites); ++index) {
    Capacity& capacity = railway.sites[index].capacity;
    changed |= Shorten(capacity, [&](rail::SafetyTimes safety) {
      return traffic.MisfitsInStation(index, static_cast<int>(capacity.tracks.value), safety);
    });
  }
  for (SectionIndex index = 0; index < std::ssize(railway.sections); ++index) {
    Capacity& capacity = railway.sections[index].capacity;
    changed |= Shorten(capacity, [&](rail::SafetyTimes safety) {
      return traffic.MisfitsInSection(index, static_cast<int>(capacity.tracks.value), safety);
    });
  }
  return changed;
}

}  // namespace meetpass::importing
