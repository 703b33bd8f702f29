#include "tests/client/import/railway/drafts.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "proto/translation/lookup.h"
#include "solver/checker/timetable_conflicts.h"

namespace meetpass::test {
namespace {

using importing::Draft;
using importing::Station;
using Words = std::vector<std::string>;

rail::Seconds TimeOf(const std::string& text) {
  const auto time = rail::ParseClockTime(text);
  if (!time) throw std::invalid_argument(text + " is no time");
  return *time;
}

importing::Call CallOf(const std::string& text, Draft& draft) {
  const Words words = absl::StrSplit(text, ' ', absl::SkipEmpty());
  const auto known = std::ranges::find(draft.stations, words[0], &Station::name);
  importing::Call call = {.station = static_cast<int>(known - draft.stations.begin())};
  if (known == draft.stations.end()) {
    draft.stations.push_back({.id = absl::AsciiStrToLower(words[0]), .name = words[0]});
  }
  if (words.size() > 1) {
    const Words times = absl::StrSplit(words[1], '-');
    call.arrival = TimeOf(times.front());
    call.departure = TimeOf(times.back());
  }
  if (words.size() > 2) call.track = words[2].substr(1);
  return call;
}

std::string Short(rail::Seconds time) {
  const std::string text = fmt::format("{}:{:02}", time / 3600, time / 60 % 60);
  return time % 60 == 0 ? text : fmt::format("{}:{:02}", text, time % 60);
}

}  // namespace

Draft DraftOf(const std::vector<std::string>& trains) {
  Draft draft = {.territory = "test"};
  for (const std::string& train : trains) {
    const Words parts = absl::StrSplit(train, " / ");
    const size_t space = parts[0].find(' ');
    importing::Trip trip = {.id = parts[0].substr(0, space),
                            .block = parts.size() > 1 ? parts[1] : ""};
    const Words calls = absl::StrSplit(parts[0].substr(space), ',');
    for (const std::string& call : calls) {
      trip.calls.push_back(CallOf(call, draft));
    }
    draft.trips.push_back(std::move(trip));
  }
  return draft;
}

void Locate(Draft& draft, const std::map<std::string, std::pair<double, double>>& places) {
  constexpr double kKilometresPerDegree = 111.195;
  for (Station& station : draft.stations) {
    const auto [east, north] = places.at(station.name);
    station.coordinates = {north / kKilometresPerDegree, east / kKilometresPerDegree};
  }
}

std::string Diagram(const importing::Conversion& conversion) {
  const importing::Railway& railway = conversion.inference.railway;
  const auto station = [&](int index) {
    const auto& [place, capacity, reports] = railway.sites[index];
    const std::string name = place.name.starts_with("Loop") ? "Loop" : place.name;
    return capacity.tracks.value == 1 ? name : fmt::format("{}:{}", name, capacity.tracks.value);
  };
  std::string text;
  int last = -1;
  for (const importing::Section& section : railway.sections) {
    if (section.from != last) text += (text.empty() ? "" : "; ") + station(section.from);
    const char mark = "-=#"[std::min<std::int64_t>(section.capacity.tracks.value, 3) - 1];
    text += ' ' + std::string(section.blocks.value, mark) + ' ' + station(section.to);
    last = section.to;
  }
  return text;
}

std::string TimesOf(const importing::Conversion& conversion, const std::string& train) {
  const rail::Timetable& timetable = conversion.timetable;
  Words calls;
  for (const auto& movement :
       timetable.trains[translation::FindTrain(timetable, train)].movements) {
    const rail::Segment& segment = timetable.segments[movement.segment];
    if (segment.kind != rail::SegmentKind::kStation) continue;
    calls.push_back(fmt::format("{} {}{}", segment.name, Short(movement.start),
                                movement.length() > 0 ? '-' + Short(movement.end) : ""));
  }
  return fmt::format("{}", fmt::join(calls, ", "));
}

std::string WithTracksStated(const importing::Conversion& conversion) {
  v1::Timetable message = conversion.message;
  for (v1::Segment& segment : *message.mutable_segments()) segment.clear_tracks_assumed();
  return message.DebugString();
}

std::vector<std::string> ConflictsOf(const importing::Conversion& conversion) {
  return checker::TimetableConflicts(conversion.timetable);
}

}  // namespace meetpass::test
