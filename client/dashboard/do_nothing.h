#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stop_token>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"

namespace meetpass::dashboard {

// What the events would cost if nobody dispatched: with no overrides, and with every train in its
// timetabled order, track and route as far as the reports allow. It is counted as under `settings`,
// at the territory's `now`. After a stop, the result is of no use.
rail::Summary DoNothing(std::shared_ptr<const rail::Timetable> timetable,
                        std::span<const rail::Event> events, const rail::Settings& settings,
                        std::optional<rail::Seconds> now, const std::stop_token& stop);

}  // namespace meetpass::dashboard
