#include "client/import/gtfs/reader.h"

#include <absl/strings/match.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "client/import/gtfs/calendar.h"
#include "client/import/gtfs/routes.h"
#include "client/import/gtfs/stations.h"
#include "client/import/gtfs/stop_times.h"
#include "client/import/gtfs/trips.h"
#include "client/import/source/calls.h"
#include "client/import/source/names.h"
#include "client/import/source/notes.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::gtfs {
namespace {

using rail::InputError;
using text::Quote;

// "; the nearest dates with trains are 2026-05-08 and 2026-05-11".
std::string NearestDates(const std::vector<Service>& services, absl::CivilDay date) {
  std::optional<absl::CivilDay> before;
  std::optional<absl::CivilDay> after;
  for (const Service& service : services) {
    before = std::max(before, service.LastUntil(date));
    if (const auto next = service.FirstFrom(date)) after = std::min(after.value_or(*next), *next);
  }
  if (!before && !after) return ", or on any other date";
  if (!after) return "; the last date with trains is " + absl::FormatCivilTime(*before);
  if (!before) return "; the first date with trains is " + absl::FormatCivilTime(*after);
  return fmt::format("; the nearest dates with trains are {} and {}",
                     absl::FormatCivilTime(*before), absl::FormatCivilTime(*after));
}

class DraftReader {
 public:
  DraftReader(Feed& feed, const Request& request)
      : feed_(feed), request_(request), skipped_(request.skipped), routes_(ReadRoutes(feed)) {}

  Draft Read() {
    for (const std::string& name : request_.routes) {
      ChooseRoutes(name, request_.keep_buses, routes_, feed_.notes());
    }
    trips_ = ReadTrips(feed_, routes_);
    const std::vector<ChosenTrip> of_the_day = TripsOfTheDay();
    const std::vector<Runs> runs = ReadRuns(feed_, trips_, of_the_day);
    stop_times_ = ReadStopTimes(feed_, trips_, of_the_day);
    stations_ = ReadStations(feed_, stop_times_.stops);
    draft_.stations = stations_.stations;
    for (size_t i = 0; i < of_the_day.size(); ++i) {
      AddTrip(of_the_day[i], stop_times_.itineraries[i], runs[i]);
    }
    NameTrains();
    skipped_.Finish(feed_.notes());
    NoteStations();
    Describe();
    for (const auto& [what, items] : remarks_) AddNote(feed_.notes(), what, items);
    if (draft_.trips.empty()) {
      throw InputError(fmt::format("no train is left on {}. {}", draft_.service_date,
                                   fmt::join(feed_.notes(), " ")));
    }
    AddOtherPatterns();
    DropUnusedStations(draft_);
    draft_.notes = feed_.notes();
    return std::move(draft_);
  }

 private:
  std::string Label(const ChosenTrip& trip) const {
    const std::string number = TrainNumber(trip, routes_.all[trip.route]);
    return number.empty() ? trip.id : number;
  }

  std::vector<ChosenTrip> TripsOfTheDay() {
    const std::vector<Service> services = ReadServices(feed_, trips_.services);
    std::vector<bool> runs;
    runs.reserve(services.size());
    for (const Service& service : services) runs.push_back(service.RunsOn(request_.date));
    std::vector<ChosenTrip> trips;
    std::set<int> idle;
    for (int i = 0; i < std::ssize(routes_.all); ++i) {
      if (routes_.all[i].chosen) idle.insert(i);
    }
    for (const ChosenTrip& trip : trips_.chosen) {
      if (!services[trip.service].is_listed()) {
        remarks_["Left out, since their service_id is in no calendar"].push_back(Label(trip));
      }
      if (!runs[trip.service]) continue;
      trips.push_back(trip);
      idle.erase(trip.route);
      CheckDraftSize(trips.size(), 0);
    }
    if (trips.empty()) {
      const std::vector<std::string_view> names(request_.routes.begin(), request_.routes.end());
      throw InputError(
          fmt::format("no trains of {} run on {}{}", text::QuoteAll(names),
                      absl::FormatCivilTime(request_.date), NearestDates(services, request_.date)),
          InputError::Kind::kNotFound);
    }
    for (const int route : idle) {
      remarks_["Routes with no trains on this date"].push_back(routes_.all[route].id);
    }
    return trips;
  }

  bool AreMostForBuses(const std::vector<int>& stops) const {
    return 2 * std::ranges::count_if(stops,
                                     [&](int stop) { return stations_.stops[stop].is_for_buses; }) >
           std::ssize(stops);
  }

  // The evidence that the trip is a bus, or empty.
  std::string_view WhyABus(const ChosenTrip& trip, const Itinerary& itinerary) const {
    if (request_.keep_buses || trip.typed_as_train) return "";
    if (trips_.is_bus[trip.number]) return "their type or name";
    std::vector<int> stops;
    bool headed_for_a_stop = false;
    for (const StopTime& row : itinerary.stop_times) {
      const Stop& stop = stations_.stops[row.stop];
      stops.push_back(row.stop);
      headed_for_a_stop |= stop.is_for_buses && absl::StrContains(stop.name, trip.headsign);
    }
    if (AreMostForBuses(stops)) return "their stops";
    if (trips_.is_headed_as_bus[trip.number] && !headed_for_a_stop) return "their headsign";
    if (trips_.numbering.IsOfBuses(trip.short_name)) return "numbers like the replacement buses'";
    return "";
  }

  std::vector<Call> ToCalls(const ChosenTrip& trip, const Itinerary& itinerary) {
    if (!itinerary.fault.empty()) throw InputError(itinerary.fault);
    const auto place = [&](size_t i) {
      return stop_times_.origin.Place(itinerary.stop_times[i].line);
    };
    std::vector<Call> calls;
    for (const StopTime& row : itinerary.stop_times) {
      const Stop& stop = stations_.stops[row.stop];
      if (!stop.station) {
        throw InputError(
            fmt::format("{}: stop_id {} is not in stops.txt", place(calls.size()), Quote(stop.id)));
      }
      calls.push_back({*stop.station, row.arrival, row.departure, stop.platform,
                       FeedStop{stop.id, row.sequence}, row.passes});
    }
    if (SettleCalls(calls, draft_.stations, place)) {
      remarks_[kStartedAgain].push_back(Label(trip));
    }
    return calls;
  }

  void AddTrip(const ChosenTrip& trip, const Itinerary& itinerary, const Runs& runs) {
    const Route& route = routes_.all[trip.route];
    const Naming naming{TrainNumber(trip, route), trip.short_name, route.label()};
    bool skip = false;
    for (const std::string& name : {trip.id, naming.number, naming.short_name}) {
      skip |= skipped_.Includes(name);
    }
    if (skip) return;
    if (const std::string_view why = WhyABus(trip, itinerary); !why.empty()) {
      remarks_[fmt::format("Left out as buses, by {} (--keep-buses keeps them)", why)].push_back(
          Label(trip));
      return;
    }
    Trip made{.block = trip.block, .feed_trip = FeedTrip{trip.id, route.id}};
    try {
      made.calls = ToCalls(trip, itinerary);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{0}; mend trip {1}, or leave it out with --skip {1}",
                                   error.what(), Quote(trip.id)));
    }
    if (made.calls.size() < 2) {
      remarks_["Left out, since they call at fewer than two stations"].push_back(Label(trip));
      return;
    }
    if (runs.starts.empty()) AddRun(made, naming);
    if (!runs.exact) {
      remarks_["The feed gives only a headway, so these start at even steps"].push_back(
          Label(trip));
    }
    made.block.clear();  // Which run forms which is not published.
    for (const rail::Seconds start : runs.starts) {
      Shift(made.calls, start - *made.calls.front().departure);
      made.feed_trip->start_time = start;
      AddRun(made, naming);
    }
  }

  void AddRun(Trip trip, const Naming& naming) {
    // A run that leaves at midnight cannot have stood there before.
    trip.calls.front().arrival = std::max<rail::Seconds>(*trip.calls.front().arrival, 0);
    CheckDraftSize(trains_.size() + 1, calls_ += trip.calls.size());
    trains_.emplace_back(std::move(trip), naming);
  }

  void NameTrains() {
    std::ranges::sort(trains_, {}, [](const std::pair<Trip, Naming>& train) {
      return std::tie(*train.first.calls.front().departure, train.first.feed_trip->trip_id);
    });
    std::vector<Naming> namings;
    for (auto& [trip, naming] : trains_) {
      draft_.trips.push_back(std::move(trip));
      namings.push_back(std::move(naming));
    }
    AssignTrainIds(namings, draft_);
    std::erase_if(draft_.trips, [&](const Trip& trip) { return skipped_.Includes(trip.id); });
  }

  void NoteStations() {
    std::set<StationIndex> used;
    for (const Trip& trip : draft_.trips) {
      for (const Call& call : trip.calls) used.insert(call.station);
    }
    for (const StationIndex index : used) {
      const Station& station = draft_.stations[index];
      if (stations_.is_joined_by_name[index]) {
        remarks_["Stops of one name, close together, were made one station"].push_back(
            station.name);
      }
      if (!station.coordinates) remarks_["No usable coordinates"].push_back(station.name);
    }
  }

  void Describe() {
    std::set<std::string> labels;
    std::set<std::string> names;
    for (const Route& route : routes_.all) {
      if (!route.chosen) continue;
      if (labels.empty()) draft_.time_zone = ReadTimeZone(feed_, route);
      labels.insert(route.label());
      names.insert(route.long_name.empty() ? route.label() : route.long_name);
    }
    draft_.territory = ToTerritory(fmt::format("{}", fmt::join(labels, " ")));
    draft_.name = ToName(fmt::format("{}", fmt::join(names, "; ")));
    draft_.service_date = absl::FormatCivilTime(request_.date);
  }

  void AddOtherPatterns() {
    for (const std::vector<int>& stops : stop_times_.other_patterns) {
      if (AreMostForBuses(stops)) continue;
      std::vector<StationIndex>& pattern = draft_.other_patterns.emplace_back();
      for (const int stop : stops) {
        if (const auto station = stations_.stops[stop].station) pattern.push_back(*station);
      }
    }
  }

  Feed& feed_;
  const Request& request_;
  Skipped skipped_;
  Routes routes_;
  Trips trips_;
  StopTimes stop_times_;
  Stations stations_;
  std::vector<std::pair<Trip, Naming>> trains_;
  size_t calls_ = 0;
  std::map<std::string, std::vector<std::string>> remarks_;  // What is to be noted, and of what.
  Draft draft_;
};

}  // namespace

std::vector<ListedRoute> ListRoutes(Feed& feed, std::optional<absl::CivilDay> date) {
  Routes routes = ReadRoutes(feed);
  std::vector<ListedRoute> listed;
  for (Route& route : routes.all) {
    route.chosen = IsOnRails(route.mode);
    listed.push_back({.route = route});
  }
  const Trips trips = ReadTrips(feed, routes);
  const std::vector<Service> services = ReadServices(feed, trips.services);
  std::map<std::pair<int, int>, int> counts;
  for (const ChosenTrip& trip : trips.chosen) {
    if (!trips.is_bus[trip.number]) ++counts[{trip.route, trip.service}];
  }
  for (const auto& [key, count] : counts) {
    ListedRoute& route = listed[key.first];
    const Service& service = services[key.second];
    const std::optional<absl::CivilDay> first = service.FirstFrom(absl::CivilDay(1, 1, 1));
    if (!first) continue;
    route.first = std::min(route.first.value_or(*first), *first);
    route.last = std::max(route.last, service.LastUntil(absl::CivilDay(9999, 12, 31)));
    route.weekdays |= service.weekdays();
    if (!date || service.RunsOn(*date)) route.trips += count;
  }
  std::erase_if(listed, [](const ListedRoute& each) { return !each.route.chosen; });
  return listed;
}

Draft ReadDraft(Feed& feed, const Request& request) { return DraftReader(feed, request).Read(); }

}  // namespace meetpass::importing::gtfs
