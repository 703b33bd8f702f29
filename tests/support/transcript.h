#pragma once

#include <string>

#include "tests/support/orders.h"
#include "tests/support/plain_rules.h"

// Railways in the notation of tiny_line.h, for the messages of failing tests.
namespace meetpass::test {

// "8:00 A/2 1 ab 10 B/1 30s".
std::string Transcribe(const rail::Timetable& timetable, rail::TrainIndex train,
                       const rail::ScheduledTrain& run);
// A line a train.
std::string Transcribe(const rail::Timetable& timetable, const Runs& runs);
std::string Transcribe(const Day& day);

}  // namespace meetpass::test
