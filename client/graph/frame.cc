#include "client/graph/frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace meetpass::graph {
namespace {

constexpr double kPadding = 28;
constexpr double kTrackSpacing = 6;
constexpr double kTallestStation = 36;
// The line's length takes the least of these that keeps the closest stations apart. Those that are
// still too close for their names are moved.
constexpr double kLeastLineHeight = 620;
constexpr double kMostLineHeight = 1000;
constexpr double kLeastGap = 16;

constexpr double kWidthPerTrain = 26;
constexpr double kLeastHourWidth = 120;
constexpr double kMostHourWidth = 600;
constexpr double kLeastAspect = 1.6;
constexpr double kLeastWidth = 1200;
constexpr double kMostWidth = 16'000;

}  // namespace

std::string FormatMinute(rail::Seconds time) {
  return fmt::format("{:02}:{:02}", time / rail::kHour, time % rail::kHour / rail::kMinute);
}

Frame::Frame(const rail::Timetable& timetable, const Axis& axis, Hours hours)
    : timetable_(timetable), axis_(axis), hours_(hours), places_(timetable.segments.size()) {
  for (int place = 0; place < std::ssize(axis.stretches); ++place)
    places_[axis.stretches[place].segment] = place;
  LayOutBands();
  ChooseWidth();
}

void Frame::LayOutBands() {
  // The ends and the stations, in meters, and how far down each is before stations take room.
  std::map<double, double> marks = {{0, 0}, {axis_.length(), 0}};
  for (int place = 0; place < std::ssize(axis_.stretches); ++place) {
    if (IsStation(place)) marks[axis_.stretches[place].from] = 0;
  }
  double closest = axis_.length();
  for (auto mark = std::next(marks.begin()); mark != marks.end(); ++mark)
    closest = std::min(closest, mark->first - std::prev(mark)->first);
  for (auto mark = std::next(marks.begin()); mark != marks.end(); ++mark) {
    const double line_height =
        std::clamp(axis_.length() / closest * kLeastGap, kLeastLineHeight, kMostLineHeight);
    const auto [meters, y] = *std::prev(mark);
    mark->second = y + std::max(kLeastGap, (mark->first - meters) / axis_.length() * line_height);
  }
  const auto down = [&](double meters) {
    const auto after = marks.lower_bound(meters);
    if (after == marks.begin()) return 0.0;
    const auto [from, top] = *std::prev(after);
    return top + (after->second - top) * (meters - from) / (after->first - from);
  };

  double taken = kPadding;
  for (int place = 0; place < std::ssize(axis_.stretches); ++place) {
    const double top = taken + down(axis_.stretches[place].from);
    if (IsStation(place)) {
      const auto gaps = static_cast<double>(SegmentAt(place).tracks.size() - 1);
      taken += std::min(gaps * kTrackSpacing, kTallestStation);
    }
    bands_.push_back({top, taken + down(axis_.stretches[place].to)});
  }
  height_ = bands_.back().bottom + kPadding;
}

void Frame::ChooseWidth() {
  std::map<std::pair<int, rail::Seconds>, int> trains_by_place_and_hour;
  int busiest = 0;
  for (const rail::Train& train : timetable_.trains) {
    for (const rail::Movement& movement : train.movements) {
      const std::optional<int> place = PlaceOf(movement.segment);
      if (!place || IsStation(*place)) continue;
      if (movement.end < hours_.from || movement.start > hours_.until) continue;
      busiest =
          std::max(busiest, ++trains_by_place_and_hour[{*place, movement.start / rail::kHour}]);
    }
  }
  const double hours = static_cast<double>(hours_.until - hours_.from) / rail::kHour;
  const double hour_width = std::clamp(busiest * kWidthPerTrain, kLeastHourWidth, kMostHourWidth);
  width_ =
      std::min(std::max({hours * hour_width, height_ * kLeastAspect, kLeastWidth}), kMostWidth);
}

double Frame::X(rail::Seconds time) const {
  return width_ * static_cast<double>(time - hours_.from) /
         static_cast<double>(hours_.until - hours_.from);
}

double Frame::TrackY(int place, rail::TrackIndex track) const {
  const Band band = bands_[place];
  const auto gaps = static_cast<double>(SegmentAt(place).tracks.size() - 1);
  if (track == rail::kAnyTrack || gaps == 0) return band.middle();
  return band.top + (band.bottom - band.top) * track / gaps;
}

}  // namespace meetpass::graph
