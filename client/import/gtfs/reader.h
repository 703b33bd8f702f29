#pragma once

#include <absl/time/civil_time.h>

#include <optional>
#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/gtfs/calendar.h"
#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/routes.h"

namespace meetpass::importing::gtfs {

struct ListedRoute {
  Route route;
  // Of the days on which it has trips, if it has any.
  std::optional<absl::CivilDay> first;
  std::optional<absl::CivilDay> last;
  Weekdays weekdays;
  int trips = 0;  // On the date, or on all dates if none is given. A frequency counts once.
};

// The routes that run on rails, in the feed's order.
std::vector<ListedRoute> ListRoutes(Feed& feed, std::optional<absl::CivilDay> date);

struct Request {
  absl::CivilDay date;
  std::vector<std::string> routes;   // At least one, each as for ChooseRoutes.
  std::vector<std::string> skipped;  // By trip_id, short name or train id.
  bool keep_buses = false;
};

// The trains of the routes on the date, in order of departure. Throws rail::InputError, of kind
// kNotFound where a route is unknown or no train runs.
Draft ReadDraft(Feed& feed, const Request& request);

}  // namespace meetpass::importing::gtfs
