#include "client/import/railway/open_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include "client/import/railway/naming.h"
#include "client/import/railway/stations.h"
#include "client/import/source/names.h"

namespace meetpass::importing {
namespace {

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
