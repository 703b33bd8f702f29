#include "client/import/gtfs/trips.h"

#include <algorithm>

#include "client/import/source/names.h"

namespace meetpass::importing::gtfs {
namespace {

enum { kRoute, kService, kId, kShortName, kHeadsign, kBlock, kType };

constexpr size_t kMostStraysNoted = 1000;

// Ids are often hashes, in which a short word turns up by chance.
bool IdNamesBus(std::string_view id) {
  for (size_t start = 0; start < id.size();) {
    const size_t end = std::min(id.find_first_of(" -_:.", start), id.size());
    const std::string_view part = id.substr(start, end - start);
    if (NamesBus(part.substr(0, part.find_last_not_of("0123456789") + 1)) &&
        part.find_first_of("0123456789") > part.find_last_not_of("0123456789")) {
      return true;
    }
    start = end + 1;
  }
  return false;
}

// A row that comes twice counts once.
void CheckRepeat(const tables::Table& table, const Trips& trips, int number, int route,
                 bool chosen) {
  const auto first = std::ranges::lower_bound(trips.chosen, number, {}, &ChosenTrip::number);
  const bool first_chosen = first != trips.chosen.end() && first->number == number;
  if (!chosen && !first_chosen) return;
  if (!first_chosen || first->route != route ||
      first->service != trips.services.Find(table[kService])) {
    table.RefuseCell(kId, "belongs to an earlier trip of another route or service");
  }
}

}  // namespace

Trips ReadTrips(Feed& feed, const Routes& routes) {
  tables::Table table = feed.Open("trips", {{{"route_id"}, true},
                                            {{"service_id"}, true},
                                            {{"trip_id"}, true},
                                            {{"trip_short_name"}},
                                            {{"trip_headsign"}},
                                            {{"block_id"}},
                                            {{"trip_route_type", "route_type"}}});
  Trips trips;
  std::vector<std::string> strays;
  int route = 0;
  const auto is_wanted = [&](std::string_view route_id) {
    const std::optional<int> found = routes.ids.Find(route_id);
    if (!found && !table[kId].empty() && strays.size() < kMostStraysNoted) {
      strays.push_back(ToName(table[kId]));
    }
    if (!found) return false;
    route = *found;
    const Mode mode = routes.all[route].mode;
    if (mode == Mode::kReplacementBus) trips.numbering.AddBus(table[kShortName]);
    return routes.all[route].chosen || mode == Mode::kRail;
  };
  while (table.NextWhere(kRoute, is_wanted)) {
    const bool chosen = routes.all[route].chosen;
    const auto [number, added] = trips.ids.Add(table, kId);
    if (!added) {
      CheckRepeat(table, trips, number, route, chosen);
      continue;
    }
    const Mode mode = ModeOf(table[kType]);
    trips.is_bus.push_back(IsBus(mode) || (!IsOnRails(mode) && (NamesBus(table[kShortName]) ||
                                                                IdNamesBus(table[kId]))));
    trips.is_headed_as_bus.push_back(NamesBus(table[kHeadsign]));
    trips.numbering.AddTrain(table[kShortName]);
    if (!chosen) continue;
    trips.chosen.push_back({.number = number,
                            .route = route,
                            .service = trips.services.Add(table, kService).first,
                            .id = std::string(table[kId]),
                            .short_name = ToId(table[kShortName]),
                            .headsign = ToName(table[kHeadsign]),
                            .block = ToName(table[kBlock]),
                            .typed_as_train = IsOnRails(mode)});
  }
  AddNote(feed.notes(), "Left out, since their routes are not in routes.txt", strays);
  return trips;
}

}  // namespace meetpass::importing::gtfs
