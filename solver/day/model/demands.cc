#include "solver/day/model/demands.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;

Move StartOf(Visit visit) { return {visit.train, visit.movement}; }
Move EndOf(Visit visit) { return {visit.train, visit.movement + 1}; }

class Lister {
 public:
  Lister(const Evidence& evidence, const Past& past)
      : evidence_(evidence),
        situation_(evidence.situation),
        timetable_(*situation_.timetable()),
        trains_(past.trains),
        now_(situation_.now().value_or(0)) {}

  std::vector<Demand> Run() && {
    AddForTrainsUnderWay();
    for (const rail::Event* event : situation_.conditions()) AddPin(*event);
    if (situation_.now() && evidence_.settings.commitment_window > 0) AddCommitments();
    for (const rail::PassengerConnection& connection : timetable_.connections)
      AddConnection(connection);
    std::ranges::stable_sort(demands_, {}, &Demand::kind);
    return std::move(demands_);
  }

 private:
  bool Runs(Visit visit) const { return trains_[visit.train].Runs(visit.movement); }
  bool Happened(Move move) const { return move.index < trains_[move.train].happened; }
  Seconds At(Move move) const { return trains_[move.train].course.at(move.index); }
  rail::TrackIndex TrackOf(Visit visit) const {
    return trains_[visit.train].course.tracks[visit.movement];
  }
  rail::SegmentIndex SegmentOf(Visit visit) const { return timetable_.MovementOf(visit).segment; }
  bool Covers(const rail::Closure& closure, Visit visit) const {
    return rail::Covers(timetable_, closure, {SegmentOf(visit), TrackOf(visit)});
  }

  // With no other train in its way, and no speed restriction, which it might wait out.
  Seconds Soonest(Move move) const {
    if (Happened(move)) return At(move);
    Seconds time = std::max(now_, situation_.Earliest(move.train, move.index));
    if (move.index == 0) return time;
    const Visit before = {move.train, move.index - 1};
    return std::max({time, Soonest(StartOf(before)) + situation_.LeastDuration(before),
                     situation_.news(move.train).hindrance(before.movement).until});
  }

  // Leaves out a demand that the past has met.
  void Add(Demand demand) {
    const auto met = [&](const Gap& gap) {
      return Happened(gap.first) && Happened(gap.second) &&
             At(gap.first) + gap.lag <= At(gap.second);
    };
    std::erase_if(demand.gaps, met);
    demand.lost |=
        std::ranges::any_of(demand.gaps, [&](const Gap& gap) { return Happened(gap.second); });
    if (demand.on_track && Happened(StartOf(demand.on_track->visit))) {
      demand.lost |= TrackOf(demand.on_track->visit) != demand.on_track->track;
      if (!demand.lost) return;
    }
    if (!demand.gaps.empty() || demand.on_track || demand.deadline)
      demands_.push_back(std::move(demand));
  }

  void AddForTrainsUnderWay() {
    std::vector<Visit> places;
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      if (trains_[train].UnderWay()) places.push_back({train, trains_[train].happened - 1});
    }
    const auto key = [&](Visit visit) {
      return std::tuple(SegmentOf(visit), TrackOf(visit), At(StartOf(visit)));
    };
    std::ranges::sort(places, {}, key);
    for (size_t i = 0; i < places.size(); ++i) {
      const Visit visit = places[i];
      // Two that are reported on one track cannot pass each other there.
      if (i > 0 && SegmentOf(places[i - 1]) == SegmentOf(visit) &&
          HeldBy(timetable_, places[i - 1], trains_[places[i - 1].train].course) ==
              HeldBy(timetable_, visit, trains_[visit.train].course) &&
          SameWay(timetable_, places[i - 1], visit)) {
        Add({.kind = Demand::Kind::kSequence, .gaps = {{EndOf(places[i - 1]), EndOf(visit)}}});
      }
      for (const rail::Event* event : situation_.conditions()) {
        const auto* closure = event->as<rail::Closure>();
        if (closure != nullptr && Covers(*closure, visit) &&
            Soonest(EndOf(visit)) <= closure->from) {
          Add({.kind = Demand::Kind::kClearance, .deadline = {{EndOf(visit), closure->from}}});
        }
      }
    }
  }

  void AddPin(const rail::Event& event) {
    if (const auto* order = event.as<rail::OrderPin>();
        order && Runs(order->first) && Runs(order->second)) {
      Add({.gaps = {{EndOf(order->first), StartOf(order->second)}}, .pin = &event});
    }
    if (const auto* meet = event.as<rail::MeetPin>();
        meet && Runs(meet->one) && Runs(meet->other)) {
      Add({.gaps = {{StartOf(meet->one), EndOf(meet->other)},
                    {StartOf(meet->other), EndOf(meet->one)}},
           .pin = &event});
    }
    if (const auto* track = event.as<rail::TrackPin>(); track && Runs(track->visit)) {
      Add({.on_track = {{track->visit, track->track}}, .pin = &event});
    }
  }

  Seconds PublishedAt(Move move) const {
    return evidence_.published.trains[move.train].at(move.index);
  }

  // Nobody waits at a platform for a closure to end because it was published before that was known.
  bool IsShut(Visit visit) const {
    return timetable_.SegmentOf(visit).tracks.size() > 1 &&
           std::ranges::any_of(situation_.conditions(), [&](const rail::Event* event) {
             const auto* closure = event->as<rail::Closure>();
             return closure != nullptr && closure->track != rail::kAnyTrack &&
                    Covers(*closure, visit) && closure->from < At(EndOf(visit)) &&
                    PublishedAt(StartOf(visit)) < closure->until;
           });
  }

  void AddCommitments() {
    const Seconds window_end = now_ + evidence_.settings.commitment_window;
    std::vector<Visit> visits;
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      const Progress& progress = trains_[train];
      for (int i = progress.happened; i < progress.advised && progress.Runs(i); ++i) {
        if (!progress.course.IsOnUnknownTrack(i)) visits.push_back({train, i});
      }
    }
    const auto track_of = [&](Visit visit) {
      return evidence_.published.trains[visit.train].tracks[visit.movement];
    };
    const auto place = [&](Visit visit) {
      return timetable_.HeldAt({SegmentOf(visit), track_of(visit)});
    };
    std::ranges::sort(visits, {}, [&](Visit visit) {
      const auto& times = evidence_.published.trains[visit.train].times;
      return std::tuple(place(visit), times[visit.movement], times[visit.movement + 1], visit);
    });
    // A train that has lost its track may need other meets on its way there.
    std::vector<bool> released(trains_.size());
    for (const Visit visit : visits) released[visit.train] = released[visit.train] || IsShut(visit);
    const auto single = [&](Visit visit) {
      return std::has_single_bit(OpenTracks(timetable_, visit));
    };
    for (auto first = visits.begin(); first != visits.end(); ++first) {
      if (PublishedAt(StartOf(*first)) >= window_end) continue;
      const rail::TrackIndex track = track_of(*first);
      const bool shut =
          released[first->train] || (OpenTracks(timetable_, *first) >> track & 1) == 0;
      if (timetable_.SegmentOf(*first).tracks.size() > 1)
        Add({.kind = Demand::Kind::kCommitment, .on_track = {{*first, track}}, .lost = shut});
      const bool leads_all = single(*first) && At(StartOf(*first)) < window_end;
      Demand beyond{.kind = Demand::Kind::kCommitment};
      for (auto second = first + 1; second != visits.end() && place(*second) == place(*first);
           ++second) {
        const Gap gap = {EndOf(*first), StartOf(*second)};
        if (second->train == first->train) continue;
        if (PublishedAt(gap.second) < window_end) {
          Add({.kind = Demand::Kind::kCommitment,
               .gaps = {gap},
               .lost = shut || released[second->train]});
        } else if (leads_all && single(*second) && !shut && !released[second->train]) {
          beyond.gaps.push_back(gap);
        }
      }
      Add(std::move(beyond));
    }
  }

  void AddConnection(const rail::PassengerConnection& connection) {
    if (!Runs(connection.from) || !Runs(connection.to)) return;
    const Gap gap = {StartOf(connection.from), EndOf(connection.to), connection.transfer};
    Add({.kind = Demand::Kind::kConnection,
         .gaps = {gap},
         .connection = &connection,
         .lost = Soonest(gap.first) > LatestArrival(timetable_, connection)});
  }

  const Evidence& evidence_;
  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const std::vector<Progress>& trains_;
  Seconds now_;
  std::vector<Demand> demands_;
};

}  // namespace

std::vector<Visit> VisitsOf(const rail::Event& pin) {
  if (const auto* order = pin.as<rail::OrderPin>()) return {order->first, order->second};
  if (const auto* meet = pin.as<rail::MeetPin>()) return {meet->one, meet->other};
  if (const auto* track = pin.as<rail::TrackPin>()) return {track->visit};
  return {};
}

std::vector<Visit> WaypointsOf(const rail::Event& event) {
  if (const auto* hold = event.as<rail::Hold>()) return {hold->visit};
  if (const auto* cut = event.as<rail::Cancellation>(); cut && cut->movements > 0)
    return {{cut->train, cut->movements - 1}};
  return VisitsOf(event);
}

std::vector<Demand> ListDemands(const Evidence& evidence, const Past& past) {
  return Lister(evidence, past).Run();
}

}  // namespace meetpass::day
