// Copies of a Situation that are only read: on other routes, or with only some of its trains.

#include <algorithm>
#include <cassert>
#include <functional>
#include <unordered_map>
#include <utility>
#include <variant>

#include "solver/rail/reports.h"
#include "solver/rail/situation.h"

namespace meetpass::rail {
namespace {

constexpr int kLeftOut = -1;

// Gives the trains and the segment that an event names other numbers.
void Readdress(Event& event, const auto& train_for, const auto& segment_for) {
  static_assert(kEventKinds == 11, "Renumber the new kind's indices, here and in routes.cc.");
  const auto visits = [&](auto&... all) { ((all.train = train_for(all.train)), ...); };
  std::visit(
      [&](auto& kind) {
        if constexpr (requires { kind.visit; }) visits(kind.visit);
        if constexpr (requires { kind.first; }) visits(kind.first, kind.second);
        if constexpr (requires { kind.one; }) visits(kind.one, kind.other);
        if constexpr (requires { TrainIndex{kind.train}; }) visits(kind);
        if constexpr (requires { kind.segment; }) kind.segment = segment_for(kind.segment);
      },
      event.kind);
}

// A timetable with only some trains, and the new numbers of its trains and segments.
struct Excerpt {
  Excerpt(const Timetable& whole, std::span<const TrainIndex> kept)
      : trains(whole.trains.size(), kLeftOut), segments(whole.segments.size(), kLeftOut) {
    timetable = {.safety = whole.safety,
                 .reporting = whole.reporting,
                 .reordering_threshold = whole.reordering_threshold};
    timetable.trains.reserve(kept.size());
    for (const TrainIndex train : kept) {
      trains[train] = static_cast<TrainIndex>(timetable.trains.size());
      timetable.trains.push_back(whole.trains[train]);
    }
    ForEachMovement([&](const Movement& movement) { Keep(whole, movement.segment); });
    std::ranges::sort(origins);
    for (const SegmentIndex segment : origins) {
      segments[segment] = static_cast<SegmentIndex>(timetable.segments.size());
      timetable.segments.push_back(whole.segments[segment]);
    }
    ForEachMovement([&](Movement& movement) { movement.segment = segments[movement.segment]; });
    for (Junction junction : whole.junctions) {
      if (segments[junction.tracks.front().segment] == kLeftOut) continue;
      for (auto& [segment, track] : junction.tracks) {
        segment = segments[segment];
        timetable.segments[segment].tracks[track].junction =
            static_cast<JunctionIndex>(timetable.junctions.size());
      }
      timetable.junctions.push_back(std::move(junction));
    }
    const auto renumber = [&](TrainIndex& from, TrainIndex& to) {
      from = trains[from];
      to = trains[to];
      return from != kLeftOut && to != kLeftOut;
    };
    for (Turnaround link : whole.turnarounds) {
      if (renumber(link.from, link.to)) timetable.turnarounds.push_back(link);
    }
    for (PassengerConnection link : whole.connections) {
      if (renumber(link.from.train, link.to.train)) timetable.connections.push_back(link);
    }
  }

  void ForEachMovement(const auto& visit) {
    for (Train& train : timetable.trains) {
      std::ranges::for_each(train.movements, visit);
      for (Diversion& diversion : train.diversions) {
        std::ranges::for_each(diversion.bypassed, visit);
        std::ranges::for_each(diversion.legs, visit);
      }
    }
  }

  // With the segments that junctions join to it.
  void Keep(const Timetable& whole, SegmentIndex segment) {
    if (std::exchange(segments[segment], 0) != kLeftOut) return;
    origins.push_back(segment);
    for (const Track& track : whole.segments[segment].tracks) {
      if (track.junction == kNoJunction) continue;
      for (const Place place : whole.junctions[track.junction].tracks) Keep(whole, place.segment);
    }
  }

  Timetable timetable;
  std::vector<TrainIndex> trains;      // By the whole timetable's numbers.
  std::vector<SegmentIndex> segments;  // Likewise.
  std::vector<SegmentIndex> origins;   // Those numbers, by the new.
};

}  // namespace

Situation Situation::Blank() const {
  Situation other;
  if (!times_.empty()) other.times_ = {*times_.rbegin()};
  if (!disturbed_ends_.empty()) other.disturbed_ends_ = {*disturbed_ends_.begin()};
  other.first_answer_ = first_answer_;
  other.first_onset_ = first_onset_;
  other.wall_ = wall_;
  other.is_reported_ = is_reported_;
  other.mean_movements_ = mean_movements_;
  return other;
}

Situation Situation::On(std::shared_ptr<const Timetable> routed,
                        std::span<const TrainIndex> copied) const {
  Situation other = Blank();
  other.timetable_ = std::move(routed);
  other.latest_ = latest_;
  other.news_ = news_;
  other.conditions_ = conditions_;
  other.disturbed_ends_ = disturbed_ends_;
  other.coverage_ = coverage_;
  const auto keep = [&](Event event) {
    return other.latest_.emplace_back(std::make_shared<const Event>(std::move(event))).get();
  };
  const Timetable& timetable = *other.timetable_;
  const auto is_rerouted = [&](TrainIndex train) {
    return timetable.trains[train].route != timetable_->trains[train].route;
  };

  std::unordered_map<const Event*, const Event*> pins;
  for (const Event*& event : other.conditions_) {
    if (std::ranges::none_of(TrainsOf(*event), is_rerouted)) continue;
    const Event*& renumbered = pins[event];
    event = renumbered = keep(Renumber(*timetable_, *event, timetable));
  }
  for (TrainIndex train = 0; train < std::ssize(news_); ++train) {
    if (!is_rerouted(train) && pins.empty()) continue;
    for (const Event*& event : other.news_[train].events) {
      if (const auto pin = pins.find(event); pin != pins.end()) {
        event = pin->second;
      } else if (is_rerouted(train)) {
        event = keep(Renumber(*timetable_, *event, timetable));
      }
    }
    if (!is_rerouted(train)) continue;
    for (auto& [event, contradicts] : other.news_[train].set_aside) {
      event = keep(Renumber(*timetable_, *event, timetable));
      if (contradicts != nullptr)
        contradicts = keep(Renumber(*timetable_, *contradicts, timetable));
    }
    other.Digest(train);
  }

  for (const TrainIndex train : copied) {
    const auto copy = static_cast<TrainIndex>(other.news_.size());
    TrainNews& news = other.news_.emplace_back();
    for (const Event* event : other.news_[train].events) {
      if (event->is_pin()) continue;
      Event own = Renumber(timetable.trains[train], *event, timetable.trains[copy].route);
      Readdress(
          own, [copy](TrainIndex) { return copy; }, std::identity());
      news.events.push_back(keep(std::move(own)));
    }
    other.Digest(copy);
  }
  return other;
}

Situation Situation::Only(std::span<const TrainIndex> trains) const {
  assert(std::ranges::is_sorted(trains));
  Excerpt excerpt(*timetable_, trains);
  Situation other = Blank();
  std::unordered_map<const Event*, const Event*> copies;
  const auto replace = [&](const Event*& event) {
    if (event == nullptr) return;
    const Event*& copy = copies[event];
    if (copy == nullptr) {
      assert(std::ranges::all_of(
          TrainsOf(*event), [&](TrainIndex train) { return excerpt.trains[train] != kLeftOut; }));
      auto own = std::make_shared<Event>(*event);
      Readdress(
          *own, [&](TrainIndex train) { return excerpt.trains[train]; },
          [&](SegmentIndex segment) { return excerpt.segments[segment]; });
      copy = other.latest_.emplace_back(std::move(own)).get();
    }
    event = copy;
  };
  other.news_.reserve(trains.size());
  for (const TrainIndex train : trains) {
    TrainNews& news = other.news_.emplace_back(news_[train]);
    news.logged.clear();
    std::ranges::for_each(news.events, replace);
    std::ranges::for_each(news.reports, replace, &TrainNews::Report::event);
    std::ranges::for_each(news.set_aside, replace, &TrainNews::SetAside::event);
    std::ranges::for_each(news.set_aside, replace, &TrainNews::SetAside::contradicts);
    if (news.first_disturbed_end) other.disturbed_ends_.insert(*news.first_disturbed_end);
  }
  for (const Event* event : conditions_) {
    const std::optional<SegmentIndex> segment = SegmentOf(*event);
    if (segment ? excerpt.segments[*segment] != kLeftOut : copies.contains(event))
      replace(other.conditions_.emplace_back(event));
  }
  for (size_t i = 0; i < excerpt.origins.size() && !coverage_.empty(); ++i) {
    std::copy_n(coverage_.begin() + ReportingPoint{excerpt.origins[i]}.index(),
                ReportingPoint::kPerSegment, std::back_inserter(other.coverage_));
  }
  other.timetable_ = std::make_shared<const Timetable>(std::move(excerpt.timetable));
  return other;
}

}  // namespace meetpass::rail
