#pragma once

#include <absl/time/civil_time.h>

#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/gtfs/feed.h"

namespace meetpass::importing::gtfs {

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
