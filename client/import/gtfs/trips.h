#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/draft.h"
#include "client/import/gtfs/buses.h"
#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/id_index.h"
#include "client/import/gtfs/routes.h"

namespace meetpass::importing::gtfs {

// A trip of a chosen route, on any day.
struct ChosenTrip {
  int number = 0;  // In Trips::ids.
  int route = 0;
  int service = 0;
  std::string id;
  std::string short_name;
  std::string headsign;
  std::string block;
  bool typed_as_train = false;  // By a route type of its own.
};

// The trips of the chosen routes and of all rail routes.
struct Trips {
  IdIndex ids{"rail trips", kMaxRailTrips};
  std::vector<bool> is_bus;  // By number: its own route type says so, or its id or short name.
  std::vector<bool> is_headed_as_bus;
  std::vector<ChosenTrip> chosen;
  IdIndex services{"services", kMaxRailTrips};  // Of the chosen.
  Numbering numbering;
  std::vector<std::uint32_t> other_ids;  // The hashes of all other trips', in order.

  bool MayHaveOther(std::string_view id) const;
};

Trips ReadTrips(Feed& feed, const Routes& routes);

// What a dispatcher would call the trip: its short name without the route's before it, else its id
// if that is short, else empty.
std::string TrainNumber(const ChosenTrip& trip, const Route& route);

// What a train's id may be made of.
struct Naming {
  std::string number;  // From TrainNumber.
  std::string short_name;
  std::string route;
};

// Gives each of the draft's trips the first of these that no other would have: its number; its
// short name; its number or route with its time of departure, "S7-0612"; that with its first
// station; that with a count.
void AssignTrainIds(const std::vector<Naming>& namings, Draft& draft);

}  // namespace meetpass::importing::gtfs
