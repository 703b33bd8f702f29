#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/draft.h"

namespace meetpass::importing {

// Its name, or else its id.
const std::string& Label(const Station& station);

// In metres, as the crow flies.
std::optional<double> Distance(const Station& a, const Station& b);
// In degrees, between the ways from `at` to the other two.
std::optional<double> Angle(const Station& at, const Station& a, const Station& b);

// The one with that id, else all with that name, else all with that name in any case.
std::vector<StationIndex> StationsCalled(std::span<const Station> stations, std::string_view text);
// As above, or else by a part of its name. Throws rail::InputError unless that gives exactly one.
StationIndex FindStation(std::span<const Station> stations, std::string_view text);

// By station, the tracks that its calls name, in natural order.
using TrackNames = std::vector<std::vector<std::string>>;
TrackNames PublishedTracks(const Draft& draft);

// The draft with only what runs on the line between two stations. A train that leaves it and comes
// back keeps its longest part. Throws rail::InputError if no line joins them.
Draft Stretch(Draft draft, StationIndex from, StationIndex to);

}  // namespace meetpass::importing
