#include "client/import/railway/stations.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <map>
#include <numbers>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "client/import/railway/courses.h"
#include "client/import/railway/graph.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/running_times.h"
#include "client/import/tables/cell.h"
#include "proto/text/quoting.h"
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

// The way that most trains take from the one to the other, or else the quickest.
Path LineBetween(const Draft& draft, const Graph& graph, StationIndex from, StationIndex to) {
  std::map<Path, int> trains;
  for (const Path& path : PathsOf(draft, graph)) {
    const auto one = std::ranges::find(path, from);
    const auto other = std::ranges::find(path, to);
    if (one == path.end() || other == path.end()) continue;
    Path way(std::min(one, other), std::max(one, other) + 1);
    if (other < one) std::ranges::reverse(way);
    ++trains[way];
  }
  if (trains.empty()) return graph.Quickest(from, to);
  return std::ranges::max_element(trains, {}, [](const auto& way) { return way.second; })->first;
}

// With a call for every station passed, so that none is lost.
std::vector<Call> LongestPart(const Trip& trip, const Course& course, const std::set<Pair>& line) {
  // Every other step is a station, since an outline has no blocks.
  size_t first = 0;
  size_t last = 0;
  for (size_t begin = 0, end = 2; end < course.steps.size(); end += 2) {
    if (!line.contains(PairOf(course.steps[end - 2].segment, course.steps[end].segment)))
      begin = end;
    if (end - begin > last - first) std::tie(first, last) = std::pair(begin, end);
  }
  std::vector<Call> calls;
  for (size_t i = first; i <= last && first < last; i += 2) {
    const Step& step = course.steps[i];
    Call& call = calls.emplace_back(step.call == kNoCall ? Call{.station = step.segment}
                                                         : trip.calls[step.call]);
    if (i != first && i != last) continue;
    call.arrival = course.moves[i].time;
    call.departure = course.moves[i + 1].time;
  }
  return calls;
}

// In the order of their first calls, and without those that have none.
void RenumberStations(Draft& draft) {
  constexpr StationIndex kUnused = -1;
  std::vector<StationIndex> indices(draft.stations.size(), kUnused);
  std::vector<Station> stations;
  for (Trip& trip : draft.trips) {
    for (Call& call : trip.calls) {
      StationIndex& index = indices[call.station];
      if (index == kUnused) {
        index = static_cast<StationIndex>(stations.size());
        stations.push_back(std::move(draft.stations[call.station]));
      }
      call.station = index;
    }
  }
  draft.stations = std::move(stations);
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
    throw rail::InputError(fmt::format("none of these trains calls at {}{}", text::Quote(text),
                                       text::DidYouMean(text, labels)));
  }
  std::vector<std::string> choices;
  choices.reserve(found.size());
  for (const StationIndex index : found) {
    choices.push_back(fmt::format("{} ({})", stations[index].name, stations[index].id));
  }
  const std::vector<std::string_view> views(choices.begin(), choices.end());
  throw rail::InputError(fmt::format("{} may be any of {}; give the whole name or the id",
                                     text::Quote(text), text::QuoteAll(views)));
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

Draft Stretch(Draft draft, StationIndex from, StationIndex to) {
  const std::string ends = fmt::format("{} and {}", text::Quote(Label(draft.stations[from])),
                                       text::Quote(Label(draft.stations[to])));
  if (from == to) throw rail::InputError(ends + " are the same station");
  std::vector<std::string> unsaid;  // What is guessed of the whole network is beside the point.
  Railway railway = Outline(draft, unsaid);
  Measure(draft, railway);
  const Path way = LineBetween(draft, GraphOf(railway), from, to);
  if (way.empty()) throw rail::InputError("no line of these trains joins " + ends);
  std::set<Pair> line;
  for (size_t i = 1; i < way.size(); ++i) line.insert(PairOf(way[i - 1], way[i]));

  const Courses courses = LayOut(draft, railway);
  for (size_t trip = 0; trip < draft.trips.size(); ++trip) {
    draft.trips[trip].calls = LongestPart(draft.trips[trip], courses.of_trips[trip], line);
  }
  const size_t others =
      std::erase_if(draft.trips, [](const Trip& trip) { return trip.calls.empty(); });
  if (draft.trips.empty()) throw rail::InputError("no train runs between " + ends);
  draft.notes.push_back(fmt::format("Only the line between {} is kept, which {} of {} trains use.",
                                    ends, draft.trips.size(), draft.trips.size() + others));
  draft.other_patterns.clear();
  RenumberStations(draft);
  return draft;
}

}  // namespace meetpass::importing
