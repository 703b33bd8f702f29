#include "client/import/gtfs/train_ids.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "client/import/source/names.h"

namespace meetpass::importing::gtfs {
namespace {

constexpr size_t kLongestIdToType = 16;

}  // namespace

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
