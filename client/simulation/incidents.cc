#include "client/simulation/incidents.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <utility>

#include "client/simulation/fortune.h"

namespace meetpass::simulation {
namespace {

using rail::kMinute;
using rail::Seconds;
using rail::Visit;
using Kind = decltype(rail::Event::kind);

// One incident at a random movement: an event, and perhaps its revision or withdrawal.
class Incident {
 public:
  Incident(const Scenario& scenario, const rail::Timetable& timetable, int number)
      : timetable_(timetable),
        dice_(scenario.seed, Dice::Use::kIncident, {number}),
        number_(number) {}

  // Tries other movements until the kind fits one. Empty if it seems to fit none.
  std::vector<rail::Event> Draw() {
    constexpr int kTries = 20;
    constexpr std::array kKinds = {&Incident::Close,    &Incident::Restrict, &Incident::Cancel,
                                   &Incident::CutShort, &Incident::AddTrain, &Incident::Hold,
                                   &Incident::PinOrder, &Incident::PinMeet,  &Incident::PinTrack};
    const auto kind = kKinds[dice_.Below(kKinds.size())];
    for (int i = 0; i < kTries && events_.empty(); ++i) {
      visit_.train = dice_.Below(std::ssize(timetable_.trains));
      visit_.movement = dice_.Below(std::ssize(train().movements));
      (this->*kind)();
    }
    return std::move(events_);
  }

 private:
  const rail::Train& train() const { return timetable_.trains[visit_.train]; }
  const rail::Movement& movement() const { return timetable_.MovementOf(visit_); }
  const rail::Segment& segment() const { return timetable_.SegmentOf(visit_); }
  bool in_station() const { return segment().kind == rail::SegmentKind::kStation; }
  Seconds Minutes(int least, int most) { return dice_.Between(least * kMinute, most * kMinute); }

  // Some time before `due`, and before a train that is early could get there.
  void Announce(Seconds due, Kind kind) {
    last_call_ = due - kMostEarly - 1;
    if (last_call_ < 0) return;
    events_.push_back({.time = std::max<Seconds>(0, last_call_ - Minutes(2, 30)),
                       .kind = std::move(kind),
                       .id = fmt::format("sim-i{}", number_)});
  }

  // Revises or withdraws what was announced, by `latest`.
  void Amend(Seconds latest, Kind kind) {
    if (events_.empty()) return;
    const std::string first = events_.front().id;
    events_.push_back({.time = dice_.Between(*events_.front().time, latest),
                       .kind = std::move(kind),
                       .id = first + "-amended",
                       .replaces = first});
  }

  template <typename Period>
  void AnnounceAndPerhapsAmend(Period period) {
    Announce(period.from, period);
    const Seconds latest = period.until - 1;
    if (dice_.OneIn(4)) {
      period.until += Minutes(2, 10);
      Amend(latest, period);
    } else if (dice_.OneIn(3)) {
      Amend(latest, rail::Withdrawal{});
    }
  }

  void Override(Seconds due, Kind kind) {
    Announce(due, std::move(kind));
    if (dice_.OneIn(4)) Amend(due + 5 * kMinute, rail::Withdrawal{});
  }

  // Another train's movement in the same segment at about the same time.
  std::optional<Visit> Neighbour(bool must_oppose) {
    constexpr Seconds kNear = 20 * kMinute;
    std::vector<Visit> near;
    for (rail::TrainIndex other = 0; other < std::ssize(timetable_.trains); ++other) {
      const rail::Train& candidate = timetable_.trains[other];
      for (int i = 0; other != visit_.train && i < std::ssize(candidate.movements); ++i) {
        const rail::Movement& there = candidate.movements[i];
        if (there.segment != movement().segment) continue;
        if (must_oppose && candidate.DirectionIn(i) == train().DirectionIn(visit_.movement))
          continue;
        if (std::abs(there.start - movement().start) <= kNear) near.push_back({other, i});
      }
    }
    if (near.empty()) return std::nullopt;
    return near[dice_.Below(std::ssize(near))];
  }

  Seconds FirstStart(Visit other) const {
    return std::min(movement().start, timetable_.MovementOf(other).start);
  }

  void Close() {
    rail::Closure closure{.segment = movement().segment, .from = movement().start};
    if (!dice_.OneIn(4)) closure.track = dice_.Below(std::ssize(segment().tracks));
    closure.until = closure.from + Minutes(5, 25);
    AnnounceAndPerhapsAmend(closure);
  }

  void Restrict() {
    if (in_station()) return;
    rail::SpeedRestriction restriction{.segment = movement().segment, .from = movement().start};
    restriction.until = restriction.from + Minutes(20, 90);
    restriction.extra = Minutes(1, 3);
    AnnounceAndPerhapsAmend(restriction);
  }

  void Cancel() {
    Announce(train().movements.front().start, rail::Cancellation{visit_.train, 0});
    if (dice_.OneIn(3)) Amend(last_call_, rail::Withdrawal{});
  }

  void CutShort() {
    if (!in_station() || visit_.movement + 1 == std::ssize(train().movements)) return;
    Announce(movement().start, rail::Cancellation{visit_.train, visit_.movement + 1});
  }

  // Like a timetabled train, but later.
  void AddTrain() {
    rail::Train extra = train();
    extra.id = fmt::format("sim-x{}", number_);
    extra.extra = true;
    extra.diversions.clear();
    const auto postpone = [&](Seconds by) {
      for (rail::Movement& wished : extra.movements) {
        wished.start += by;
        wished.end += by;
      }
    };
    postpone(Minutes(10, 40));
    Announce(extra.movements.front().start, rail::ExtraTrain{extra});
    if (dice_.OneIn(5)) {
      postpone(Minutes(1, 10));
      Amend(last_call_, rail::ExtraTrain{extra});
    } else if (dice_.OneIn(4)) {
      Amend(last_call_, rail::Withdrawal{});
    }
  }

  void Hold() {
    if (!in_station()) return;
    Override(movement().end, rail::Hold{visit_, movement().end + Minutes(2, 10)});
  }

  void PinOrder() {
    if (in_station()) return;
    if (const auto other = Neighbour(/*must_oppose=*/false)) {
      Override(FirstStart(*other), rail::OrderPin{visit_, *other});
    }
  }

  void PinMeet() {
    if (!in_station() || segment().tracks.size() < 2) return;
    if (const auto other = Neighbour(/*must_oppose=*/true)) {
      Override(FirstStart(*other), rail::MeetPin{visit_, *other});
    }
  }

  void PinTrack() {
    const rail::TrackIndex track = dice_.Below(std::ssize(segment().tracks));
    const bool usable = (movement().allowed >> track & 1) != 0 &&
                        segment().tracks[track].Admits(train().DirectionIn(visit_.movement));
    if (usable && segment().tracks.size() > 1) {
      Override(movement().start, rail::TrackPin{visit_, track});
    }
  }

  const rail::Timetable& timetable_;
  Dice dice_;
  int number_;
  Visit visit_;
  Seconds last_call_ = 0;  // The latest that the announcement could have come.
  std::vector<rail::Event> events_;
};

}  // namespace

std::vector<rail::Event> DrawIncidents(const Scenario& scenario, const rail::Timetable& timetable) {
  const std::int64_t count = (std::ssize(timetable.trains) * scenario.rates.incidents + 50) / 100;
  std::vector<rail::Event> day;
  for (int number = 1; number <= count; ++number) {
    const std::vector<rail::Event> events = Incident(scenario, timetable, number).Draw();
    if (!events.empty() && events.front().time >= scenario.from) {
      day.insert(day.end(), events.begin(), events.end());
    }
  }
  std::ranges::stable_sort(day, {}, &rail::Event::time);
  return day;
}

}  // namespace meetpass::simulation
