#include "client/feeds/trip_updates.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "client/reports/train_run.h"
#include "proto/text/service_day.h"
#include "proto/translation/timetable.h"
#include "transit_realtime/gtfs_realtime.pb.h"

namespace meetpass::realtime {
namespace {

using client::RunMovement;
using client::TrainRun;
using transit_realtime::TripDescriptor;
using transit_realtime::TripUpdate;

// How often each name has come up.
using Tally = std::map<std::string_view, int>;

std::string Commonest(const Tally& tally) {
  const auto most = std::ranges::max_element(tally, {}, &Tally::value_type::second);
  return most == tally.end() ? "" : std::string(most->first);
}

// Where no feed says: a train stops where it starts, ends, or is timetabled to stand.
bool IsStop(const rail::Segment& segment, Times timetabled, size_t place, size_t movements) {
  return segment.kind == rail::SegmentKind::kStation &&
         (timetabled.departure > timetabled.arrival || place == 0 || place + 1 == movements);
}

// For each timetabled movement, what the train makes of it, or null. One that a diversion bypasses
// may still be among the legs.
std::vector<const RunMovement*> Match(const rail::Timetable& timetable, const rail::Train& train,
                                      const TrainRun& run) {
  const auto taken = std::ranges::find(train.diversions, run.diversion, &rail::Diversion::id);
  const bool diverted = taken != train.diversions.end();
  const size_t fork = diverted ? static_cast<size_t>(taken->fork) : train.movements.size();
  const size_t bypassed = diverted ? taken->bypassed.size() : 0;
  const size_t legs = diverted ? taken->legs.size() : 0;
  std::vector<const RunMovement*> matches(train.movements.size());
  size_t next_leg = fork;
  for (size_t i = 0; i < matches.size(); ++i) {
    if (i < fork || i >= fork + bypassed) {
      const size_t place = i < fork ? i : i - bypassed + legs;
      if (place < run.movements.size()) matches[i] = &run.movements[place];
      continue;
    }
    for (size_t leg = next_leg; leg < std::min(fork + legs, run.movements.size()); ++leg) {
      if (run.movements[leg].segment != &timetable.segments[train.movements[i].segment]) continue;
      matches[i] = &run.movements[leg];
      next_leg = leg + 1;
      break;
    }
  }
  return matches;
}

class TripMaker {
 public:
  explicit TripMaker(const v1::Timetable& message)
      : message_(message), timetable_(translation::ToTimetable(message)) {
    for (int i = 0; i < message.trains_size(); ++i) {
      const v1::Train& train = message.trains(i);
      places_.emplace(train.id(), i);
      if (!train.has_gtfs()) continue;
      trip_ids_.insert(train.gtfs().trip_id());
      for (const v1::Movement& movement : train.movements()) {
        if (!movement.has_gtfs()) continue;
        ++stations_[movement.segment()].stop_ids[movement.gtfs().stop_id()];
        ++stations_[movement.segment()].routes[train.gtfs().route_id()];
      }
    }
    from_feed_ = !trip_ids_.empty();
  }

  std::vector<Trip> Make(const v1::Schedule& schedule) && {
    for (const TrainRun& run : client::ToRuns(timetable_, schedule)) {
      if (run.extra) {
        Add(ExtraTrip(run));
      } else if (const int place = places_.at(run.id);
                 !from_feed_ || message_.trains(place).has_gtfs()) {
        Add(TimetabledTrip(place, run));
      }
    }
    return std::move(trips_);
  }

 private:
  // What the feed's trips call a station, and the routes of those that stop there.
  struct Station {
    Tally stop_ids;
    Tally routes;
  };

  Trip TimetabledTrip(int place, const TrainRun& run) const {
    const v1::Train& message = message_.trains(place);
    const rail::Train& train = timetable_.trains[place];
    Trip trip{.id = from_feed_ ? message.gtfs().trip_id() : train.id,
              .route = message.gtfs().route_id(),
              .start_time = rail::ParseClockTime(message.gtfs().start_time()),
              .train = train.id,
              .cancelled = run.status == v1::TRAIN_STATUS_CANCELLED};
    const bool has_feed_stops = std::ranges::any_of(message.movements(), &v1::Movement::has_gtfs);
    const std::vector<const RunMovement*> matches = Match(timetable_, train, run);
    for (size_t i = 0; i < matches.size(); ++i) {
      const v1::Movement& named = message.movements(static_cast<int>(i));
      const rail::Segment& segment = timetable_.segments[train.movements[i].segment];
      const Times timetabled{train.movements[i].start, train.movements[i].end};
      if (has_feed_stops ? !named.has_gtfs() : !IsStop(segment, timetabled, i, matches.size()))
        continue;
      Stop stop{.id = has_feed_stops ? named.gtfs().stop_id() : segment.id,
                .sequence = has_feed_stops ? named.gtfs().stop_sequence() : NextSequence(trip),
                .timetabled = timetabled};
      if (matches[i] != nullptr) stop.scheduled = {matches[i]->start, matches[i]->end};
      trip.stops.push_back(std::move(stop));
    }
    return trip;
  }

  // It borrows the ids of its stops, and the route that serves most of them, from the feed's trips.
  Trip ExtraTrip(const TrainRun& run) {
    Trip trip{.id = run.id, .train = run.id, .extra = true};
    while (!trip_ids_.insert(trip.id).second) trip.id.insert(0, "extra-");
    Tally routes;
    for (size_t i = 0; i < run.movements.size(); ++i) {
      const RunMovement& movement = run.movements[i];
      const Times wished{movement.timetabled_start, movement.timetabled_end};
      const auto station = stations_.find(movement.segment->id);
      if (!IsStop(*movement.segment, wished, i, run.movements.size())) continue;
      if (from_feed_ && station == stations_.end()) continue;
      trip.stops.push_back(
          {.id = from_feed_ ? Commonest(station->second.stop_ids) : movement.segment->id,
           .sequence = NextSequence(trip),
           .timetabled = wished,
           .scheduled = Times{movement.start, movement.end}});
      if (!from_feed_) continue;
      for (const auto& [route, calls] : station->second.routes) ++routes[route];
    }
    trip.route = Commonest(routes);
    if (!trip.stops.empty()) trip.start_time = trip.stops.front().timetabled.departure;
    return trip;
  }

  static std::uint32_t NextSequence(const Trip& trip) {
    return static_cast<std::uint32_t>(trip.stops.size() + 1);
  }

  // Several trains may each run a part of one trip.
  void Add(Trip trip) {
    if (trip.stops.empty()) return;
    const auto [entry, is_new] = known_.try_emplace({trip.id, trip.start_time}, trips_.size());
    if (is_new) {
      trips_.push_back(std::move(trip));
      return;
    }
    Trip& whole = trips_[entry->second];
    whole.cancelled = whole.cancelled && trip.cancelled;
    whole.stops.insert(whole.stops.end(), trip.stops.begin(), trip.stops.end());
    std::ranges::stable_sort(whole.stops, {}, [](const Stop& stop) {
      return std::pair(stop.sequence, stop.timetabled.arrival);
    });
    std::vector<Stop> stops;
    for (Stop& stop : whole.stops) {
      if (stops.empty() || stops.back().sequence != stop.sequence || stops.back().id != stop.id) {
        stops.push_back(std::move(stop));
      } else if (Stop& handover = stops.back(); !handover.scheduled) {
        if (stop.scheduled) handover = std::move(stop);
      } else if (stop.scheduled) {
        handover.timetabled.departure = stop.timetabled.departure;
        handover.scheduled->departure =
            std::max(handover.scheduled->arrival, stop.scheduled->departure);
      }
    }
    whole.stops = std::move(stops);
  }

  const v1::Timetable& message_;
  const rail::Timetable timetable_;
  std::unordered_map<std::string_view, int> places_;  // Of the trains, by id.
  std::unordered_map<std::string_view, Station> stations_;
  std::set<std::string> trip_ids_;
  bool from_feed_ = false;
  std::vector<Trip> trips_;
  std::map<std::pair<std::string, std::optional<rail::Seconds>>, size_t> known_;
};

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

std::vector<Trip> ToTrips(const v1::Timetable& timetable, const v1::Schedule& schedule) {
  return TripMaker(timetable).Make(schedule);
}

std::string TripUpdates(const v1::Timetable& timetable, const v1::Schedule& schedule,
                        std::chrono::system_clock::time_point created) {
  transit_realtime::FeedMessage feed;
  transit_realtime::FeedHeader& header = *feed.mutable_header();
  header.set_gtfs_realtime_version("2.0");
  header.set_incrementality(transit_realtime::FeedHeader::FULL_DATASET);
  header.set_timestamp(std::chrono::system_clock::to_time_t(created));

  const std::vector<Trip> trips = ToTrips(timetable, schedule);
  const std::optional<std::chrono::sys_seconds> day = text::StartOfDay(timetable);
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
