#pragma once

#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/gtfs/routes.h"
#include "client/import/gtfs/trips.h"

namespace meetpass::importing::gtfs {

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
