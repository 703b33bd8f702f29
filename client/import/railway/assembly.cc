#include "client/import/railway/assembly.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "client/import/railway/naming.h"
#include "client/import/railway/stations.h"
#include "client/import/source/names.h"
#include "proto/text/fields.h"

namespace meetpass::importing {
namespace {

// A portion waits for its train however late that is, within reason.
constexpr rail::Seconds kLongestWaitForPortion = 6 * rail::kHour;

google::protobuf::Duration ToDuration(rail::Seconds seconds) {
  return text::ToMessage(std::chrono::seconds(seconds));
}

// Whether down trains are to be called even, which they are unless their numbers say otherwise.
bool DownIsEven(const Draft& draft, const Courses& courses) {
  int votes = 0;
  for (size_t trip = 0; trip < draft.trips.size(); ++trip) {
    const std::string& id = draft.trips[trip].id;
    if (id.find_first_not_of("0123456789") != std::string::npos) continue;
    const bool even = (id.back() - '0') % 2 == 0;
    votes += even == courses.of_trips[trip].steps.front().down ? 1 : -1;
  }
  return votes >= 0;
}

class Assembler {
 public:
  Assembler(const Draft& draft, const Inference& inference, const Extras& extras)
      : draft_(draft),
        railway_(inference.railway),
        courses_(inference.courses),
        published_tracks_(inference.published_tracks),
        extras_(extras),
        down_is_even_(DownIsEven(draft, courses_)),
        ids_(railway_),
        segment_ids_(courses_.segments()) {}

  v1::Timetable Run() {
    timetable_.set_territory(draft_.territory);
    timetable_.set_name(draft_.name);
    timetable_.set_service_date(draft_.service_date);
    timetable_.set_time_zone(draft_.time_zone);
    SetSafety();
    v1::Reporting& reporting = *timetable_.mutable_reporting();
    *reporting.mutable_rounding() = ToDuration(kAssumedReporting.rounding);
    *reporting.mutable_latency() = ToDuration(kAssumedReporting.latency);
    *reporting.mutable_most_early() = ToDuration(kAssumedReporting.most_early);
    if (extras_.reordering_threshold > 0)
      *timetable_.mutable_reordering_threshold() = ToDuration(extras_.reordering_threshold);
    for (SectionIndex index = 0; index < std::ssize(railway_.sections); ++index) {
      AddStation(railway_.sections[index].from);
      AddSection(index);
      AddStation(railway_.sections[index].to);
    }
    for (TripIndex trip = 0; trip < std::ssize(draft_.trips); ++trip) AddTrain(trip);
    for (const auto& [from, to, least] : extras_.turnarounds) {
      v1::Turnaround& turnaround = *timetable_.add_turnarounds();
      turnaround.set_from_train(draft_.trips[from].id);
      turnaround.set_to_train(draft_.trips[to].id);
      *turnaround.mutable_least_duration() = ToDuration(least);
    }
    for (const Coupling& coupling : extras_.couplings) AddConnection(coupling);
    return std::move(timetable_);
  }

 private:
  v1::Direction ToDirection(bool down) const {
    return down == down_is_even_ ? v1::DIRECTION_EVEN : v1::DIRECTION_ODD;
  }

  void SetSafety() {
    const auto lower = [&](const Capacity& capacity) {
      least_.meeting = std::min(least_.meeting, capacity.meeting.value);
      least_.following = std::min(least_.following, capacity.following.value);
    };
    for (const Site& site : railway_.sites) lower(site.capacity);
    for (const Section& section : railway_.sections) lower(section.capacity);
    *timetable_.mutable_safety()->mutable_meeting() = ToDuration(least_.meeting);
    *timetable_.mutable_safety()->mutable_following() = ToDuration(least_.following);
  }

  v1::Segment& AddSegment(SegmentIndex index, const std::string& id, const std::string& name,
                          const Capacity& capacity) {
    segment_ids_[index] = id;
    v1::Segment& segment = *timetable_.add_segments();
    segment.set_id(id);
    segment.set_name(name);
    if (capacity.meeting.value > least_.meeting) {
      *segment.mutable_safety()->mutable_meeting() = ToDuration(capacity.meeting.value);
    }
    if (capacity.following.value > least_.following) {
      *segment.mutable_safety()->mutable_following() = ToDuration(capacity.following.value);
    }
    return segment;
  }

  void AddStation(StationIndex index) {
    if (!segment_ids_[index].empty()) return;
    const auto& [station, capacity, reports] = railway_.sites[index];
    v1::Segment& segment = AddSegment(index, station.id, station.name, capacity);
    segment.set_kind(v1::SEGMENT_KIND_STATION);
    segment.set_tracks_assumed(!capacity.tracks.given);
    segment.set_reports(static_cast<v1::ReportedMoves>(reports));
    const std::vector<std::string>& published = published_tracks_[index];
    for (const std::string& id : published) segment.add_tracks()->set_id(id);
    for (int number = 1; segment.tracks_size() < capacity.tracks.value; ++number) {
      const std::string id = std::to_string(number);
      if (std::ranges::count(published, id) == 0) segment.add_tracks()->set_id(id);
    }
  }

  void AddSection(SectionIndex index) {
    const Section& section = railway_.sections[index];
    const Station& from = railway_.sites[section.from].station;
    const Station& to = railway_.sites[section.to].station;
    const std::int64_t blocks = section.blocks.value;
    // Whoever has said that there is no loop at its end would have mentioned a second track.
    const bool assumed =
        !section.capacity.tracks.given &&
        std::ranges::none_of(std::array{section.from, section.to}, [&](StationIndex end) {
          return railway_.sites[end].capacity.tracks.known() == 1;
        });
    for (int block = 0; block < blocks; ++block) {
      std::string id = fmt::format("{}-{}", from.id, to.id);
      std::string name = NameOf(railway_, section);
      if (blocks > 1) {
        id += fmt::format(".{}", block + 1);
        name += fmt::format(", block {}", block + 1);
      }
      if (from.id == from.name && to.id == to.name) id = name;
      v1::Segment& segment = AddSegment(courses_.first_blocks[index] + block, ids_.Take(id),
                                        ToName(name), section.capacity);
      segment.set_kind(v1::SEGMENT_KIND_CONNECTION);
      segment.set_tracks_assumed(assumed);
      const std::int64_t metres = section.metres.value;
      segment.set_length_meters(metres * (block + 1) / blocks - metres * block / blocks);
      for (int number = 1; number <= section.capacity.tracks.value; ++number) {
        v1::Track& track = *segment.add_tracks();
        track.set_id(std::to_string(number));
        if (section.capacity.tracks.value > 1 && number <= 2) {
          track.set_direction(ToDirection(number == 1));
        }
      }
    }
  }

  void AddTrain(TripIndex index) {
    const Trip& trip = draft_.trips[index];
    const Course& course = courses_.of_trips[index];
    v1::Train& train = *timetable_.add_trains();
    train.set_id(trip.id);
    train.set_direction(ToDirection(course.steps.front().down));
    if (const auto& feed_trip = trip.feed_trip) {
      train.mutable_gtfs()->set_trip_id(feed_trip->trip_id);
      train.mutable_gtfs()->set_route_id(feed_trip->route_id);
      if (const auto start = feed_trip->start_time) {
        train.mutable_gtfs()->set_start_time(rail::FormatClockTime(*start));
      }
    }
    for (size_t i = 0; i < course.steps.size(); ++i) {
      const Step& step = course.steps[i];
      v1::Movement& movement = *train.add_movements();
      movement.set_segment(segment_ids_[step.segment]);
      movement.set_start(rail::FormatClockTime(course.moves[i].time));
      movement.set_end(rail::FormatClockTime(course.moves[i + 1].time));
      if (i > 0 && step.down != course.steps[i - 1].down) {
        movement.set_direction(ToDirection(step.down));
      }
      const Pace& pace = extras_.paces.of_trips[index][i];
      if (pace.least != course.moves[i + 1].time - course.moves[i].time)
        *movement.mutable_least_duration() = ToDuration(pace.least);
      if (pace.usual_delay) *movement.mutable_usual_delay() = ToDuration(*pace.usual_delay);
      movement.set_may_end_early(pace.may_end_early);
      if (step.call == kNoCall) continue;
      const Call& call = trip.calls[step.call];
      movement.set_track(call.track);
      if (const auto& stop = call.feed_stop) {
        movement.mutable_gtfs()->set_stop_id(stop->stop_id);
        movement.mutable_gtfs()->set_stop_sequence(stop->sequence);
      }
    }
  }

  // Zero where the train passes the station once.
  int VisitNumber(TripCall call) const {
    const StationIndex station = draft_.trips[call.trip].calls[call.call].station;
    int visits = 0;
    int number = 0;
    for (const Step& step : courses_.of_trips[call.trip].steps) {
      if (step.segment == station) ++visits;
      if (step.call == call.call) number = visits;
    }
    return visits > 1 ? number : 0;
  }

  void AddConnection(const Coupling& coupling) {
    const Trip& arriving = draft_.trips[coupling.arrives.trip];
    v1::PassengerConnection& connection = *timetable_.add_connections();
    connection.set_from_train(arriving.id);
    connection.set_to_train(draft_.trips[coupling.leaves.trip].id);
    connection.set_segment(segment_ids_[arriving.calls[coupling.arrives.call].station]);
    connection.set_from_visit(VisitNumber(coupling.arrives));
    connection.set_to_visit(VisitNumber(coupling.leaves));
    *connection.mutable_longest_wait() = ToDuration(kLongestWaitForPortion);
  }

  const Draft& draft_;
  const Railway& railway_;
  const Courses& courses_;
  const TrackNames& published_tracks_;
  const Extras& extras_;
  bool down_is_even_;
  Ids ids_;
  std::vector<std::string> segment_ids_;
  rail::SafetyTimes least_ = {text::kMaxSpan, text::kMaxSpan};
  v1::Timetable timetable_;
};

}  // namespace

v1::Timetable Assemble(const Draft& draft, const Inference& inference, const Extras& extras) {
  return Assembler(draft, inference, extras).Run();
}

}  // namespace meetpass::importing
