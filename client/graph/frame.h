#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/graph/axis.h"
#include "client/graph/svg.h"
#include "solver/rail/timetable.h"

namespace meetpass::graph {

struct Hours {
  rail::Seconds from = 0;
  rail::Seconds until = 0;  // Later than `from`.
};

// "07:05".
std::string FormatMinute(rail::Seconds time);

// Where times and tracks lie on a train graph, in pixels from its top left corner. It is as large
// as the stations and the traffic need. The timetable and the axis must outlive it.
class Frame {
 public:
  // The part of the height that a stretch takes. A station's tracks are spread over it.
  struct Band {
    double top = 0;
    double bottom = 0;
    double middle() const { return (top + bottom) / 2; }
  };

  Frame(const rail::Timetable& timetable, const Axis& axis, Hours hours);

  const rail::Timetable& timetable() const { return timetable_; }
  const Axis& axis() const { return axis_; }
  Hours hours() const { return hours_; }
  double width() const { return width_; }
  double height() const { return height_; }

  // A place is a position in Axis::stretches.
  int places() const { return static_cast<int>(bands_.size()); }
  std::optional<int> PlaceOf(rail::SegmentIndex segment) const { return places_[segment]; }
  const rail::Segment& SegmentAt(int place) const {
    return timetable_.segments[axis_.stretches[place].segment];
  }
  bool IsStation(int place) const { return SegmentAt(place).kind == rail::SegmentKind::kStation; }
  Band BandAt(int place) const { return bands_[place]; }

  double X(rail::Seconds time) const;
  // In a station. For rail::kAnyTrack, the middle.
  double TrackY(int place, rail::TrackIndex track) const;

 private:
  void LayOutBands();
  void ChooseWidth();

  const rail::Timetable& timetable_;
  const Axis& axis_;
  Hours hours_;
  std::vector<std::optional<int>> places_;
  std::vector<Band> bands_;
  double width_ = 0;
  double height_ = 0;
};

}  // namespace meetpass::graph
