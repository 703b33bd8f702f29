#pragma once

#include <memory>
#include <random>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::test {

// The seeds of a property test: the first `count`, or as many as $MEETPASS_SEEDS says, starting
// from $MEETPASS_FIRST_SEED.
std::vector<int> Seeds(int count);

struct LineSize {
  int most_trains = 4;
  int most_segments = 5;
  // Also slack, allowed tracks, weights, reversals, safety times per segment, turnarounds and
  // connections.
  bool rich = false;
  // Also all that an import writes for a real railway and its feed.
  bool imported = false;
  int spread = 1;  // The trains start over so many times as long.
};

// A crowded little railway and things that happen on it, the same for a seed on every platform.
// Lines come with and without safety times, zero-length stops, one-way tracks, short-running trains
// and tracks left open, and most timetables have conflicts of their own.
class RandomLine {
 public:
  explicit RandomLine(int seed, LineSize size = {});

  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // Most times are multiples of this, so that they often coincide.
  rail::Seconds tick() const { return tick_; }

  // A `duration` or an `until`; with no time, or observed early, on time or late.
  rail::Event NextEvent();
  // Any objective, sometimes with a horizon or `max_delay`.
  rail::Settings NextSettings();

  // A train for this line, timetabled to start about `time`, whose id no lower index gives.
  rail::Train NextExtraTrain(int index, rail::Seconds time);

  int Between(int least, int most);
  bool OneIn(int chances) { return Between(1, chances) == 1; }
  rail::Seconds Ticks(int least, int most);
  template <typename Items>
  int AnyIndex(const Items& items) {
    return Between(0, static_cast<int>(items.size()) - 1);
  }

 private:
  rail::Segment NextSegment(int index, bool is_station);
  rail::Train NextTrain(const rail::Timetable& timetable, int index, int train_count);
  void Enrich(const rail::Timetable& timetable, rail::Train& train);
  void AddWhatImportsWrite(rail::Timetable& timetable);
  void Link(rail::Timetable& timetable, rail::TrainIndex from, rail::TrainIndex to);

  std::mt19937 random_;
  rail::Seconds tick_ = 1;
  bool rich_ = false;
  int spread_;
  bool odd_seconds_ = false;
  bool zero_lengths_ = false;
  bool one_way_tracks_ = false;
  bool open_tracks_ = false;
  bool timed_events_ = false;
  std::shared_ptr<const rail::Timetable> timetable_;
};

}  // namespace meetpass::test
