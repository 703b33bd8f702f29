#include "client/import/gtfs/stations.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <utility>

#include "client/import/gtfs/buses.h"
#include "client/import/gtfs/routes.h"
#include "client/import/source/names.h"
#include "client/import/tables/cell.h"

namespace meetpass::importing::gtfs {
namespace {

constexpr double kMetersAcrossAStation = 400;
constexpr int kLevels = 3;  // Boarding area, platform, station.
constexpr size_t kMostNamesakesCompared = 100;

constexpr auto kPlatformWords = std::to_array<std::string_view>(
    {"platform", "plat", "track", "gleis", "gl", "bahnsteig", "binario", "bin", "voie", "quai",
     "anden", "via", "spoor", "spor", "spar", "peron", "tor", "laituri", "raide"});
constexpr auto kDirectionWords = std::to_array<std::string_view>(
    {"northbound", "southbound", "eastbound", "westbound", "nb", "sb", "eb", "wb", "inbound",
     "outbound", "towards", "richtung", "direction", "direzione", "dir"});

// A row of stops.txt.
struct Place {
  std::string id;
  std::string name;
  std::string platform;
  std::optional<Coordinates> coordinates;
  std::optional<int> parent;
  bool is_listed = false;
  bool is_for_buses = false;
};

// "Alder" from "Alder Platform 2" or "Alder (northbound)".
std::string_view WithoutPlatform(std::string_view name) {
  for (size_t space = name.find(' '); space < name.size(); space = name.find(' ', space + 1)) {
    const std::vector<std::string> rest = tables::FoldWords(name.substr(space));
    if (rest.empty()) break;
    const bool is_platform =
        std::ranges::count(kPlatformWords, rest[0]) > 0 && rest.size() > 1 &&
        std::all_of(rest.begin() + 1, rest.end(), [](const auto& word) { return word.size() < 3; });
    if (is_platform || std::ranges::count(kDirectionWords, rest[0]) > 0) {
      return name.substr(0, name[space - 1] == ',' ? space - 1 : space);
    }
  }
  return name;
}

bool AreClose(const std::optional<Coordinates>& a, const std::optional<Coordinates>& b) {
  if (!a || !b) return true;
  constexpr double kMetersPerDegree = 111'200;
  const double narrowing = std::cos(a->latitude * std::numbers::pi / 180);
  return std::hypot(a->latitude - b->latitude, (a->longitude - b->longitude) * narrowing) <=
         kMetersAcrossAStation / kMetersPerDegree;
}

enum { kId, kName, kLatitude, kLongitude, kParent, kPlatform, kVehicle };

// Nothing for those that are left empty or at zero, or that cannot be.
std::optional<Coordinates> ReadCoordinates(const tables::Table& table) {
  const std::optional<double> latitude = tables::ParseNumber(table[kLatitude]);
  const std::optional<double> longitude = tables::ParseNumber(table[kLongitude]);
  if (!latitude || !longitude || std::abs(*latitude) > 90 || std::abs(*longitude) > 180 ||
      (*latitude == 0 && *longitude == 0)) {
    return std::nullopt;
  }
  return Coordinates{*latitude, *longitude};
}

// The stops in `ids` by their numbers, and then their parents. A parent may come before its child,
// so each level takes a pass over the file.
std::vector<Place> ReadPlaces(Feed& feed, IdIndex ids) {
  std::vector<Place> places(ids.size());
  for (const auto& [id, number] : ids) places[number].id = id;
  int first_of_level = 0;
  for (int level = 0; level < kLevels && first_of_level < ids.size(); ++level) {
    const int first = std::exchange(first_of_level, ids.size());
    tables::Table table = feed.Open("stops", {{{"stop_id"}, true},
                                              {{"stop_name"}},
                                              {{"stop_lat"}},
                                              {{"stop_lon"}},
                                              {{"parent_station"}},
                                              {{"platform_code"}},
                                              {{"vehicle_type"}}});
    int number = 0;
    while (table.NextWhere(kId, [&](std::string_view id) {
      number = ids.Find(id).value_or(-1);
      return number >= first && number < first_of_level;
    })) {
      Place place{.id = places[number].id,
                  .name = ToName(table[kName]),
                  .platform = ToId(WithoutPointZero(table[kPlatform])),
                  .coordinates = ReadCoordinates(table),
                  .is_listed = true,
                  .is_for_buses = IsBus(ModeOf(table[kVehicle])) || NamesBus(table[kId]) ||
                                  NamesBus(table[kName]) || NamesBus(table[kPlatform])};
      if (places[number].is_listed && places[number].name != place.name) {
        table.RefuseCell(kId, "belongs to an earlier stop of another name");
      }
      // Some feeds write 0 for no parent.
      if (!table[kParent].empty() && table[kParent] != "0") {
        const auto [parent, added] = ids.Add(table, kParent);
        if (added) places.push_back({.id = std::string(table[kParent])});
        place.parent = parent;
      }
      places[number] = std::move(place);
    }
  }
  return places;
}

// The topmost of its parents that stops.txt has.
int Top(const std::vector<Place>& places, int place) {
  for (int level = 1; level < kLevels; ++level) {
    const std::optional<int> parent = places[place].parent;
    if (parent && places[*parent].is_listed) place = *parent;
  }
  return place;
}

}  // namespace

Stations ReadStations(Feed& feed, const IdIndex& ids) {
  std::vector<Place> places = ReadPlaces(feed, ids);
  std::map<std::string_view, int> tops;
  for (int stop = 0; stop < ids.size(); ++stop) {
    if (!places[stop].is_listed) continue;
    Place& top = places[Top(places, stop)];
    if (!top.coordinates) top.coordinates = places[stop].coordinates;
    if (top.name.empty()) top.name = places[stop].name;
    tops.emplace(top.id, Top(places, stop));
  }

  Stations result;
  std::vector<std::optional<StationIndex>> station_of(places.size());
  std::map<std::string, std::vector<StationIndex>> by_name;
  std::set<std::string> taken;
  for (const auto& [id, number] : tops) {
    const Place& top = places[number];
    const std::string_view name = top.name.empty() ? id : WithoutPlatform(top.name);
    std::vector<StationIndex>& namesakes = by_name[tables::Caseless(name)];
    const auto near = std::ranges::find_if(namesakes, [&](StationIndex station) {
      return AreClose(result.stations[station].coordinates, top.coordinates);
    });
    if (near != namesakes.end()) {
      station_of[number] = *near;
      result.stations[*near].name = ToName(name);
      result.is_joined_by_name[*near] = true;
      continue;
    }
    station_of[number] = static_cast<StationIndex>(result.stations.size());
    if (namesakes.size() < kMostNamesakesCompared) namesakes.push_back(*station_of[number]);
    // Ids that were too long may have become the same.
    std::string unique = ToId(id);
    for (size_t n = taken.size(); !taken.insert(unique).second; ++n) {
      unique = ToId(fmt::format("{}-{}", n, id));
    }
    result.stations.push_back({unique, top.name.empty() ? unique : top.name, top.coordinates});
    result.is_joined_by_name.push_back(false);
  }
  for (int stop = 0; stop < ids.size(); ++stop) {
    const Place& place = places[stop];
    result.stops.push_back(
        {place.id, place.name, place.platform, place.is_for_buses, station_of[Top(places, stop)]});
  }
  return result;
}

}  // namespace meetpass::importing::gtfs
