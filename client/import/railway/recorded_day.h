#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "client/import/railway/graph.h"
#include "client/import/railway/railway.h"
#include "client/import/running.h"

// The runs of a history, put on a railway.
namespace meetpass::importing {

// A section in one direction: twice its index, and one more for up trains.
using Way = int;
inline constexpr Way kNoWay = -1;
inline Way Opposite(Way way) { return way ^ 1; }
inline SectionIndex SectionOf(Way way) { return way / 2; }

// A recorded call, whose station is now a site.
struct Stay : RecordedCall {
  Way came = kNoWay;  // None at a run's first call.
  Way goes = kNoWay;  // None at its last.
};

struct PlacedRun {
  const RecordedRun* run = nullptr;
  std::vector<Stay> stays;
};

// Leaves out the calls at stations that the railway does not have.
class Placer {
 public:
  Placer(const Railway& railway, std::span<const std::string> stations);

  // Those with at least two calls left.
  std::vector<PlacedRun> Place(std::span<const RecordedRun> runs);
  // The stations of the history that are no site of the railway.
  const std::vector<std::string>& unknown() const { return unknown_; }

 private:
  // By which a train leaves the one site, and comes to the other.
  std::pair<Way, Way> WaysBetween(StationIndex from, StationIndex to);

  Graph graph_;
  std::vector<std::optional<StationIndex>> sites_;  // By station of the history.
  std::vector<std::string> unknown_;
  std::map<std::pair<StationIndex, StationIndex>, Way> ways_;
  std::map<std::pair<StationIndex, StationIndex>, std::pair<Way, Way>> known_ends_;
};

}  // namespace meetpass::importing
