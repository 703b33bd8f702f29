#pragma once

#include <string>

#include "client/displib/format.h"

namespace meetpass::test {

// Two trains meet at a loop, and the one that costs less takes it: the optimum is 60.
inline constexpr const char* kLoopProblem = MEETPASS_SOURCE_DIR "/examples/displib-loop.json";

// A train that enters at will, runs through the resources in turn and exits, needing none.
displib::Train Through(const std::vector<int>& resources, int duration, int release_time = 0);

// With resources called r0, r1 and so on.
displib::Problem ProblemOf(std::vector<displib::Train> trains,
                           std::vector<displib::Component> objective = {});

// As a DISPLIB file.
std::string ToJson(const displib::Problem& problem);

}  // namespace meetpass::test
