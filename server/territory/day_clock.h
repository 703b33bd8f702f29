#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "server/territory/loaded_timetable.h"
#include "solver/rail/event.h"

namespace meetpass::server {

// Real time, or what a test puts in its place.
struct WallClock {
  // Called from any thread.
  std::function<std::chrono::system_clock::time_point()> now = [] {
    return std::chrono::system_clock::now();
  };
  std::chrono::milliseconds tick{1000};  // How often an idle solver is told the time.
};

// The wall clock as a time of one service day. As in GTFS, that counts from 12 hours before noon in
// the territory's zone, so it never jumps and runs on past 24:00. Thread-safe.
class DayClock {
 public:
  static constexpr rail::Seconds kMostAhead = rail::kMinute;

  // Nothing without a wall clock. Throws rail::InputError if the timetable has no date or no zone.
  static std::optional<DayClock> For(const std::optional<WallClock>& wall,
                                     const LoadedTimetable& loaded);

  // It stands at zero until the day begins, and stops at `end`.
  rail::Seconds Now() const;
  // The latest time that an event can have.
  rail::Seconds end() const { return end_; }
  std::chrono::milliseconds tick() const { return wall_.tick; }

  // Throws rail::InputError if the event's time is more than kMostAhead in the future.
  void CheckNotAhead(const rail::Event& event) const;

 private:
  DayClock(WallClock wall, const LoadedTimetable& loaded);

  rail::Seconds Elapsed() const;

  WallClock wall_;
  std::string day_;  // "2026-03-02 in Europe/Rome".
  std::chrono::sys_seconds start_;
  rail::Seconds end_ = 0;
};

}  // namespace meetpass::server
