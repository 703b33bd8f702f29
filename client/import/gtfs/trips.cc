#include "client/import/gtfs/trips.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "client/import/source/names.h"
#include "client/import/source/notes.h"

namespace meetpass::importing::gtfs {
namespace {

enum { kRoute, kService, kTripId, kShortName, kHeadsign, kBlock, kType };

std::uint32_t Hash(std::string_view id) { return std::hash<std::string_view>()(id); }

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
    table.RefuseCell(kTripId, "belongs to an earlier trip of another route or service");
  }
}

constexpr size_t kLongestIdToType = 16;

}  // namespace

bool Trips::MayHaveOther(std::string_view id) const {
  return std::ranges::binary_search(other_ids, Hash(id));
}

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
    if (found) {
      route = *found;
      const Mode mode = routes.all[route].mode;
      if (mode == Mode::kReplacementBus) trips.numbering.AddBus(table[kShortName]);
      if (routes.all[route].chosen || mode == Mode::kRail) return true;
    } else if (!table[kTripId].empty() && strays.size() < kMostItemsNoted) {
      strays.push_back(ToName(table[kTripId]));
    }
    if (trips.other_ids.size() == kMaxTrips) {
      table.Refuse(fmt::format("the feed has more than the limit of {} trips", kMaxTrips));
    }
    trips.other_ids.push_back(Hash(table[kTripId]));
    return false;
  };
  while (table.NextWhere(kRoute, is_wanted)) {
    const bool chosen = routes.all[route].chosen;
    const auto [number, added] = trips.ids.Add(table, kTripId);
    if (!added) {
      CheckRepeat(table, trips, number, route, chosen);
      continue;
    }
    const Mode mode = ModeOf(table[kType]);
    trips.is_bus.push_back(IsBus(mode) || (!IsOnRails(mode) && (NamesBus(table[kShortName]) ||
                                                                IdNamesBus(table[kTripId]))));
    trips.is_headed_as_bus.push_back(NamesBus(table[kHeadsign]));
    trips.numbering.AddTrain(table[kShortName]);
    if (!chosen) continue;
    trips.chosen.push_back({.number = number,
                            .route = route,
                            .service = trips.services.Add(table, kService).first,
                            .id = std::string(table[kTripId]),
                            .short_name = ToId(WithoutPointZero(table[kShortName])),
                            .headsign = ToName(table[kHeadsign]),
                            .block = ToName(table[kBlock]),
                            .typed_as_train = IsOnRails(mode)});
  }
  std::ranges::sort(trips.other_ids);
  AddNote(feed.notes(), "Left out, since their routes are not in routes.txt", strays);
  return trips;
}

std::string TrainNumber(const ChosenTrip& trip, const Route& route) {
  const std::string& name = trip.short_name;
  if (name.empty()) return trip.id.size() <= kLongestIdToType ? ToId(trip.id) : "";
  for (const std::string& prefix : {route.id, route.short_name}) {
    if (prefix.empty() || !name.starts_with(prefix + " - ")) continue;
    return name.substr(prefix.size() + 3);
  }
  return name;
}

void AssignTrainIds(const std::vector<Naming>& namings, Draft& draft) {
  const auto timed = [&](size_t i) {
    const rail::Seconds start = *draft.trips[i].calls.front().departure;
    return fmt::format("{}-{:02}{:02}",
                       namings[i].number.empty() ? namings[i].route : namings[i].number,
                       start / rail::kHour, start / rail::kMinute % 60);
  };
  std::set<std::string> taken;
  const auto offer = [&](const auto& id_of) {
    std::map<std::string, std::vector<size_t>> claims;
    for (size_t i = 0; i < draft.trips.size(); ++i) {
      if (draft.trips[i].id.empty()) claims[ToId(id_of(i))].push_back(i);
    }
    for (const auto& [id, trips] : claims) {
      if (trips.size() == 1 && taken.insert(id).second) draft.trips[trips.front()].id = id;
    }
  };
  offer([&](size_t i) { return namings[i].number; });
  offer([&](size_t i) { return namings[i].short_name; });
  offer(timed);
  offer([&](size_t i) {
    return timed(i) + "-" + draft.stations[draft.trips[i].calls.front().station].id;
  });
  std::map<std::string, int> counts;
  for (size_t i = 0; i < draft.trips.size(); ++i) {
    // Short enough to leave room for the count.
    const std::string stem = timed(i).size() <= 4 * kLongestIdToType ? timed(i) : "train";
    while (draft.trips[i].id.empty()) {
      const std::string id = ToId(fmt::format("{}-{}", stem, ++counts[stem]));
      if (taken.insert(id).second) draft.trips[i].id = id;
    }
  }
}

}  // namespace meetpass::importing::gtfs
