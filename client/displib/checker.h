#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>

#include "client/displib/format.h"

// DISPLIB's rules, held against the problem as it was read. This shares no logic with the
// translation or the solver.
namespace meetpass::displib {

class InvalidSolution : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The objective value of the events. Throws InvalidSolution, naming the event, if they break a
// rule.
std::int64_t CheckEvents(const Problem& problem, std::span<const Event> events);

}  // namespace meetpass::displib
