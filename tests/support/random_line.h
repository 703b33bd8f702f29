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

  int Between(int least, int most);
  bool OneIn(int chances) { return Between(1, chances) == 1; }

 private:
  rail::Seconds Ticks(int least, int most);
  rail::Segment NextSegment(int index, bool is_station);
  rail::Train NextTrain(const rail::Timetable& timetable, int index, int train_count);

  std::mt19937 random_;
  rail::Seconds tick_ = 1;
  bool odd_seconds_ = false;
  bool zero_lengths_ = false;
  bool one_way_tracks_ = false;
  bool open_tracks_ = false;
  bool timed_events_ = false;
  std::shared_ptr<const rail::Timetable> timetable_;
};

}  // namespace meetpass::test
