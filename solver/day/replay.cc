#include "solver/day/replay.h"

#include <algorithm>
#include <utility>

#include "solver/rail/input_error.h"

namespace meetpass::day {
namespace {

using rail::Seconds;

// Past this many checkpoints, every other one of the older half is forgotten.
constexpr size_t kMostCheckpoints = 64;
// A longer replay takes several position reports in each solve.
constexpr size_t kMostSolves = 100;

// News of a closure or a restriction that began longer ago than this is put in its place in the
// day.
constexpr Seconds kLateNews = 30 * rail::kMinute;

static_assert(rail::kEventKinds == 11, "Say whether late news of the new kind calls for a replay.");

std::optional<Seconds> BeginningOf(const rail::Event& event) {
  if (const auto* closure = event.as<rail::Closure>()) return closure->from;
  if (const auto* restriction = event.as<rail::SpeedRestriction>()) return restriction->from;
  return std::nullopt;
}

bool IsSetAside(const rail::Situation& situation, const rail::Event& event) {
  const auto* position = event.as<rail::Position>();
  return position != nullptr && std::ranges::any_of(situation.news(position->visit.train).set_aside,
                                                    [&](const rail::TrainNews::SetAside& report) {
                                                      return report.event->time == event.time &&
                                                             report.event->kind == event.kind;
                                                    });
}

}  // namespace

void Replay::Begin(const rail::Schedule& schedule) {
  checkpoints_ = {{kUntimed, {.trains = schedule.trains, .timetable = schedule.timetable}}};
}

void Replay::Note(const rail::Situation& situation, const rail::Event& event,
                  const Before& before) {
  if (const auto entry = before.replaced ? Find(*before.replaced) : entries_.end();
      entry != entries_.end()) {
    // While a clock runs, an override has been carried out until it is lifted.
    if (!before.replaced->is_override() || !before.clock)
      RewindTo(entry, event.as<rail::Withdrawal>() ? Need::kAlways : Need::kIfBetter);
    entries_.erase(entry);
  }
  if (event.as<rail::Withdrawal>()) return;
  Entry entry = {event, before.clock.value_or(kUntimed)};
  entry.event.replaces.clear();
  if (!event.time) entry.event.time = before.clock;
  if (const auto began = BeginningOf(event);
      began && situation.is_timed() && *began < *situation.now() - kLateNews) {
    entry.event.time = began;
    Rewind(*began, Need::kIfBetter);
  }
  if (const auto* position = event.as<rail::Position>()) {
    for (const rail::TrainNews::SetAside& report :
         situation.news(position->visit.train).set_aside) {
      if (std::ranges::count(before.events, report.event) > 0)
        RewindTo(Find(*report.event), Need::kAlways);
    }
    // The report was slow, and not the train.
    const auto& reporting = situation.timetable()->reporting;
    if (before.overdue && reporting && *event.time < *situation.now() - reporting->latency)
      Rewind(*event.time, Need::kAlways);
  }
  entries_.push_back(std::move(entry));
}

std::vector<Replay::Entry>::iterator Replay::Find(const rail::Event& event) {
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& entry) {
    return entry.event.id == event.id && entry.event.kind == event.kind;
  });
  return found == entries_.rend() ? entries_.end() : std::prev(found.base());
}

// An event that no schedule has taken in has left no mark.
void Replay::RewindTo(std::vector<Entry>::iterator entry, Need need) {
  if (entry != entries_.end() && entry->published)
    Rewind(std::min(entry->received, entry->event.time.value_or(kUntimed)), need);
}

void Replay::Rewind(Seconds time, Need need) {
  from_ = need_ == Need::kNone ? time : std::min(from_, time);
  need_ = std::max(need_, need);
}

void Replay::Remember(const rail::Situation& situation, const rail::Schedule& schedule) {
  need_ = Need::kNone;
  for (auto entry = entries_.rbegin(); entry != entries_.rend() && !entry->published; ++entry)
    entry->published = true;
  if (!situation.is_timed() && !entries_.empty()) return;
  const Seconds clock = situation.is_timed() ? *situation.now() : kUntimed;
  while (!checkpoints_.empty() && checkpoints_.back().clock > clock) checkpoints_.pop_back();
  if (checkpoints_.empty() || checkpoints_.back().clock < clock) checkpoints_.push_back({clock});
  checkpoints_.back().schedule.trains = schedule.trains;
  checkpoints_.back().schedule.timetable = schedule.timetable;
  if (checkpoints_.size() <= kMostCheckpoints) return;
  for (size_t i = kMostCheckpoints / 2 - 1; i > 1; i -= 2)
    checkpoints_.erase(checkpoints_.begin() + static_cast<std::ptrdiff_t>(i));
}

Planner Replay::Run(const rail::Situation& situation, const rail::Settings& settings,
                    const Budget& budget) {
  while (!checkpoints_.empty() && checkpoints_.back().clock >= std::max<Seconds>(from_, 0))
    checkpoints_.pop_back();
  std::vector<const rail::Event*> events;
  for (const Entry& entry : entries_) {
    if (!IsSetAside(situation, entry.event)) events.push_back(&entry.event);
  }
  const auto time_of = [](const rail::Event* event) { return event->time.value_or(kUntimed); };
  std::ranges::stable_sort(events, {}, time_of);

  rail::Situation past(situation.timetable());
  Planner planner;
  auto next = events.begin();
  // Applies the events up to a time. True if one is more than a position report.
  const auto advance = [&](Seconds time) {
    bool weighty = false;
    for (; next != events.end() && time_of(*next) <= time; ++next) {
      weighty |= !(*next)->as<rail::Position>();
      try {
        past.Apply(**next);
        planner.Note(**next, nullptr);
      } catch (const rail::InputError&) {
        // It rests on one that counts only later, and is left to the solve that follows the replay.
        continue;
      }
    }
    return weighty;
  };
  const auto solve = [&] {
    Budget share = budget;
    share.deadline -= (budget.deadline - Budget::Clock::now()) / 2;
    return planner.Solve(past, settings, share, nullptr);
  };
  if (checkpoints_.empty()) {
    Begin(solve());
  } else {
    if (checkpoints_.back().clock != kUntimed) advance(checkpoints_.back().clock);
    planner.Resume(past, checkpoints_.back().schedule);
    planner.Reopen();
  }
  const auto stride = static_cast<size_t>(events.end() - next) / kMostSolves + 1;
  const Seconds end = situation.is_timed() ? *situation.now() : kUntimed;
  for (size_t step = 1; next != events.end() && time_of(*next) < end && budget.left(); ++step) {
    if (advance(time_of(*next)) || step % stride == 0) Remember(past, solve());
  }
  planner.Reopen();
  return planner;
}

}  // namespace meetpass::day
