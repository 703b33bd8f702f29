#include "client/import/gtfs/listing.h"

#include <algorithm>
#include <map>
#include <utility>

#include "client/import/gtfs/trips.h"

namespace meetpass::importing::gtfs {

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

}  // namespace meetpass::importing::gtfs
