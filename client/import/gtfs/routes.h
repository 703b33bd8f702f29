#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/id_index.h"

namespace meetpass::importing::gtfs {

enum class Mode { kRail, kMetro, kTram, kFunicular, kBus, kReplacementBus, kOther };

// From a route_type, basic or extended.
Mode ModeOf(std::string_view route_type);
// "rail", "tram".
std::string_view Name(Mode mode);
inline bool IsOnRails(Mode mode) { return mode <= Mode::kFunicular; }
inline bool IsBus(Mode mode) { return mode == Mode::kBus || mode == Mode::kReplacementBus; }

struct Route {
  std::string id;
  std::string short_name;
  std::string long_name;
  std::string agency;
  Mode mode = Mode::kOther;
  bool chosen = false;

  // What people call it.
  const std::string& label() const { return short_name.empty() ? id : short_name; }
};

struct Routes {
  std::vector<Route> all;
  IdIndex ids{"routes", kMaxRoutes};
};

Routes ReadRoutes(Feed& feed);

// Marks the routes that go by this id, or else by this short name or long name in any case. Throws
// rail::InputError of kind kNotFound if there is none, or only buses that are not wanted.
void ChooseRoutes(const std::string& name, bool buses_too, Routes& routes,
                  std::vector<std::string>& notes);

// That of the route's agency, or empty.
std::string ReadTimeZone(Feed& feed, const Route& route);

}  // namespace meetpass::importing::gtfs
