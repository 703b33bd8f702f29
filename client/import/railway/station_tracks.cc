#include "client/import/railway/station_tracks.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

// A train that stands longer is taken to be put away.
constexpr rail::Seconds kLongestLayover = rail::kHour;
constexpr std::int64_t kMostTracks = rail::kMaxTracksPerSegment;

// A train's end or beginning. Ends sort first.
using Turn = std::pair<rail::Seconds, bool>;

// The most that stand at once, if each train that begins is formed by the last that ended.
int CountStanding(std::vector<Turn> turns) {
  std::ranges::sort(turns);
  std::vector<int> changes(turns.size());
  std::vector<size_t> ended;
  for (size_t i = 0; i < turns.size(); ++i) {
    if (!turns[i].second) {
      ended.push_back(i);
    } else if (!ended.empty() && turns[i].first - turns[ended.back()].first <= kLongestLayover) {
      changes[ended.back()] = 1;
      changes[i] = -1;
      ended.pop_back();
    }
  }
  int standing = 0;
  int most = 0;
  for (const int change : changes) most = std::max(most, standing += change);
  return most;
}

}  // namespace

std::vector<int> CountEnds(const Draft& draft) {
  std::vector<int> ends(draft.stations.size());
  for (const Trip& trip : draft.trips) {
    ++ends[trip.calls.front().station];
    ++ends[trip.calls.back().station];
  }
  return ends;
}

void AddPlatforms(const Draft& draft, const TrackNames& published, Railway& railway) {
  std::vector<std::vector<Turn>> turns(draft.stations.size());
  for (const Trip& trip : draft.trips) {
    turns[trip.calls.front().station].emplace_back(trip.calls.front().departure.value_or(0), true);
    turns[trip.calls.back().station].emplace_back(trip.calls.back().arrival.value_or(0), false);
  }
  for (size_t station = 0; station < turns.size(); ++station) {
    Figure& tracks = railway.sites[station].capacity.tracks;
    if (!turns[station].empty()) {
      tracks.RaiseTo(std::clamp<std::int64_t>(CountStanding(turns[station]), 2, kMostTracks));
    }
    tracks.RaiseTo(std::min(std::ssize(published[station]), kMostTracks));
    if (tracks.value >= std::ssize(published[station])) continue;
    const std::vector<std::string_view> names(published[station].begin(), published[station].end());
    throw rail::InputError(
        fmt::format("station {} has {} {}, but its trains are published on {}: {}",
                    messages::Quote(Label(draft.stations[station])),
                    tracks.given ? "a track count in the line file of" : "room for at most",
                    tracks.value, names.size(), messages::QuoteAll(names)));
  }
}

bool AddStationTracks(const Traffic& traffic, Railway& railway) {
  bool changed = false;
  for (const Section& section : railway.sections) {
    if (section.capacity.tracks.value == 1) continue;
    for (const StationIndex end : {section.from, section.to}) {
      changed |= railway.sites[end].capacity.tracks.RaiseTo(2);
    }
  }
  // That may spare other stations a loop.
  if (changed) return true;
  for (StationIndex station = 0; station < std::ssize(railway.sites); ++station) {
    Capacity& capacity = railway.sites[station].capacity;
    const auto misfits = [&](std::int64_t tracks) {
      return traffic.MisfitsInStation(station, static_cast<int>(tracks),
                                      {capacity.meeting.known(), capacity.following.known()});
    };
    // No number of tracks helps trains that are published on the same one.
    const int fewest = misfits(kMostTracks);
    std::int64_t tracks = capacity.tracks.value;
    while (misfits(tracks) > fewest) ++tracks;
    changed |= capacity.tracks.RaiseTo(tracks);
  }
  return changed;
}

}  // namespace meetpass::importing
