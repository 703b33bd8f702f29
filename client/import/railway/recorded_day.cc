#include "client/import/railway/recorded_day.h"

#include "client/import/railway/running_times.h"
#include "client/import/tables/cell.h"

namespace meetpass::importing {

Placer::Placer(const Railway& railway, std::span<const std::string> stations)
    : graph_(GraphOf(railway)) {
  // A name stands for a site as it is written, or else without its case, accents and signs, unless
  // it could then be either of two.
  std::map<std::string, std::optional<StationIndex>> exact;
  std::map<std::string, std::optional<StationIndex>> folded;
  const auto add = [](auto& names, const std::string& name, StationIndex site) {
    std::optional<StationIndex>& known = names.try_emplace(name, site).first->second;
    if (known != site) known.reset();
  };
  for (StationIndex site = 0; site < std::ssize(railway.sites); ++site) {
    const Station& station = railway.sites[site].station;
    for (const std::string& name : {station.id, station.name}) {
      add(exact, name, site);
      add(folded, tables::Fold(name), site);
    }
  }
  folded.erase("");
  for (const std::string& name : stations) {
    sites_.push_back(exact[name] ? exact[name] : folded[tables::Fold(name)]);
    if (!sites_.back()) unknown_.push_back(name);
  }
  for (SectionIndex index = 0; index < std::ssize(railway.sections); ++index) {
    const Section& section = railway.sections[index];
    ways_[{section.from, section.to}] = 2 * index;
    ways_[{section.to, section.from}] = Opposite(2 * index);
  }
}

std::pair<Way, Way> Placer::WaysBetween(StationIndex from, StationIndex to) {
  const auto [ends, added] = known_ends_.try_emplace({from, to}, kNoWay, kNoWay);
  if (!added || from == to) return ends->second;
  const Path path = graph_.Joins(PairOf(from, to)) ? Path{from, to} : graph_.Quickest(from, to);
  if (!path.empty())
    ends->second = {ways_.at({from, path[1]}), ways_.at({path[path.size() - 2], to})};
  return ends->second;
}

std::vector<PlacedRun> Placer::Place(std::span<const RecordedRun> runs) {
  std::vector<PlacedRun> placed;
  for (const RecordedRun& run : runs) {
    std::vector<Stay> stays;
    for (const RecordedCall& call : run.calls) {
      if (!sites_[call.station]) continue;
      Stay stay = {{*sites_[call.station], call.arrival, call.departure}};
      if (!stays.empty()) {
        std::tie(stays.back().goes, stay.came) = WaysBetween(stays.back().station, stay.station);
        if (stay.came == kNoWay) continue;
      }
      stays.push_back(stay);
    }
    if (stays.size() >= 2) placed.push_back({&run, std::move(stays)});
  }
  return placed;
}

}  // namespace meetpass::importing
