#pragma once

#include <string>

#include "tests/solver/support/day.h"

// Railways in the notation of tiny_line.h, for the messages of failing tests.
namespace meetpass::test {

// "8:00 A/2 1 ab 10 B/1 30s", with "stranded" after it if it is; or "cancelled".
std::string Transcribe(const rail::Timetable& timetable, rail::TrainIndex train,
                       const rail::ScheduledTrain& run);
// A line a train.
std::string Transcribe(const rail::Timetable& timetable, const Runs& runs);
std::string Transcribe(const rail::Timetable& timetable, const rail::Event& event);
// The trains, the alerts and the warnings.
std::string Transcribe(const rail::Schedule& schedule);
std::string Transcribe(const Day& day);

}  // namespace meetpass::test
