#include "solver/advice/instructions.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "solver/advice/causes.h"
#include "solver/rail/running.h"
#include "solver/rail/wording.h"

namespace meetpass::advice {
namespace {

using rail::Instruction;
using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Kind = Instruction::Kind;
using Reason = rail::Instruction::Reason;

class Instructor {
 public:
  Instructor(const rail::Situation& situation, const rail::Settings& settings,
             const day::Traffic& traffic)
      : situation_(situation),
        timetable_(*situation.timetable()),
        traffic_(traffic),
        causes_(situation, traffic),
        now_(situation.is_timed() ? *situation.now() : 0),
        buffer_(settings.buffer) {}

  std::vector<Instruction> Run() && {
    for (const TrainIndex train : traffic_.deviating()) {
      const auto& times = traffic_.run(train).times;
      for (int move = situation_.news(train).moves_known; move < std::ssize(times); ++move) {
        if (times[move] < now_) continue;
        Hold(train, move);
        if (traffic_.Runs({train, move})) {
          Divert({train, move});
          ChangeTrack({train, move});
        }
        if (move > 0) Overtakes({train, move - 1});
      }
    }
    std::ranges::sort(instructions_, {}, [](const Instruction& one) {
      return std::tuple(one.time, one.visit, one.kind, one.other);
    });
    return std::move(instructions_);
  }

 private:
  const std::string& Id(Visit visit) const { return timetable_.trains[visit.train].id; }

  void Add(Instruction instruction, const rail::Event* root) {
    if (root != nullptr) instruction.cause_event = root->id;
    instructions_.push_back(std::move(instruction));
  }

  // Where the timetable has both trains at once.
  std::optional<rail::SegmentIndex> TimetabledMeet(TrainIndex one, TrainIndex other) const {
    if (timetable_.trains[one].diversion() || timetable_.trains[other].diversion())
      return std::nullopt;
    const auto& others = timetable_.trains[other].movements;
    auto theirs = others.begin();
    for (const rail::Movement& ours : timetable_.trains[one].movements) {
      while (theirs != others.end() && theirs->end < ours.start) ++theirs;
      for (auto at = theirs; at != others.end() && at->start <= ours.end; ++at) {
        if (at->segment == ours.segment && timetable_.segments[ours.segment].tracks.size() > 1)
          return ours.segment;
      }
    }
    return std::nullopt;
  }

  std::string Describe(const rail::Closure& closure) const {
    if (const rail::Junction* junction = rail::JunctionClosedBy(timetable_, closure))
      return junction->label();
    const rail::Segment& segment = timetable_.segments[closure.segment];
    if (closure.track == rail::kAnyTrack || segment.tracks.size() == 1) return segment.label();
    return fmt::format("track {} of {}", segment.tracks[closure.track].id, segment.label());
  }

  std::string Purpose(const Instruction& hold, const Obstacle& obstacle, Visit next) const {
    const std::string other = hold.other ? Id(*hold.other) : "";
    switch (hold.reason) {
      case Reason::kMeet:
        if (hold.kind == Kind::kStartLate) break;
        return "to meet " + other +
               (hold.timetabled_meet
                    ? fmt::format(" (was {})", At(timetable_.segments[*hold.timetabled_meet]))
                    : "");
      case Reason::kLetPass:
        return fmt::format("to let {} pass", other);
      case Reason::kConnection:
        return "for passengers from " + other;
      case Reason::kTurnaround:
        return "for the rolling stock of " + other;
      case Reason::kClosure:
        return fmt::format("while {} is closed", Describe(*obstacle.event->as<rail::Closure>()));
      case Reason::kRestriction:
        return fmt::format("for the speed restriction {} to end", At(timetable_.SegmentOf(next)));
      case Reason::kOverride:
        return hold.other ? fmt::format("for {}, as pinned", other) : "as the dispatcher ordered";
      case Reason::kJunction:
        return fmt::format("for {} to clear {}", other,
                           timetable_.JunctionAt(traffic_.PlaceOf(next))->label());
      case Reason::kFollow:
      case Reason::kNone:
        break;
    }
    return fmt::format("for {} to clear {}", other,
                       timetable_.SegmentOf(hold.other.value_or(next)).label());
  }

  void Hold(TrainIndex train, int move) {
    const Visit next = {train, move};
    const std::optional<Obstacle> obstacle = causes_.ObstacleTo(train, move);
    if (!obstacle || obstacle->gone + buffer_ < traffic_.Start(next)) return;
    Instruction hold{.kind = move == 0 ? Kind::kStartLate : Kind::kHold,
                     .visit = {train, std::max(move - 1, 0)},
                     .time = traffic_.Start(next),
                     .wait = traffic_.Start(next) - obstacle->ready,
                     .reason = obstacle->reason,
                     .other = obstacle->other};
    if (hold.reason == Reason::kMeet && move > 0) {
      hold.timetabled_meet = TimetabledMeet(train, hold.other->train);
      if (hold.timetabled_meet == timetable_.MovementOf(hold.visit).segment)
        hold.timetabled_meet.reset();
    }
    hold.text = fmt::format("Hold {} {} until {}, {}", Id(next),
                            move == 0 ? "outside " + timetable_.SegmentOf(next).label()
                                      : At(timetable_.SegmentOf(hold.visit)),
                            rail::ShortTime(hold.time), Purpose(hold, *obstacle, next));
    Add(std::move(hold), causes_.RootOf(*obstacle, train, move));
  }

  // "B, C and D".
  std::string List(std::span<const rail::SegmentIndex> segments) const {
    std::string text;
    for (size_t i = 0; i < segments.size(); ++i) {
      if (i > 0) text += i + 1 == segments.size() ? " and " : ", ";
      text += timetable_.segments[segments[i]].label();
    }
    return text;
  }

  std::string Purpose(const rail::Event& reason) const {
    if (const auto* closure = reason.as<rail::Closure>())
      return fmt::format("while {} is closed", Describe(*closure));
    if (const auto* slow = reason.as<rail::SpeedRestriction>())
      return "to avoid the speed restriction " + At(timetable_.segments[slow->segment]);
    if (const auto* delay = reason.as<rail::Disturbance>())
      return "to avoid its delay " + At(timetable_.SegmentOf({delay->train, delay->movement}));
    return "as the dispatcher ordered";
  }

  void Divert(Visit next) {
    const rail::Diversion* diversion = timetable_.trains[next.train].diversion();
    if (diversion == nullptr || diversion->fork != next.movement) return;
    std::vector<rail::SegmentIndex> via;
    for (const rail::Movement& leg : diversion->legs) {
      if (timetable_.segments[leg.segment].kind == rail::SegmentKind::kStation)
        via.push_back(leg.segment);
    }
    if (via.empty()) via.push_back(diversion->legs.front().segment);
    const Visit from = {next.train, next.movement - 1};
    std::string text =
        fmt::format("Divert {} {} at {}, via {} to {}", Id(next), At(timetable_.SegmentOf(from)),
                    rail::ShortTime(traffic_.Start(next)), List(via),
                    timetable_.SegmentOf({next.train, diversion->rejoin()}).label());
    if (const auto missed = rail::MissedStops(timetable_, *diversion); !missed.empty())
      text += ", missing " + List(missed);
    if (const rail::Event* reason = causes_.ReasonToDivert(next.train))
      text += ", " + Purpose(*reason);
    Add({.kind = Kind::kDivert,
         .visit = from,
         .time = traffic_.Start(next),
         .text = std::move(text)},
        causes_.RootOfDiversion(next.train));
  }

  void ChangeTrack(Visit visit) {
    const rail::Movement& movement = timetable_.MovementOf(visit);
    if (movement.track == rail::kAnyTrack || movement.track == traffic_.Track(visit)) return;
    Instruction change{.kind = Kind::kChangeTrack,
                       .visit = visit,
                       .time = traffic_.Start(visit),
                       .track = traffic_.Track(visit)};
    const rail::SafetyTimes safety = timetable_.SafetyIn(movement.segment);
    const Seconds reach = std::max(safety.meeting, safety.following);
    traffic_.ForEachAt(
        {movement.segment, movement.track}, change.time - reach, traffic_.End(visit) + reach,
        [&](Visit other) {
          const Seconds apart = std::max(traffic_.Start(other) - traffic_.End(visit),
                                         change.time - traffic_.End(other));
          if (!change.other && other.train != visit.train &&
              apart < std::max<Seconds>(rail::SafetyTime(timetable_, visit, other), 1)) {
            change.other = other;
          }
        });
    std::string why =
        change.other ? fmt::format(", which {} has", Id(*change.other)) : ", as advised before";
    if (change.other && timetable_.MovementOf(*change.other).segment != movement.segment) {
      why = fmt::format(", while {} has {}", Id(*change.other),
                        timetable_.JunctionAt({movement.segment, movement.track})->label());
    }
    const rail::Event* root = nullptr;
    for (const rail::Event* event : situation_.conditions()) {
      const auto* closure = event->as<rail::Closure>();
      const auto* pin = event->as<rail::TrackPin>();
      if (pin != nullptr && (pin->visit == visit || pin->visit == change.other)) {
        root = event;
        if (pin->visit == visit) why = ", as pinned";
      } else if (closure != nullptr &&
                 rail::Covers(timetable_, *closure, {movement.segment, movement.track}) &&
                 closure->from < traffic_.End(visit) && change.time < closure->until) {
        root = event;
        why = ", which is closed";
      }
    }
    if (root == nullptr && change.other)
      root = causes_.RootOf(change.other->train, change.other->movement + 1);
    if (root == nullptr) root = causes_.RootOf(visit.train, visit.movement + 1);
    const rail::Segment& segment = timetable_.SegmentOf(visit);
    change.text = fmt::format("Put {} on track {} {} at {}, not on track {}{}", Id(visit),
                              segment.tracks[change.track].id, At(segment),
                              rail::ShortTime(change.time), segment.tracks[movement.track].id, why);
    Add(std::move(change), root);
  }

  bool Overtakes(Visit fast, Visit slow) const {
    const rail::Movement& a = timetable_.MovementOf(fast);
    const rail::Movement& b = timetable_.MovementOf(slow);
    const bool timetabled = a.start > b.start && a.end < b.end;
    return !timetabled && traffic_.Start(fast) > traffic_.Start(slow) &&
           traffic_.End(fast) < traffic_.End(slow) && traffic_.End(fast) >= now_ &&
           fast.movement + 1 >= situation_.news(fast.train).moves_known &&
           traffic_.Runs({fast.train, fast.movement + 1}) &&
           traffic_.Runs({slow.train, slow.movement + 1}) && fast.movement > 0 &&
           slow.movement > 0 && rail::SameWay(timetable_, fast, slow);
  }

  // A train that keeps its timetable is not looked at, so its overtakes are found from the other.
  void Overtakes(Visit visit) {
    if (timetable_.SegmentOf(visit).tracks.size() == 1) return;
    traffic_.ForEachIn(
        timetable_.MovementOf(visit).segment, traffic_.Start(visit), traffic_.End(visit),
        [&](Visit other) {
          const auto [fast, slow] = traffic_.Start(visit) > traffic_.Start(other)
                                        ? std::pair(visit, other)
                                        : std::pair(other, visit);
          if ((fast == other && traffic_.Deviates(other.train)) || !Overtakes(fast, slow)) return;
          const rail::Event* root = causes_.RootOf(slow.train, slow.movement + 1);
          Add({.kind = Kind::kOvertake,
               .visit = fast,
               .time = traffic_.Start(fast),
               .other = slow,
               .track = traffic_.Track(fast),
               .text = fmt::format("Let {} overtake {} {} at {}", Id(fast), Id(slow),
                                   At(timetable_.SegmentOf(fast)),
                                   rail::ShortTime(traffic_.Start(fast)))},
              root != nullptr ? root : causes_.RootOf(fast.train, fast.movement));
        });
  }

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const day::Traffic& traffic_;
  Causes causes_;
  Seconds now_;  // A clock that is only inferred passes no advice.
  Seconds buffer_;
  std::vector<Instruction> instructions_;
};

}  // namespace

std::vector<Instruction> Instruct(const rail::Situation& situation, const rail::Settings& settings,
                                  const day::Traffic& traffic) {
  return Instructor(situation, settings, traffic).Run();
}

}  // namespace meetpass::advice
