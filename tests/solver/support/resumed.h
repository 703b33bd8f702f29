#pragma once

#include <memory>

#include "solver/rescheduler.h"
#include "tests/solver/support/day.h"

namespace meetpass::test {

// A new Rescheduler that goes on from the day's published schedule, which covers all its events.
inline std::unique_ptr<Rescheduler> Resumed(const Day& day) {
  auto rescheduler = std::make_unique<Rescheduler>(day.timetable, day.settings);
  for (const rail::Event& event : day.events) rescheduler->Apply(event);
  if (day.wall) rescheduler->Advance(day.published_now.value());
  rail::Schedule stored;
  for (const rail::ScheduledTrain& run : day.published.value())
    stored.trains.push_back(std::make_shared<const rail::ScheduledTrain>(run));
  rescheduler->Resume(stored);
  return rescheduler;
}

}  // namespace meetpass::test
