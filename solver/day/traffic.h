#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "solver/rail/schedule.h"

namespace meetpass::day {

// Which trains of a schedule are off the timetable, and who is in a segment when. It is kept from
// one schedule to the next, and looks again only at the trains that changed. Not thread-safe.
class Traffic {
 public:
  void Follow(const rail::Schedule& schedule);

  rail::TrainIndex size() const { return static_cast<rail::TrainIndex>(trains_.size()); }
  // In the timetable's order.
  const std::vector<rail::TrainIndex>& deviating() const { return deviating_; }
  const std::vector<rail::TrainIndex>& stranded() const { return stranded_; }
  bool Deviates(rail::TrainIndex train) const { return spans_[train].deviates; }
  const rail::ScheduledTrain& run(rail::TrainIndex train) const { return *trains_[train]; }
  bool Runs(rail::Visit visit) const {
    return visit.movement < std::ssize(run(visit.train).tracks);
  }
  rail::Seconds Start(rail::Visit visit) const { return run(visit.train).times[visit.movement]; }
  rail::Seconds End(rail::Visit visit) const { return run(visit.train).times[visit.movement + 1]; }
  rail::TrackIndex Track(rail::Visit visit) const {
    return run(visit.train).tracks[visit.movement];
  }

  rail::Place PlaceOf(rail::Visit visit) const {
    return {timetable_->MovementOf(visit).segment, Track(visit)};
  }

  // Visits the movements that hold the track, or its junction, at some time from `from` to `to`.
  template <typename Visitor>
  void ForEachAt(rail::Place place, rail::Seconds from, rail::Seconds to, Visitor visit) const {
    const rail::Junction* junction = timetable_->JunctionAt(place);
    for (const rail::Place held :
         junction ? std::span(junction->tracks) : std::span<const rail::Place>(&place, 1)) {
      ForEachIn(held.segment, from, to, [&](rail::Visit other) {
        if (Track(other) == held.track) visit(other);
      });
    }
  }

  // Visits the movements that are in the segment at some time from `from` to `to`.
  template <typename Visitor>
  void ForEachIn(rail::SegmentIndex segment, rail::Seconds from, rail::Seconds to,
                 Visitor visit) const {
    const std::vector<Entry>& entries = segments_[segment];
    for (auto entry = std::ranges::lower_bound(entries, from - most_.after, {}, &Entry::start);
         entry != entries.end() && entry->start <= to + most_.before; ++entry) {
      if (Runs(entry->visit) && End(entry->visit) >= from && Start(entry->visit) <= to)
        visit(entry->visit);
    }
  }

 private:
  struct Entry {
    rail::Seconds start;  // As timetabled.
    rail::Visit visit;
  };
  // How far a train's movements reach before and after their timetabled starts.
  struct Span {
    rail::Seconds before = 0;
    rail::Seconds after = 0;
    bool deviates = false;
    bool stranded = false;
  };

  void Index();
  Span SpanOf(rail::TrainIndex train) const;

  std::shared_ptr<const rail::Timetable> timetable_;
  std::vector<std::shared_ptr<const rail::ScheduledTrain>> trains_;
  std::vector<std::vector<Entry>> segments_;  // In order of time.
  std::vector<Span> spans_;
  Span most_;
  std::vector<rail::TrainIndex> deviating_;
  std::vector<rail::TrainIndex> stranded_;
};

}  // namespace meetpass::day
