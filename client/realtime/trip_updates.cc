#include "client/realtime/trip_updates.h"

#include <algorithm>
#include <optional>

#include "client/realtime/trips.h"
#include "client/runs/train_run.h"
#include "solver/messages/service_day.h"
#include "transit_realtime/gtfs_realtime.pb.h"

namespace meetpass::realtime {
namespace {

using transit_realtime::TripDescriptor;
using transit_realtime::TripUpdate;

// A trip that left the feed would be taken to run as timetabled, so it stays this long after both
// its timetabled and its scheduled end.
constexpr rail::Seconds kKeptAfterEnd = rail::kHour;

bool IsOver(const Trip& trip, rail::Seconds now) {
  return std::ranges::all_of(trip.stops, [&](const Stop& stop) {
    const rail::Seconds scheduled = stop.scheduled ? stop.scheduled->departure : 0;
    return std::max(stop.timetabled.departure, scheduled) + kKeptAfterEnd < now;
  });
}

void Describe(const Trip& trip, std::string date, TripDescriptor& descriptor) {
  descriptor.set_trip_id(trip.id);
  if (!trip.route.empty()) descriptor.set_route_id(trip.route);
  if (trip.start_time) descriptor.set_start_time(rail::FormatClockTime(*trip.start_time));
  std::erase(date, '-');
  if (!date.empty()) descriptor.set_start_date(date);
  // A trip in frequencies.txt may have no exact times, and must not be called scheduled then.
  if (trip.cancelled) {
    descriptor.set_schedule_relationship(TripDescriptor::CANCELED);
  } else if (trip.extra) {
    descriptor.set_schedule_relationship(TripDescriptor::ADDED);
  } else if (!trip.start_time) {
    descriptor.set_schedule_relationship(TripDescriptor::SCHEDULED);
  }
}

void AddStops(const Trip& trip, std::optional<std::chrono::sys_seconds> day, TripUpdate& update) {
  const auto fill = [&](rail::Seconds time, rail::Seconds timetabled, auto& event) {
    if (!trip.extra) event.set_delay(static_cast<std::int32_t>(time - timetabled));
    if (day) event.set_time(day->time_since_epoch().count() + time);
  };
  const bool numbered = std::ranges::adjacent_find(trip.stops, std::greater_equal(),
                                                   &Stop::sequence) == trip.stops.end();
  for (const Stop& stop : trip.stops) {
    TripUpdate::StopTimeUpdate& added = *update.add_stop_time_update();
    added.set_stop_id(stop.id);
    if (numbered) added.set_stop_sequence(stop.sequence);
    if (stop.scheduled) {
      fill(stop.scheduled->arrival, stop.timetabled.arrival, *added.mutable_arrival());
      fill(stop.scheduled->departure, stop.timetabled.departure, *added.mutable_departure());
    } else {
      added.set_schedule_relationship(TripUpdate::StopTimeUpdate::SKIPPED);
    }
  }
}

}  // namespace

std::string TripUpdates(const v1::Timetable& timetable, const v1::Schedule& schedule,
                        std::chrono::system_clock::time_point created) {
  transit_realtime::FeedMessage feed;
  transit_realtime::FeedHeader& header = *feed.mutable_header();
  header.set_gtfs_realtime_version("2.0");
  header.set_incrementality(transit_realtime::FeedHeader::FULL_DATASET);
  header.set_timestamp(std::chrono::system_clock::to_time_t(created));

  const std::vector<Trip> trips = ToTrips(timetable, schedule);
  const std::optional<std::chrono::sys_seconds> day = messages::StartOfDay(timetable);
  const rail::Seconds now = client::ScheduledTime(schedule.now());
  for (const Trip& trip : trips) {
    // An extra train has no delays, so without times there is nothing to say of it.
    if (IsOver(trip, now) || (trip.extra && !day)) continue;
    transit_realtime::FeedEntity& entity = *feed.add_entity();
    entity.set_id(trip.train);
    TripUpdate& update = *entity.mutable_trip_update();
    Describe(trip, timetable.service_date(), *update.mutable_trip());
    if (trip.cancelled) continue;
    update.mutable_vehicle()->set_label(trip.train);
    AddStops(trip, day, update);
  }
  return feed.SerializeAsString();
}

}  // namespace meetpass::realtime
