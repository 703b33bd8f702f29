#include "client/import/gtfs/routes.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "client/import/gtfs/buses.h"
#include "client/import/source/names.h"
#include "client/import/source/notes.h"
#include "client/import/tables/cell.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::gtfs {
namespace {

using rail::InputError;
using text::Quote;

struct TypeRange {
  int first;
  int last;
  Mode mode;
};

// The first that holds a type counts.
constexpr auto kTypes = std::to_array<TypeRange>({
    {0, 0, Mode::kTram},
    {1, 1, Mode::kMetro},
    {2, 2, Mode::kRail},
    {3, 3, Mode::kBus},
    {5, 5, Mode::kTram},
    {7, 7, Mode::kFunicular},
    {11, 11, Mode::kBus},
    {12, 12, Mode::kMetro},
    {100, 199, Mode::kRail},
    {200, 299, Mode::kBus},
    {300, 399, Mode::kRail},
    {400, 699, Mode::kMetro},
    {714, 714, Mode::kReplacementBus},
    {700, 899, Mode::kBus},
    {900, 999, Mode::kTram},
    {1400, 1499, Mode::kFunicular},
    {1500, 1599, Mode::kBus},
});

std::vector<Route*> Named(const std::string& name, Routes& routes) {
  if (const auto number = routes.ids.Find(name)) return {&routes.all[*number]};
  const std::string caseless = tables::Caseless(name);
  std::vector<Route*> named;
  for (const auto field : {&Route::short_name, &Route::id, &Route::long_name}) {
    for (Route& route : routes.all) {
      if (!name.empty() && tables::Caseless(route.*field) == caseless) named.push_back(&route);
    }
    if (!named.empty()) break;
  }
  return named;
}

}  // namespace

Mode ModeOf(std::string_view route_type) {
  const double type = tables::ParseNumber(route_type).value_or(-1);
  const auto* const range = std::ranges::find_if(
      kTypes, [type](const TypeRange& each) { return type >= each.first && type <= each.last; });
  return range == kTypes.end() ? Mode::kOther : range->mode;
}

std::string_view Name(Mode mode) {
  constexpr std::array<std::string_view, 7> kNames = {
      "rail", "metro", "tram", "funicular", "bus", "replacement bus", "other"};
  return kNames[static_cast<size_t>(mode)];
}

Routes ReadRoutes(Feed& feed) {
  enum { kId, kType, kShortName, kLongName, kAgency };
  tables::Table table = feed.Open("routes", {{{"route_id"}, true},
                                             {{"route_type"}, true},
                                             {{"route_short_name"}},
                                             {{"route_long_name"}},
                                             {{"agency_id"}}});
  Routes routes;
  while (table.NextWhere(kId, [](std::string_view id) { return !id.empty(); })) {
    Route route{.id = std::string(table[kId]),
                .short_name = ToName(table[kShortName]),
                .long_name = ToName(table[kLongName]),
                .agency = ToName(table[kAgency]),
                .mode = ModeOf(table[kType])};
    if ((route.mode == Mode::kBus && NamesReplacement(route.long_name)) ||
        ((route.mode == Mode::kBus || route.mode == Mode::kRail) && NamesBus(route.short_name))) {
      route.mode = Mode::kReplacementBus;
    }
    const auto [number, added] = routes.ids.Add(table, kId);
    if (added) {
      routes.all.push_back(std::move(route));
    } else if (IsOnRails(routes.all[number].mode) != IsOnRails(route.mode)) {
      table.RefuseCell(kId, "belongs to an earlier route of another type");
    }
  }
  return routes;
}

void ChooseRoutes(const std::string& name, bool buses_too, Routes& routes,
                  std::vector<std::string>& notes) {
  const std::vector<Route*> named = Named(name, routes);
  if (named.empty()) {
    std::vector<std::string_view> known;
    for (const Route& route : routes.all) {
      if (IsOnRails(route.mode)) known.insert(known.end(), {route.id, route.short_name});
    }
    throw InputError(
        fmt::format("the feed has no route {}{}", Quote(name), text::DidYouMean(name, known)),
        InputError::Kind::kNotFound);
  }
  // A city's tram 3 has nothing to do with the railway's line 3.
  const Mode best = (*std::ranges::min_element(named, {}, &Route::mode))->mode;
  if (IsBus(best) && !buses_too) {
    throw InputError(
        fmt::format("route {} is run by buses; if they are trains, add --keep-buses", Quote(name)),
        InputError::Kind::kNotFound);
  }
  std::vector<std::string> taken;
  std::vector<std::string> left;
  for (Route* const route : named) {
    const bool wanted = route->mode == best || (buses_too && IsBus(route->mode));
    route->chosen = route->chosen || wanted;
    (wanted ? taken : left).push_back(route->id);
  }
  if (taken.size() > 1) AddNote(notes, Quote(name) + " names several routes, all taken", taken);
  AddNote(notes, fmt::format("Also named {}, but not {} and left out", Quote(name), Name(best)),
          left);
}

std::string ReadTimeZone(Feed& feed, const Route& route) {
  if (!feed.Has("agency")) return "";
  enum { kName, kId, kTimeZone };
  tables::Table table =
      feed.Open("agency", {{{"agency_name"}}, {{"agency_id"}}, {{"agency_timezone"}}});
  std::string zone;
  while (table.NextWhere(kId,
                         [&](std::string_view id) { return zone.empty() || id == route.agency; })) {
    zone = table[kTimeZone];
  }
  return zone;
}

}  // namespace meetpass::importing::gtfs
