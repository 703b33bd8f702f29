#pragma once

#include <optional>
#include <span>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/courses.h"
#include "client/import/railway/passing_times.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/stations.h"
#include "solver/rail/timetable.h"

// Who is where and when, once every move has its time.
namespace meetpass::importing {

// A train in a segment, or in all the blocks of a section.
struct Use {
  Visit visit;
  rail::Seconds start = 0;
  rail::Seconds end = 0;
  bool down = true;
  int track = rail::kAnyTrack;  // Among the station's published ones.

  // Not if they only touch.
  bool Overlaps(const Use& other) const { return start < other.end && other.start < end; }
};

// Two trains that get past each other between stations, or run side by side.
struct Passing {
  bool opposed = false;
  double place = 0;          // As a share of the section, in the down direction.
  rail::Seconds margin = 0;  // By which they miss doing so at the nearer end.
};

// Nothing if one is ahead throughout.
std::optional<Passing> PassingOf(const Use& a, const Use& b);

class Traffic {
 public:
  Traffic(const Draft& draft, const TrackNames& published, const Railway& railway,
          const Courses& courses, Meets meets);

  // All three in order of time.
  std::span<const Use> InStation(StationIndex station) const { return in_segments_[station]; }
  std::span<const std::vector<Use>> InBlocks(SectionIndex section) const;
  std::span<const Use> InSection(SectionIndex section) const { return in_sections_[section]; }

  std::vector<Passing> Passings(SectionIndex section) const;
  int CountMeets(StationIndex station) const;

  // How many trains cannot have their published track, plus how many find none at all.
  // They are seated greedily, so it may be too many.
  int MisfitsInStation(StationIndex station, int tracks, rail::SafetyTimes safety) const;
  int MisfitsInSection(SectionIndex section, int tracks, rail::SafetyTimes safety) const;

 private:
  bool Clash(const Use& a, const Use& b, rail::SafetyTimes safety) const;
  int Misfits(std::span<const Use> uses, int tracks, bool one_way, rail::SafetyTimes safety) const;

  Meets meets_;
  std::vector<SegmentIndex> first_blocks_;
  std::vector<std::vector<Use>> in_segments_;
  std::vector<std::vector<Use>> in_sections_;
};

// Calls `visit(a, b)` for the uses, given in order of time, that overlap or touch.
template <typename Visitor>
void ForEachPair(std::span<const Use> uses, Visitor visit) {
  // More trains at once than a segment can have tracks say nothing new.
  for (auto a = uses.begin(); a != uses.end(); ++a) {
    for (auto b = a + 1;
         b != uses.end() && b - a <= rail::kMaxTracksPerSegment && b->start <= a->end; ++b) {
      if (a->visit.trip != b->visit.trip) visit(*a, *b);
    }
  }
}

}  // namespace meetpass::importing
