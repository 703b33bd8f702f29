#include "client/import/railway/stations.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <numbers>
#include <utility>

#include "client/tables/cell.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kMetresPerDegree = 111'195;

// East and north, in metres. Neighbouring stations are near enough for a flat earth.
std::optional<std::complex<double>> Offset(const Station& from, const Station& to) {
  if (!from.coordinates || !to.coordinates) return std::nullopt;
  const Coordinates a = *from.coordinates;
  const Coordinates b = *to.coordinates;
  const double narrowing = std::cos((a.latitude + b.latitude) / 2 * kRadiansPerDegree);
  return kMetresPerDegree * std::complex(std::remainder(b.longitude - a.longitude, 360) * narrowing,
                                         b.latitude - a.latitude);
}

template <typename Test>
std::vector<StationIndex> Where(std::span<const Station> stations, Test test) {
  std::vector<StationIndex> found;
  for (StationIndex index = 0; index < std::ssize(stations); ++index) {
    if (test(stations[index])) found.push_back(index);
  }
  return found;
}

}  // namespace

const std::string& Label(const Station& station) {
  return station.name.empty() ? station.id : station.name;
}

std::optional<double> Distance(const Station& a, const Station& b) {
  const auto offset = Offset(a, b);
  return offset && *offset != 0.0 ? std::optional(std::abs(*offset)) : std::nullopt;
}

std::optional<double> Angle(const Station& at, const Station& a, const Station& b) {
  const auto first = Offset(at, a);
  const auto second = Offset(at, b);
  if (!first || !second || *first == 0.0 || *second == 0.0) return std::nullopt;
  return std::abs(std::arg(*first / *second)) / kRadiansPerDegree;
}

std::vector<StationIndex> StationsCalled(std::span<const Station> stations, std::string_view text) {
  auto found = Where(stations, [&](const Station& station) { return station.id == text; });
  if (found.empty()) {
    found = Where(stations, [&](const Station& station) { return station.name == text; });
  }
  if (!found.empty()) return found;
  const std::string wanted = tables::Caseless(text);
  return Where(stations,
               [&](const Station& station) { return tables::Caseless(Label(station)) == wanted; });
}

StationIndex FindStation(std::span<const Station> stations, std::string_view text) {
  std::vector<StationIndex> found = StationsCalled(stations, text);
  if (const std::string part = tables::Fold(text); found.empty() && !part.empty()) {
    found = Where(stations, [&](const Station& station) {
      return tables::Fold(station.name).find(part) != std::string::npos;
    });
  }
  if (found.size() == 1) return found.front();
  if (found.empty()) {
    std::vector<std::string_view> labels;
    for (const Station& station : stations) labels.emplace_back(Label(station));
    throw rail::InputError(fmt::format("none of these trains calls at {}{}", messages::Quote(text),
                                       messages::DidYouMean(text, labels)));
  }
  std::vector<std::string> choices;
  choices.reserve(found.size());
  for (const StationIndex index : found) {
    choices.push_back(fmt::format("{} ({})", stations[index].name, stations[index].id));
  }
  const std::vector<std::string_view> views(choices.begin(), choices.end());
  throw rail::InputError(fmt::format("{} may be any of {}; give the whole name or the id",
                                     messages::Quote(text), messages::QuoteAll(views)));
}

TrackNames PublishedTracks(const Draft& draft) {
  TrackNames tracks(draft.stations.size());
  const auto rank = [](const std::string& id) {
    return std::pair<std::int64_t, std::string_view>(std::strtoll(id.c_str(), nullptr, 10), id);
  };
  for (const Trip& trip : draft.trips) {
    for (const Call& call : trip.calls) {
      if (call.track.empty()) continue;
      std::vector<std::string>& known = tracks[call.station];
      const auto place = std::ranges::lower_bound(known, rank(call.track), {}, rank);
      if (place == known.end() || *place != call.track) known.insert(place, call.track);
    }
  }
  return tracks;
}

}  // namespace meetpass::importing
