#include "client/import/railway/encounters.h"

#include <algorithm>
#include <map>
#include <utility>

namespace meetpass::importing {
namespace {

using rail::Seconds;

// A train that comes in longer before a departure is not waited for.
constexpr Seconds kLongestMeet = 30 * rail::kMinute;
// A train that enters a section longer after the one ahead has left says nothing of the headway.
constexpr Seconds kLongestHeadway = 5 * rail::kMinute;
// Recorded times of two trains may seem to overlap by this much, and not have.
constexpr Seconds kRecordingError = 90;
// No train is taken to need less than this share of its timetabled running time.
constexpr double kQuickestShare = 0.9;
// More trains at once than a station can have tracks say nothing new.
constexpr int kMostNeighbours = rail::kMaxTracksPerSegment;

// A train's time at a site or in a section.
struct Presence {
  Seconds from = 0;
  Seconds to = 0;
  size_t run = 0;
  const Stay* stay = nullptr;
  bool held = false;  // It was later from here on than before, so no single time can be to blame.
};

// If its arrival or its departure is not recorded, the train may have been there for as long as the
// recorded times on either side allow.
std::optional<Presence> PresenceAt(const std::vector<PlacedRun>& runs, size_t run, size_t call) {
  const Stay& before = runs[run].stays[call - 1];
  const Stay& stay = runs[run].stays[call];
  const Stay& after = runs[run].stays[call + 1];
  const auto quickest = [](const Stay& from, const Stay& to) {
    return static_cast<Seconds>(kQuickestShare * (to.arrival.planned - from.departure.planned));
  };
  std::optional<Seconds> from = stay.arrival.actual();
  std::optional<Seconds> to = stay.departure.actual();
  if (from && !to && after.arrival.delay)
    to = std::max(*from, *after.arrival.actual() - quickest(stay, after));
  if (to && !from && before.departure.delay)
    from = std::min(*to, *before.departure.actual() + quickest(before, stay));
  if (!from || !to || *to < *from) return std::nullopt;
  const auto delay_of = [](const RecordedMove& one, const RecordedMove& other) {
    return one.delay ? one.delay : other.delay;
  };
  const auto came = delay_of(before.departure, before.arrival);
  const auto went = delay_of(after.arrival, after.departure);
  const bool held = came && went && *went - *came > kRecordingError &&
                    *to - *from - (stay.departure.planned - stay.arrival.planned) > kRecordingError;
  return Presence{*from, *to, run, &stay, held};
}

}  // namespace

Encounters::Encounters(const Railway& railway)
    : arrivals_(2 * railway.sections.size()),
      at_sites_(railway.sites.size()),
      in_sections_(railway.sections.size()),
      headways_(railway.sections.size()) {}

void Encounters::AddDay(const std::vector<PlacedRun>& runs) {
  for (std::vector<const Stay*>& stays : arrivals_) stays.clear();
  for (const PlacedRun& run : runs) {
    for (const Stay& stay : std::span(run.stays).subspan(1)) arrivals_[stay.came].push_back(&stay);
  }
  for (std::vector<const Stay*>& stays : arrivals_)
    std::ranges::stable_sort(stays, {}, [](const Stay* stay) { return stay->arrival.planned; });
  CountCrossings(runs);
  CountFollowers(runs);
}

const Stay* Encounters::TimetabledMeet(const Stay& stay) const {
  const std::vector<const Stay*>& others = arrivals_[Opposite(stay.goes)];
  const auto after = std::ranges::upper_bound(others, stay.departure.planned, {},
                                              [](const Stay* any) { return any->arrival.planned; });
  if (after == others.begin() || after[-1] == &stay) return nullptr;
  return after[-1]->arrival.planned >= stay.departure.planned - kLongestMeet ? after[-1] : nullptr;
}

// Two trains cross where they are together, unless their times put them together in several places.
void Encounters::CountCrossings(const std::vector<PlacedRun>& runs) {
  std::vector<std::vector<Presence>> at_sites(at_sites_.size());
  for (size_t run = 0; run < runs.size(); ++run) {
    for (size_t call = 1; call + 1 < runs[run].stays.size(); ++call) {
      if (const auto presence = PresenceAt(runs, run, call))
        at_sites[presence->stay->station].push_back(*presence);
    }
  }
  // By pair of runs: where they were together, and whether either was held there.
  std::map<std::pair<size_t, size_t>, std::pair<StationIndex, bool>> places;
  for (std::vector<Presence>& all : at_sites) {
    std::ranges::sort(all, {}, &Presence::from);
    for (auto one = all.begin(); one != all.end(); ++one) {
      for (auto other = one + 1;
           other != all.end() && other->from <= one->to && other - one <= kMostNeighbours;
           ++other) {
        if (one->stay->goes != Opposite(other->stay->came) || one->run == other->run) continue;
        const auto [place, added] = places.try_emplace(
            std::minmax(one->run, other->run), one->stay->station, one->held || other->held);
        if (!added) place->second.first = kNoStation;
      }
    }
  }
  for (const auto& [pair, place] : places) {
    const auto [site, held] = place;
    if (site == kNoStation) continue;
    ++at_sites_[site].crossings;
    if (held) ++at_sites_[site].waits;
  }
}

void Encounters::CountFollowers(const std::vector<PlacedRun>& runs) {
  std::vector<std::vector<Presence>> on_ways(arrivals_.size());
  for (const PlacedRun& run : runs) {
    for (size_t call = 1; call < run.stays.size(); ++call) {
      const Stay& from = run.stays[call - 1];
      const Stay& to = run.stays[call];
      if (from.goes == to.came && from.departure.delay && to.arrival.delay)
        on_ways[to.came].push_back({*from.departure.actual(), *to.arrival.actual()});
    }
  }
  for (Way way = 0; way < std::ssize(on_ways); ++way) {
    std::vector<Presence>& all = on_ways[way];
    std::ranges::sort(all, {}, &Presence::from);
    for (size_t i = 1; i < all.size(); ++i) {
      // Portions of one train run together, and a train that overtakes has a wrong time.
      if (all[i].from - all[i - 1].from <= kRecordingError || all[i].to <= all[i - 1].to) continue;
      const Seconds headway = all[i].from - all[i - 1].to;
      if (headway < -kRecordingError) {
        ++in_sections_[SectionOf(way)].shared;
      } else if (headway <= kLongestHeadway) {
        headways_[SectionOf(way)].push_back(static_cast<std::int32_t>(headway));
      }
    }
  }
}

void Encounters::Report(Habits& habits) {
  for (size_t section = 0; section < headways_.size(); ++section) {
    Observations& closest = headways_[section];
    std::ranges::sort(closest);
    closest.resize((closest.size() + 3) / 4);
    in_sections_[section].following = Estimate(std::move(closest));
  }
  habits.at_sites = std::move(at_sites_);
  habits.in_sections = std::move(in_sections_);
}

}  // namespace meetpass::importing
