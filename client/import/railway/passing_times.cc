#include "client/import/railway/passing_times.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

namespace meetpass::importing {
namespace {

using rail::Seconds;

using Order = TimeWindows::Order;

// A stretch of segments that two trains both run, at about the same time.
struct Encounter {
  Visit a;  // Where that train enters the stretch.
  Visit b;  // In the same segment.
  int length = 0;
  bool opposed = false;

  std::pair<Visit, Visit> At(int place) const {
    return {{a.trip, a.step + place}, {b.trip, b.step + (opposed ? -place : place)}};
  }
  bool Covers(Visit one, Visit other) const {
    const int place = one.step - a.step;
    return place >= 0 && place < length && At(place) == std::pair(one, other);
  }
  auto operator<=>(const Encounter&) const = default;
};

// With the most that the two trains' times can shift in any of its blocks.
struct RankedEncounter {
  Seconds freedom = 0;
  Encounter encounter;

  auto operator<=>(const RankedEncounter&) const = default;
};

// What it takes for two trains to change their order somewhere, from the least.
enum class Price : std::uint8_t { kNothing, kLoop, kOpenLine, kConflictInStation, kConflict };

// One train is first before the place, and the other after it.
struct Turn {
  Price price = Price::kNothing;
  bool cramped = false;  // A safety time cannot be kept.
  Seconds shift = 0;     // How far it takes the trains from running evenly.
  int place = 0;         // Beyond either end if the order does not change.
  bool a_begins = true;

  auto operator<=>(const Turn&) const = default;
};

class Timing {
 public:
  Timing(const Railway& railway, Courses& courses)
      : railway_(railway), courses_(courses), widened_(courses.segments()) {
    for (const Course& course : courses.of_trips) AddCourse(course);
  }

  Meets Run() {
    for (const RankedEncounter& ranked : Encounters()) Settle(ranked.encounter);
    // Safety times come last, so that they never cost a loop or a block.
    for (const Order wish : wishes_) windows_.Require({{wish.first, wish.second, 0}});
    for (const Order wish : wishes_) {
      if (windows_.Require({wish})) continue;
      for (const Seconds gap : kSafetySteps) {
        if (gap < wish.gap && windows_.Require({{wish.first, wish.second, gap}})) break;
      }
    }
    FixTimes();
    return meets_;
  }

 private:
  TimeWindows::Id Entry(Visit visit) const { return first_moves_[visit.trip] + visit.step; }
  TimeWindows::Id Exit(Visit visit) const { return Entry(visit) + 1; }

  void AddCourse(const Course& course) {
    first_moves_.push_back(static_cast<TimeWindows::Id>(even_times_.size()));
    std::vector<Seconds> latest(course.moves.size());
    for (auto move = std::ssize(latest) - 1; move >= 0; --move) {
      latest[move] = course.moves[move].published ? course.moves[move].time
                                                  : latest[move + 1] - course.steps[move].least;
    }
    Seconds earliest = 0;
    std::vector<Order> orders;
    for (size_t move = 0; move < latest.size(); ++move) {
      earliest = course.moves[move].published ? course.moves[move].time
                                              : earliest + course.steps[move - 1].least;
      const TimeWindows::Id id = windows_.Add(earliest, latest[move]);
      even_times_.push_back(course.moves[move].time);
      if (move > 0) orders.push_back({id - 1, id, course.steps[move - 1].least});
    }
    windows_.Require(orders);
  }

  // The whole stretch around its first place.
  Encounter Extend(Encounter encounter) const {
    const auto exists = [&](Visit visit) {
      return visit.step >= 0 && visit.step < std::ssize(courses_.of_trips[visit.trip].steps);
    };
    const auto shared = [&](int place) {
      const auto [one, other] = encounter.At(place);
      return exists(one) && exists(other) &&
             courses_.StepOf(one).segment == courses_.StepOf(other).segment;
    };
    while (shared(-1)) std::tie(encounter.a, encounter.b) = encounter.At(-1);
    while (shared(encounter.length)) ++encounter.length;
    return encounter;
  }

  // That of two visits to one block, among those of the two trains. It is added if it is new.
  RankedEncounter& EncounterOf(Visit a, Visit b, std::vector<RankedEncounter>& known) const {
    if (b < a) std::swap(a, b);
    const bool opposed = courses_.StepOf(a).down != courses_.StepOf(b).down;
    for (RankedEncounter& one : known) {
      if (one.encounter.opposed == opposed && one.encounter.Covers(a, b)) return one;
    }
    known.push_back({.encounter = Extend({a, b, 0, opposed})});
    return known.back();
  }

  // Those with the least freedom first, since they say most surely where the loops are.
  std::vector<RankedEncounter> Encounters() const {
    std::vector<std::vector<Visit>> by_block(courses_.segments());
    for (TripIndex trip = 0; trip < std::ssize(courses_.of_trips); ++trip) {
      for (Visit visit = {trip, 0}; visit.step < std::ssize(courses_.of_trips[trip].steps);
           ++visit.step) {
        const Step& step = courses_.StepOf(visit);
        if (!step.at_station()) by_block[step.segment].push_back(visit);
      }
    }
    // With the segment on either side.
    const auto from = [&](Visit visit) { return windows_.earliest(Entry(visit) - 1); };
    const auto freedom = [&](Visit visit) {
      return windows_.latest(Exit(visit)) - windows_.earliest(Exit(visit)) +
             windows_.latest(Entry(visit)) - windows_.earliest(Entry(visit));
    };
    absl::flat_hash_map<std::pair<TripIndex, TripIndex>, std::vector<RankedEncounter>> by_trips;
    for (std::vector<Visit>& visits : by_block) {
      std::ranges::stable_sort(visits, {}, from);
      for (auto a = visits.begin(); a != visits.end(); ++a) {
        const Capacity& capacity = CapacityFor(railway_, courses_.StepOf(*a));
        const Seconds until = windows_.latest(Exit(*a) + 1) +
                              std::max(capacity.meeting.value, capacity.following.value);
        for (auto b = a + 1; b != visits.end() && b - a <= kMostNeighbours && from(*b) <= until;
             ++b) {
          if (a->trip == b->trip) continue;
          const std::pair<TripIndex, TripIndex> trips = std::minmax(a->trip, b->trip);
          Seconds& known = EncounterOf(*a, *b, by_trips[trips]).freedom;
          known = std::max(known, freedom(*a) + freedom(*b));
        }
      }
    }
    std::vector<RankedEncounter> encounters;
    for (const auto& [trips, own] : by_trips) {
      encounters.insert(encounters.end(), own.begin(), own.end());
    }
    std::ranges::sort(encounters);
    return encounters;
  }

  Price PriceOfTurning(const Encounter& encounter, int place) const {
    if (place < 0 || place == encounter.length) return Price::kNothing;
    const Step& step = courses_.StepOf(encounter.At(place).first);
    const Figure tracks = CapacityFor(railway_, step).tracks;
    const bool one_way = !step.at_station() && !encounter.opposed;
    if (tracks.value > (one_way ? 2 : 1) || (widened_[step.segment] && !one_way)) {
      return Price::kNothing;
    }
    if (step.at_station()) return tracks.given ? Price::kConflictInStation : Price::kLoop;
    return tracks.given ? Price::kConflict : Price::kOpenLine;
  }

  // What one train going first on a shared track takes.
  struct Precedence {
    std::vector<Order> musts;
    Order wish;
  };

  Precedence PrecedenceAt(const Encounter& encounter, int place, bool a_first) const {
    auto [first, second] = encounter.At(place);
    if (!a_first) std::swap(first, second);
    const Capacity& capacity = CapacityFor(railway_, courses_.StepOf(first));
    const Order clear = {Exit(first), Entry(second), 0};
    if (encounter.opposed) return {{clear}, {clear.first, clear.second, capacity.meeting.value}};
    // More blocks or another track let one follow more closely.
    return {{{Entry(first), Entry(second), 0}, {Exit(first), Exit(second), 0}},
            {clear.first, clear.second, capacity.following.value}};
  }

  // For each place from before the first, what it takes that one train is first up to there. It
  // ends where that is impossible. `backwards` counts from the other end.
  std::vector<Turn> Burdens(const Encounter& encounter, bool a_first, bool backwards) const {
    std::vector<Turn> burdens(2);
    for (int i = 0; i < encounter.length; ++i) {
      const int place = backwards ? encounter.length - 1 - i : i;
      Turn burden = burdens.back();
      if (PriceOfTurning(encounter, place) != Price::kNothing) {
        const auto [musts, wish] = PrecedenceAt(encounter, place, a_first);
        if (!std::ranges::all_of(musts, [&](Order must) { return windows_.Allows(must); })) break;
        burden.cramped |= !windows_.Allows(wish);
        burden.shift =
            std::max(burden.shift, even_times_[wish.first] + wish.gap - even_times_[wish.second]);
      }
      burdens.push_back(burden);
    }
    return burdens;
  }

  std::vector<Turn> Turns(const Encounter& encounter) const {
    std::vector<Turn> turns;
    for (const bool a_begins : {true, false}) {
      if (encounter.opposed && !a_begins) break;
      const std::vector<Turn> before = Burdens(encounter, a_begins, false);
      const std::vector<Turn> after = Burdens(encounter, !a_begins, true);
      for (int place = -1; place + 1 < std::ssize(before); ++place) {
        if (encounter.length - place >= std::ssize(after)) continue;
        const Turn& one = before[place + 1];
        const Turn& other = after[encounter.length - place];
        turns.push_back({PriceOfTurning(encounter, place), one.cramped || other.cramped,
                         std::max(one.shift, other.shift), place, a_begins});
      }
    }
    std::ranges::sort(turns);
    return turns;
  }

  void Settle(const Encounter& encounter) {
    for (const Turn& turn : Turns(encounter)) {
      std::vector<Order> musts;
      std::vector<Order> wishes;
      for (int place = 0; place < encounter.length; ++place) {
        if (place == turn.place || PriceOfTurning(encounter, place) == Price::kNothing) continue;
        const Precedence precedence =
            PrecedenceAt(encounter, place, (place < turn.place) == turn.a_begins);
        musts.insert(musts.end(), precedence.musts.begin(), precedence.musts.end());
        wishes.push_back(precedence.wish);
      }
      if (!windows_.Require(musts)) continue;
      wishes_.insert(wishes_.end(), wishes.begin(), wishes.end());
      return RecordMeets(encounter, turn);
    }
  }

  // Where opposing trains have a choice of loops, they may meet at any.
  void RecordMeets(const Encounter& encounter, const Turn& turn) {
    for (int place = 0; place < encounter.length; ++place) {
      const auto [a, b] = encounter.At(place);
      const Step& step = courses_.StepOf(a);
      if (!step.at_station()) continue;
      if (place == turn.place && turn.price == Price::kLoop) widened_[step.segment] = true;
      const bool may = encounter.opposed && PriceOfTurning(encounter, place) == Price::kNothing &&
                       windows_.Allows({Entry(a), Exit(b)}) && windows_.Allows({Entry(b), Exit(a)});
      if (may || place == turn.place) meets_.emplace(a, b);
    }
  }

  // In order of time, so that the train that comes first does the waiting.
  void FixTimes() {
    std::vector<std::pair<Seconds, Visit>> open;
    for (TripIndex trip = 0; trip < std::ssize(courses_.of_trips); ++trip) {
      const std::vector<Move>& moves = courses_.of_trips[trip].moves;
      for (int move = 0; move < std::ssize(moves); ++move) {
        if (!moves[move].published) open.emplace_back(moves[move].time, Visit{trip, move});
      }
    }
    std::ranges::sort(open);
    for (const auto& [time, visit] : open) {
      Course& course = courses_.of_trips[visit.trip];
      course.moves[visit.step].time = windows_.Fix(Entry(visit), course.EvenTime(visit.step));
    }
  }

  // Bounds the work on a source in which very many trains run at once.
  static constexpr int kMostNeighbours = 16;

  const Railway& railway_;
  Courses& courses_;
  TimeWindows windows_;
  std::vector<TimeWindows::Id> first_moves_;  // By trip.
  std::vector<Seconds> even_times_;           // By id.
  std::vector<bool> widened_;                 // By segment: a meet already calls for a loop.
  std::vector<Order> wishes_;
  Meets meets_;
};

}  // namespace

TimeWindows::Id TimeWindows::Add(rail::Seconds earliest, rail::Seconds latest) {
  windows_.push_back({earliest, latest});
  orders_.emplace_back();
  return static_cast<Id>(windows_.size()) - 1;
}

bool TimeWindows::Narrow(Id id, Window window) {
  Window& now = windows_[id];
  if (window.earliest <= now.earliest && window.latest >= now.latest) return true;
  changes_.emplace_back(id, now);
  now = {std::max(now.earliest, window.earliest), std::min(now.latest, window.latest)};
  return now.earliest <= now.latest;
}

bool TimeWindows::Enforce(Order order) {
  return Narrow(order.second, {earliest(order.first) + order.gap, latest(order.second)}) &&
         Narrow(order.first, {earliest(order.first), latest(order.second) - order.gap});
}

// The changes serve as the queue. A cycle of positive length ends by emptying a window.
bool TimeWindows::Propagate() {
  for (size_t next = 0; next < changes_.size(); ++next) {
    for (const Order order : orders_[changes_[next].first]) {
      if (!Enforce(order)) return false;
    }
  }
  return true;
}

bool TimeWindows::Require(const std::vector<Order>& orders) {
  changes_.clear();
  std::vector<Id> linked;
  const auto add = [&](Order order) {
    if (latest(order.first) + order.gap <= earliest(order.second)) return true;
    for (const Id id : {order.first, order.second}) {
      orders_[id].push_back(order);
      linked.push_back(id);
    }
    return Enforce(order);
  };
  if (std::ranges::all_of(orders, add) && Propagate()) return true;
  for (const Id id : linked) orders_[id].pop_back();
  for (; !changes_.empty(); changes_.pop_back()) {
    windows_[changes_.back().first] = changes_.back().second;
  }
  return false;
}

rail::Seconds TimeWindows::Fix(Id id, rail::Seconds wanted) {
  const rail::Seconds time = std::clamp(wanted, earliest(id), latest(id));
  changes_.clear();
  Narrow(id, {time, time});
  Propagate();
  return time;
}

Meets ChoosePassingTimes(const Railway& railway, Courses& courses) {
  return Timing(railway, courses).Run();
}

}  // namespace meetpass::importing
