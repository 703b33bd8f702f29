#include "client/import/railway/traffic.h"

#include <algorithm>
#include <string>
#include <utility>

namespace meetpass::importing {

std::optional<Passing> PassingOf(const Use& a, const Use& b) {
  if (!a.Overlaps(b)) return std::nullopt;
  const bool opposed = a.down != b.down;
  // By how much `a` is behind `b` where it enters, and ahead where it leaves.
  rail::Seconds near = a.start - b.start;
  rail::Seconds far = b.end - a.end;
  if (opposed) {
    near = b.end - a.start;
    far = a.end - b.start;
  } else if (near * far < 0) {
    return std::nullopt;
  }
  near = std::abs(near);
  far = std::abs(far);
  const double share =
      near == far ? 0.5 : static_cast<double>(near) / static_cast<double>(near + far);
  return Passing{opposed, a.down ? share : 1 - share, std::min(near, far)};
}

Traffic::Traffic(const Draft& draft, const TrackNames& published, const Railway& railway,
                 const Courses& courses, Meets meets)
    : meets_(std::move(meets)),
      first_blocks_(courses.first_blocks),
      in_segments_(courses.segments()),
      in_sections_(railway.sections.size()) {
  for (TripIndex trip = 0; trip < std::ssize(courses.of_trips); ++trip) {
    const Course& course = courses.of_trips[trip];
    for (int i = 0; i < std::ssize(course.steps); ++i) {
      const Step& step = course.steps[i];
      Use use = {{trip, i}, course.moves[i].time, course.moves[i + 1].time, step.down};
      if (step.call != kNoCall) {
        const std::vector<std::string>& names = published[step.segment];
        const auto name = std::ranges::find(names, draft.trips[trip].calls[step.call].track);
        if (name != names.end()) use.track = static_cast<int>(name - names.begin());
      }
      in_segments_[step.segment].push_back(use);
      if (step.at_station()) continue;
      if (course.steps[i - 1].at_station()) in_sections_[step.section].push_back(use);
      in_sections_[step.section].back().end = use.end;
    }
  }
  for (auto* lists : {&in_segments_, &in_sections_}) {
    for (std::vector<Use>& uses : *lists) {
      std::ranges::stable_sort(uses, {},
                               [](const Use& use) { return std::pair(use.start, use.end); });
    }
  }
}

std::span<const std::vector<Use>> Traffic::InBlocks(SectionIndex section) const {
  return std::span(in_segments_)
      .subspan(first_blocks_[section], first_blocks_[section + 1] - first_blocks_[section]);
}

std::vector<Passing> Traffic::Passings(SectionIndex section) const {
  std::vector<Passing> passings;
  ForEachPair(InSection(section), [&](const Use& a, const Use& b) {
    if (const auto passing = PassingOf(a, b)) passings.push_back(*passing);
  });
  return passings;
}

int Traffic::CountMeets(StationIndex station) const {
  int count = 0;
  ForEachPair(InStation(station), [&](const Use& a, const Use& b) {
    if (Clash(a, b, {})) ++count;
  });
  return count;
}

bool Traffic::Clash(const Use& a, const Use& b, rail::SafetyTimes safety) const {
  const rail::Seconds gap = a.down == b.down ? safety.following : safety.meeting;
  if (a.visit.trip == b.visit.trip || a.start > b.end + gap || b.start > a.end + gap) return false;
  return (a.start < b.end + gap && b.start < a.end + gap) ||
         meets_.contains(std::minmax(a.visit, b.visit));
}

int Traffic::Misfits(std::span<const Use> uses, int tracks, bool one_way,
                     rail::SafetyTimes safety) const {
  // What is on a track never overlaps, so only the nearest few in time can clash.
  std::vector<std::vector<Use>> seated(tracks);
  const rail::Seconds reach = std::max(safety.meeting, safety.following);
  const auto seat = [&](const Use& use, int track) {
    std::vector<Use>& others = seated[track];
    auto other = std::ranges::lower_bound(others, use.start - reach, {}, &Use::end);
    for (; other != others.end() && other->start <= use.end + reach; ++other) {
      if (Clash(use, *other, safety)) return false;
    }
    others.insert(std::ranges::upper_bound(others, use.end, {}, &Use::end), use);
    return true;
  };
  int misfits = 0;
  std::vector<Use> unseated;
  for (const Use& use : uses) {
    if (use.track != rail::kAnyTrack && use.track < tracks && seat(use, use.track)) continue;
    if (use.track != rail::kAnyTrack) ++misfits;
    unseated.push_back(use);
  }
  for (const Use& use : unseated) {
    const int barred = one_way ? (use.down ? 1 : 0) : int{rail::kAnyTrack};
    int track = 0;
    while (track < tracks && (track == barred || !seat(use, track))) ++track;
    if (track == tracks) ++misfits;
  }
  return misfits;
}

int Traffic::MisfitsInStation(StationIndex station, int tracks, rail::SafetyTimes safety) const {
  return Misfits(InStation(station), tracks, false, safety);
}

int Traffic::MisfitsInSection(SectionIndex section, int tracks, rail::SafetyTimes safety) const {
  int misfits = 0;
  for (const std::vector<Use>& uses : InBlocks(section)) {
    misfits += Misfits(uses, tracks, tracks > 1, safety);
  }
  return misfits;
}

}  // namespace meetpass::importing
