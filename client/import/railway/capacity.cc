#include "client/import/railway/capacity.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "client/import/railway/naming.h"
#include "client/import/railway/stations.h"
#include "client/import/source/names.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

using rail::Seconds;

constexpr Seconds kLeastProposed = rail::kMinute;

// The least published time from one train leaving a section to another entering it at that end.
Seconds ClosestCrossing(const Courses& courses, size_t sections) {
  struct End {
    std::vector<Seconds> left;
    std::vector<Seconds> entered;
  };
  std::vector<std::array<End, 2>> ends(sections);
  for (const Course& course : courses.of_trips) {
    for (size_t i = 0; i < course.steps.size(); ++i) {
      const Step& step = course.steps[i];
      if (step.at_station()) continue;
      const Move entry = course.moves[i];
      const Move exit = course.moves[i + 1];
      if (entry.published) ends[step.section][step.down ? 0 : 1].entered.push_back(entry.time);
      if (exit.published) ends[step.section][step.down ? 1 : 0].left.push_back(exit.time);
    }
  }
  Seconds closest = kSafetySteps.front();
  for (auto& both : ends) {
    for (End& end : both) {
      std::ranges::sort(end.entered);
      for (const Seconds left : end.left) {
        const auto next = std::ranges::lower_bound(end.entered, left);
        if (next != end.entered.end()) closest = std::min(closest, *next - left);
      }
    }
  }
  return closest;
}

// Lowers each by steps until it causes no misfit of its own.
template <typename Misfits>
bool Shorten(Capacity& capacity, Misfits misfits) {
  const rail::SafetyTimes least = {capacity.meeting.known(), capacity.following.known()};
  const int fewest = misfits(least);
  bool changed = false;
  for (const Seconds step : kSafetySteps) {
    if (misfits({capacity.meeting.value, least.following}) <= fewest) break;
    changed |= capacity.meeting.LowerTo(step);
  }
  for (const Seconds step : kSafetySteps) {
    if (misfits({capacity.meeting.value, capacity.following.value}) <= fewest) break;
    changed |= capacity.following.LowerTo(step);
  }
  return changed;
}

// A train that stands longer is taken to be put away.
constexpr rail::Seconds kLongestLayover = rail::kHour;
constexpr std::int64_t kMostTracks = rail::kMaxTracksPerSegment;

// A train's end or beginning. Ends sort first.
using EndOrStart = std::pair<rail::Seconds, bool>;

// The most that stand at once, if each train that begins is formed by the last that ended.
int CountStanding(std::vector<EndOrStart> turns) {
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

constexpr rail::Seconds kRounding = rail::kMinute;
// A miss is rare if it is the only one, or befalls one train in this many.
constexpr int kRare = 20;

// A loop serves the passings within this share of the section. It lies at least this long from a
// station or another loop.
constexpr double kLoopReach = 0.25;
constexpr double kLeastLoopSpacing = 3 * rail::kMinute;
constexpr size_t kMostLoops = 2;

constexpr std::int64_t kMostInferredTracks = 6;
constexpr std::int64_t kMostInferredBlocks = 12;
constexpr rail::Seconds kShortestBlock = 20;

// The passings for which a section has no room, and may be given some.
struct Want {
  std::vector<Passing> passings;
  bool rounding = false;  // They are rare, and all but in a station.
  bool wide = false;      // It is more than plain single track, or must become so.
};

Want WantOf(const Traffic& traffic, SectionIndex index, const Section& section) {
  const Figure tracks = section.capacity.tracks;
  std::vector<Passing> passings = traffic.Passings(index);
  std::erase_if(passings, [&](const Passing& one) {
    return tracks.given || tracks.value > (one.opposed ? 1 : 2);
  });
  const bool rounding =
      passings.size() <= std::max<size_t>(1, traffic.InSection(index).size() / kRare) &&
      std::ranges::all_of(passings, [](const Passing& one) { return one.margin <= kRounding; });
  return {std::move(passings), rounding, tracks.value > 1 || !rounding};
}

// As shares of the section, in order. None if loops will not do.
std::vector<double> PlacesForLoops(std::vector<Passing> passings, const Section& section) {
  std::ranges::sort(passings, {}, &Passing::place);
  std::vector<double> places;
  for (auto first = passings.begin(); first != passings.end();) {
    const auto end =
        std::ranges::upper_bound(passings, first->place + kLoopReach, {}, &Passing::place);
    places.push_back((first->place + std::prev(end)->place) / 2);
    first = end;
  }
  for (size_t i = 0; i <= places.size(); ++i) {
    const double share = (i < places.size() ? places[i] : 1) - (i > 0 ? places[i - 1] : 0);
    if (share * static_cast<double>(section.run.value) < kLeastLoopSpacing) return {};
  }
  return places.size() <= kMostLoops ? places : std::vector<double>();
}

Figure Part(Figure whole, double from, double to) {
  const auto value = static_cast<double>(whole.value);
  return {std::llround(value * to) - std::llround(value * from), whole.given};
}

void SplitAtLoops(const Section& section, const std::vector<double>& places, Railway& railway,
                  Ids& ids) {
  const Station first = railway.sites[section.from].station;
  const Station last = railway.sites[section.to].station;
  Section part = section;
  for (size_t i = 0; i <= places.size(); ++i) {
    const double from = i > 0 ? places[i - 1] : 0;
    const double to = i < places.size() ? places[i] : 1;
    part.to = i < places.size() ? static_cast<StationIndex>(railway.sites.size()) : section.to;
    part.run = Part(section.run, from, to);
    part.metres = Part(section.metres, from, to);
    railway.sections.push_back(part);
    part.from = part.to;
    if (i == places.size()) break;
    const std::string number = places.size() > 1 ? fmt::format(" {}", i + 1) : "";
    railway.sites.push_back(
        {{.id = ids.Take(fmt::format("loop-{}-{}", first.id, last.id)),
          .name =
              ToName(fmt::format("Loop{} between {} and {}", number, Label(first), Label(last)))},
         {{2}, {section.capacity.meeting.value}, {section.capacity.following.value}}});
  }
}

// Whether a train enters a block before the one ahead has left, where more blocks could help.
bool IsCrowded(const Traffic& traffic, SectionIndex index, const Capacity& capacity) {
  const auto tracks = static_cast<int>(capacity.tracks.value);
  const rail::Seconds gap = capacity.following.known();
  if (tracks > 2) return traffic.MisfitsInSection(index, tracks, {.following = gap}) > 0;
  std::set<std::pair<TripIndex, TripIndex>> side_by_side;
  ForEachPair(traffic.InSection(index), [&](const Use& a, const Use& b) {
    if (PassingOf(a, b)) side_by_side.insert(std::minmax(a.visit.trip, b.visit.trip));
  });
  for (const std::vector<Use>& uses : traffic.InBlocks(index)) {
    std::array<const Use*, 2> ahead = {};
    for (const Use& use : uses) {
      const Use* last = std::exchange(ahead[use.down ? 0 : 1], &use);
      if (last != nullptr && use.start < last->end + gap && last->visit.trip != use.visit.trip &&
          !side_by_side.contains(std::minmax(last->visit.trip, use.visit.trip))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

rail::SafetyTimes ProposeSafetyTimes(const Courses& courses, Railway& railway) {
  const Seconds kept = std::max(ClosestCrossing(courses, railway.sections.size()), kLeastProposed);
  const rail::SafetyTimes safety = {
      *std::ranges::find_if(kSafetySteps, [&](Seconds step) { return step <= kept; }),
      kLeastProposed};
  const auto propose = [&](Capacity& capacity) {
    capacity.meeting.Infer(safety.meeting);
    capacity.following.Infer(safety.following);
  };
  for (Site& site : railway.sites) propose(site.capacity);
  for (Section& section : railway.sections) propose(section.capacity);
  return safety;
}

bool ShortenSafetyTimes(const Traffic& traffic, Railway& railway) {
  bool changed = false;
  for (StationIndex index = 0; index < std::ssize(railway.sites); ++index) {
    Capacity& capacity = railway.sites[index].capacity;
    changed |= Shorten(capacity, [&](rail::SafetyTimes safety) {
      return traffic.MisfitsInStation(index, static_cast<int>(capacity.tracks.value), safety);
    });
  }
  for (SectionIndex index = 0; index < std::ssize(railway.sections); ++index) {
    Capacity& capacity = railway.sections[index].capacity;
    changed |= Shorten(capacity, [&](rail::SafetyTimes safety) {
      return traffic.MisfitsInSection(index, static_cast<int>(capacity.tracks.value), safety);
    });
  }
  return changed;
}

std::vector<int> CountEnds(const Draft& draft) {
  std::vector<int> ends(draft.stations.size());
  for (const Trip& trip : draft.trips) {
    ++ends[trip.calls.front().station];
    ++ends[trip.calls.back().station];
  }
  return ends;
}

void AddPlatforms(const Draft& draft, const TrackNames& published, Railway& railway) {
  std::vector<std::vector<EndOrStart>> turns(draft.stations.size());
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
                    text::Quote(Label(draft.stations[station])),
                    tracks.given ? "a track count in the line file of" : "room for at most",
                    tracks.value, names.size(), text::QuoteAll(names)));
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

bool AddLoopsAndTracks(const Traffic& traffic, Railway& railway) {
  const std::vector<Section> sections = std::exchange(railway.sections, {});
  std::vector<Want> wants;
  // By station, how many of its sections are more than plain single track.
  std::vector<int> wide(railway.sites.size());
  for (const Section& section : sections) {
    wants.push_back(WantOf(traffic, static_cast<SectionIndex>(wants.size()), section));
    if (!wants.back().wide) continue;
    ++wide[section.from];
    ++wide[section.to];
  }
  bool changed = false;
  Ids ids(railway);
  for (size_t index = 0; index < sections.size(); ++index) {
    Section section = sections[index];
    const Want& want = wants[index];
    const int own = want.wide ? 1 : 0;
    const int wide_ends = (wide[section.from] > own ? 1 : 0) + (wide[section.to] > own ? 1 : 0);
    const bool single = section.capacity.tracks.value == 1;
    std::vector<double> places;
    if (want.rounding && (wide_ends == 0 || !single)) {
      for (const Passing& passing : want.passings) {
        const StationIndex nearer = passing.place < 0.5 ? section.from : section.to;
        changed |= railway.sites[nearer].capacity.tracks.RaiseTo(2);
      }
    } else if (!want.passings.empty()) {
      changed = true;
      if (single && wide_ends < 2 && !section.blocks.given) {
        places = PlacesForLoops(want.passings, section);
      }
      if (places.empty()) ++section.capacity.tracks.value;
    }
    SplitAtLoops(section, places, railway, ids);
  }
  return changed;
}

bool AddBlocks(const Traffic& traffic, Railway& railway) {
  bool changed = false;
  for (SectionIndex index = 0; index < std::ssize(railway.sections); ++index) {
    Section& section = railway.sections[index];
    if (!IsCrowded(traffic, index, section.capacity)) continue;
    Figure& tracks = section.capacity.tracks;
    const std::int64_t most = std::min(kMostInferredBlocks, section.run.value / kShortestBlock);
    changed |= section.blocks.RaiseTo(std::min(section.blocks.value + 1, most)) ||
               (tracks.value > 1 &&
                tracks.RaiseTo(std::min<std::int64_t>(tracks.value + 1, kMostInferredTracks)));
  }
  return changed;
}

}  // namespace meetpass::importing
