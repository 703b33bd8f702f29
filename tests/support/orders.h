#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

// Schedules as orders on tracks, written for plainness and for small lines only. Nothing here is
// shared with the solver or the checker.
namespace meetpass::test {

using Runs = std::vector<rail::ScheduledTrain>;

using rail::Visit;

// By segment and track, who uses it in which order.
using Orders = std::vector<std::vector<std::vector<Visit>>>;

Runs RunsOf(const rail::Schedule& schedule);
// With the timetable's times and tracks, rail::kAnyTrack included.
Runs RunsOf(const rail::Timetable& timetable);

Orders EmptyOrders(const rail::Timetable& timetable);

// Rule 3.
rail::Seconds SoonestEnd(const rail::Timetable& timetable, std::span<const rail::Event> events,
                         Visit visit, rail::Seconds start);
// Rule 5.
rail::Seconds SafetyTime(const rail::Timetable& timetable, Visit first, Visit second);

// Runs the trains as the signalling would: each as soon as it can, but not before its times in
// `floor`, nor before those ahead of it in `orders`. A movement that is in no order needs no track.
// Nothing if they deadlock.
std::optional<Runs> Signal(const rail::Timetable& timetable, std::span<const rail::Event> events,
                           const Orders& orders, Runs floor);

// Every set of orders that agrees with the runs' times and tracks and does not deadlock. There are
// several only where zero-length stops coincide.
std::vector<Orders> PossibleOrders(const rail::Timetable& timetable, const Runs& runs);

}  // namespace meetpass::test
