#include "solver/checker/facts.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "solver/checker/credence.h"

namespace meetpass::checker {
namespace {

using rail::Event;
using rail::Seconds;
using rail::TrainIndex;

static_assert(rail::kEventKinds == 11, "Index the new kind here, and check it in conditions.cc.");

bool IsPin(const Event& event) {
  return event.as<rail::OrderPin>() || event.as<rail::MeetPin>() || event.as<rail::TrackPin>();
}

// Of a closure or a speed restriction.
Seconds EndOf(const Event& event) {
  const auto* closure = event.as<rail::Closure>();
  return closure != nullptr ? closure->until : event.as<rail::SpeedRestriction>()->until;
}

std::optional<Seconds> Earlier(std::optional<Seconds> one, std::optional<Seconds> other) {
  return !one || (other && other < one) ? other : one;
}

std::optional<Seconds> BeginningOf(const Event& event) {
  if (const auto* closure = event.as<rail::Closure>()) return closure->from;
  if (const auto* restriction = event.as<rail::SpeedRestriction>()) return restriction->from;
  return std::nullopt;
}

// Once the clock is past this, the event may count as if it had come on time.
std::optional<Seconds> LateAfter(const Event& event, const rail::Timetable& timetable) {
  if (event.as<rail::Position>() && timetable.reporting)
    return *event.time + timetable.reporting->latency;
  const std::optional<Seconds> began = BeginningOf(event);
  return began ? std::optional(*began + 30 * rail::kMinute) : std::nullopt;
}

// The movement that an event numbers so, on a train's timetabled route or among its legs.
struct Named {
  const rail::Movement* movement = nullptr;
  rail::Route leg_of = 0;
  int index = 0;  // Among the timetabled movements, or those legs.
};

Named Find(const rail::Train& given, int index) {
  const std::vector<rail::Movement>* movements = &given.movements;
  rail::Route route = 0;
  for (; index >= std::ssize(*movements); movements = &given.diversions[route++].legs)
    index -= static_cast<int>(movements->size());
  return {&(*movements)[index], route, index};
}

// Its place on a route, or Facts::kOffRoute.
int PlaceOn(const rail::Train& given, const Named& named, rail::Route route) {
  if (named.leg_of != 0)
    return named.leg_of == route ? given.diversions[route - 1].fork + named.index
                                 : Facts::kOffRoute;
  if (route == 0 || named.index < given.diversions[route - 1].fork) return named.index;
  const rail::Diversion& taken = given.diversions[route - 1];
  const auto beyond = named.index - taken.fork - std::ssize(taken.bypassed);
  return beyond < 0 ? Facts::kOffRoute
                    : static_cast<int>(taken.fork + std::ssize(taken.legs) + beyond);
}

// A train that is to end off its route ends where it next is on it.
int LastMovement(const rail::Train& given, Named named, rail::Route route) {
  if (named.leg_of != 0 && named.leg_of != route) {
    const rail::Diversion& other = given.diversions[named.leg_of - 1];
    named = {.index = other.fork + static_cast<int>(other.bypassed.size())};
  }
  while (PlaceOn(given, named, route) == Facts::kOffRoute) ++named.index;
  return PlaceOn(given, named, route);
}

}  // namespace

Facts::Facts(std::shared_ptr<const rail::Timetable> timetable)
    : given_(std::move(timetable)),
      timetable_(given_),
      files_(timetable_->trains.size()),
      restrictions_(timetable_->segments.size()),
      has_diversions_(std::ranges::any_of(
          given_->trains, [](const rail::Train& train) { return !train.diversions.empty(); })) {}

void Facts::Add(const Event& event) {
  std::size_t slot = standing_.size();
  if (event.replaces.empty()) {
    standing_.push_back(event);
  } else {
    slot = slots_.at(event.replaces);
    Retract(standing_[slot]);
    standing_[slot] = event;
  }
  if (!event.id.empty()) slots_.emplace(event.id, slot);
  Admit(standing_[slot]);
  has_reports_ |= event.as<rail::Position>() != nullptr;
  if (!event.replaces.empty()) first_onset_ = first_override_ = std::nullopt;
  bool disturbed = event.replaces.empty() && !disturbed_ends_.empty();
  for (std::size_t i = event.replaces.empty() ? slot : 0; i < standing_.size(); ++i) {
    disturbed |= standing_[i].as<rail::Disturbance>() != nullptr;
    auto& first = disturbed && standing_[i].is_override() ? first_override_ : first_onset_;
    first = Earlier(first, OnsetOf(standing_[i]));
  }
  SetClock();
  news_.undoes |= !event.replaces.empty();
  news_.late_after = Earlier(news_.late_after, LateAfter(event, *given_));
}

// Rule 7: the earliest moment that an event with no time bears on. Disturbances are kept apart.
std::optional<Seconds> Facts::OnsetOf(const Event& event) const {
  if (event.time) return std::nullopt;
  const auto movement = [&](rail::Visit visit) -> const rail::Movement& {
    const rail::Train& routed = timetable_->trains[visit.train];
    return *Find(routed.extra ? routed : given_->trains[visit.train], visit.movement).movement;
  };
  std::optional<Seconds> onset = BeginningOf(event);
  if (const auto* extra = event.as<rail::ExtraTrain>()) {
    onset = extra->train.movements.front().start;
  } else if (const auto* cut = event.as<rail::Cancellation>()) {
    onset = movement({cut->train, cut->movements > 0 ? cut->movements - 1 : 0}).start;
  } else if (const auto* hold = event.as<rail::Hold>()) {
    onset = movement(hold->visit).end;
  } else if (const auto* track = event.as<rail::TrackPin>()) {
    onset = movement(track->visit).start;
  } else if (const auto* order = event.as<rail::OrderPin>()) {
    onset = std::min(movement(order->first).start, movement(order->second).start);
  } else if (const auto* meet = event.as<rail::MeetPin>()) {
    onset = std::min(movement(meet->one).start, movement(meet->other).start);
  }
  return onset && *onset < 0 ? 0 : onset;
}

void Facts::Advance(Seconds wall) {
  wall_ = std::max(wall_.value_or(0), wall);
  SetClock();
}

void Facts::Follow(std::span<const rail::Route> routes) {
  std::shared_ptr<rail::Timetable> routed;
  for (TrainIndex train = 0; train < std::ssize(routes); ++train) {
    if (timetable_->trains[train].route == routes[train]) continue;
    if (!routed) timetable_ = routed = std::make_shared<rail::Timetable>(*timetable_);
    const rail::Train& given = given_->trains[train];
    rail::Train& own = routed->trains[train] = given;
    own.route = routes[train];
    if (const rail::Diversion* taken = own.diversion()) {
      own.movements.resize(taken->fork);
      std::ranges::copy(taken->legs, std::back_inserter(own.movements));
      std::ranges::copy(std::span(given.movements).subspan(taken->fork + taken->bypassed.size()),
                        std::back_inserter(own.movements));
    }
    Reread(train);
  }
  if (!routed) return;
  routed->connections = given_->connections;
  for (rail::PassengerConnection& connection : routed->connections) {
    connection.from = Locate(connection.from);
    connection.to = Locate(connection.to);
  }
  RereadPins();
  news_.sweeping = true;
}

rail::Visit Facts::Locate(rail::Visit given) const {
  if (timetable_->trains[given.train].diversions.empty()) return given;
  const rail::Train& train = given_->trains[given.train];
  return {given.train,
          PlaceOn(train, Find(train, given.movement), timetable_->trains[given.train].route)};
}

bool Facts::IsReportedOff(TrainIndex train, rail::Route route) const {
  if (timetable_->trains[train].diversions.empty()) return false;
  const rail::Train& given = given_->trains[train];
  return std::ranges::any_of(files_[train].events, [&](const Event* event) {
    const auto* position = event->as<rail::Position>();
    return position != nullptr && std::ranges::count(files_[train].set_aside, event) == 0 &&
           PlaceOn(given, Find(given, position->visit.movement), route) == kOffRoute;
  });
}

void Facts::RereadPins() {
  pins_ = given_pins_;
  if (!has_diversions_) return;
  located_pins_.clear();
  for (const Event*& pin : pins_) {
    Event& located = located_pins_.emplace_back(*pin);
    if (const auto* order = pin->as<rail::OrderPin>()) {
      located.kind = rail::OrderPin{Locate(order->first), Locate(order->second)};
    } else if (const auto* meet = pin->as<rail::MeetPin>()) {
      located.kind = rail::MeetPin{Locate(meet->one), Locate(meet->other)};
    } else if (const auto* track = pin->as<rail::TrackPin>()) {
      located.kind = rail::TrackPin{Locate(track->visit), track->track};
    }
    pin = &located;
  }
}

int Facts::MovementsToRun(TrainIndex train) const {
  const rail::Train& timetabled = timetable_->trains[train];
  const File& file = files_[train];
  if (timetabled.extra && file.events.empty()) return 0;
  const auto all = static_cast<int>(timetabled.movements.size());
  return std::clamp(file.cut_to.value_or(all), file.movements_reported, all);
}

Seconds Facts::SoonestEnd(TrainIndex train, rail::MovementIndex movement, Seconds start) const {
  const rail::Movement& timetabled = timetable_->trains[train].movements[movement];
  const Seconds as_timetabled = start + timetabled.length();
  if (files_[train].entries.empty()) return as_timetabled - timetabled.slack;
  const Entry& entry = files_[train].entries[movement];
  const Seconds soonest = as_timetabled - timetabled.slack;
  return std::max(entry.lost > 0 ? std::max(as_timetabled, soonest) + entry.lost : soonest,
                  entry.until);
}

Seconds Facts::SlowDuration(TrainIndex train, rail::MovementIndex movement,
                            const Event& restriction) const {
  const auto& slow = *restriction.as<rail::SpeedRestriction>();
  return std::max(timetable_->MovementOf({train, movement}).length() + slow.extra, slow.least) +
         (files_[train].entries.empty() ? 0 : files_[train].entries[movement].lost);
}

std::optional<Seconds> Facts::ReportedTime(TrainIndex train, int move) const {
  if (move >= MovesKnown(train)) return std::nullopt;
  const Entry& entry = files_[train].entries[move];
  return entry.entered ? entry.entered : entry.left_previous;
}

rail::TrackIndex Facts::ReportedTrack(TrainIndex train, rail::MovementIndex movement) const {
  return HasReport(train) ? files_[train].entries[movement].track : rail::kAnyTrack;
}

std::optional<TrainIndex> Facts::SubjectOf(const Event& event) const {
  if (const auto* disturbance = event.as<rail::Disturbance>()) return disturbance->train;
  if (const auto* position = event.as<rail::Position>()) return position->visit.train;
  if (const auto* hold = event.as<rail::Hold>()) return hold->visit.train;
  if (const auto* cancellation = event.as<rail::Cancellation>()) return cancellation->train;
  if (const auto* extra = event.as<rail::ExtraTrain>()) return extras_.at(extra->train.id);
  return std::nullopt;
}

Facts::ByEnd* Facts::IndexOf(const Event& event) {
  if (const auto* slow = event.as<rail::SpeedRestriction>()) return &restrictions_[slow->segment];
  return event.as<rail::Closure>() ? &closures_ : nullptr;
}

void Facts::Enlist(const rail::Train& extra) {
  auto timetable = std::make_shared<rail::Timetable>(*timetable_);
  const auto [place, is_new] = extras_.emplace(extra.id, files_.size());
  if (is_new) {
    timetable->trains.emplace_back();
    files_.emplace_back();
  }
  timetable->trains[place->second] = extra;
  timetable_ = std::move(timetable);
}

void Facts::Admit(const Event& event) {
  const auto* extra = event.as<rail::ExtraTrain>();
  if (extra != nullptr) Enlist(extra->train);
  if (event.time) times_.insert(*event.time);
  if (ByEnd* index = IndexOf(event)) index->emplace(EndOf(event), &event);
  if (IsPin(event)) {
    given_pins_.push_back(&event);
    RereadPins();
  }
  if (const auto train = SubjectOf(event)) {
    files_[*train].events.push_back(&event);
    if (given_->reporting && (extra != nullptr || event.as<rail::Position>())) {
      SetAsideIncredible(*train, &event);
    } else {
      extra != nullptr ? Reread(*train) : Note(*train, event);
    }
    news_.trains.insert(*train);
  }
  news_.sweeping |= extra != nullptr || event.as<rail::SpeedRestriction>();
}

void Facts::Retract(const Event& event) {
  if (ByEnd* index = IndexOf(event)) {
    std::erase_if(*index, [&](const auto& item) { return item.second == &event; });
  }
  if (IsPin(event)) {
    std::erase(given_pins_, &event);
    RereadPins();
  }
  if (const auto train = SubjectOf(event)) {
    std::erase(files_[*train].events, &event);
    given_->reporting ? SetAsideIncredible(*train, nullptr) : Reread(*train);
    news_.trains.insert(*train);
  }
  if (event.time) times_.erase(times_.find(*event.time));
}

// Rule 17, after an event of the train has been added or taken away.
void Facts::SetAsideIncredible(TrainIndex train, const Event* added) {
  File& file = files_[train];
  std::vector<const Event*> doubtful = file.set_aside;
  for (const Event* report : doubtful) times_.insert(*report->time);
  doubtful.push_back(added);
  if (added != nullptr && added->as<rail::ExtraTrain>()) doubtful = file.events;
  const rail::Train& routed = timetable_->trains[train];
  file.set_aside = FindIncredibleReports(*given_, routed.extra ? routed : given_->trains[train],
                                         file.events, doubtful);
  for (const Event* report : file.set_aside) {
    times_.erase(times_.find(*report->time));
    news_.undoes |= std::ranges::count(doubtful, report) == 0;
  }
  with_reports_set_aside_.erase(train);
  if (!file.set_aside.empty()) with_reports_set_aside_.insert(train);
  Reread(train);
}

void Facts::Reread(TrainIndex train) {
  File& file = files_[train];
  if (file.first_disturbed_end) {
    disturbed_ends_.erase(disturbed_ends_.find(*file.first_disturbed_end));
  }
  file = {.events = std::move(file.events), .set_aside = std::move(file.set_aside)};
  for (const Event* event : file.events) {
    if (std::ranges::count(file.set_aside, event) == 0) Note(train, *event);
  }
}

void Facts::Note(TrainIndex train, const Event& event) {
  const rail::Train& routed = timetable_->trains[train];
  const rail::Train& given = routed.extra ? routed : given_->trains[train];
  File& file = files_[train];
  file.entries.resize(routed.movements.size() + 1);
  Entry ignored;
  const auto entry_of = [&](rail::MovementIndex movement) -> Entry& {
    const int place = Locate({train, movement}).movement;
    file.hindered |= place != kOffRoute;
    return place == kOffRoute ? ignored : file.entries[place];
  };
  if (const auto* disturbance = event.as<rail::Disturbance>()) {
    Entry& entry = entry_of(disturbance->movement);
    entry.lost += disturbance->duration;
    entry.until = std::max(entry.until, disturbance->until);
    const Seconds end = std::max<Seconds>(Find(given, disturbance->movement).movement->end, 0);
    if (file.first_disturbed_end) {
      if (*file.first_disturbed_end <= end) return;
      disturbed_ends_.erase(disturbed_ends_.find(*file.first_disturbed_end));
    }
    file.first_disturbed_end = end;
    disturbed_ends_.insert(end);
  } else if (const auto* hold = event.as<rail::Hold>()) {
    Entry& entry = entry_of(hold->visit.movement);
    entry.until = std::max(entry.until, hold->until);
  } else if (const auto* cancellation = event.as<rail::Cancellation>()) {
    int left = cancellation->movements;
    if (left > 0) left = LastMovement(given, Find(given, left - 1), routed.route) + 1;
    if (!file.cut_to || left < file.cut_to) file.cut_to = left;
  } else if (const auto* position = event.as<rail::Position>()) {
    const rail::MovementIndex i = Locate(position->visit).movement;
    if (i == kOffRoute) return;
    (position->left ? file.entries[i + 1].left_previous : file.entries[i].entered) = event.time;
    if (position->track != rail::kAnyTrack) file.entries[i].track = position->track;
    file.moves_known = std::max(file.moves_known, i + (position->left ? 2 : 1));
    file.movements_reported = std::max(file.movements_reported, i + 1);
  }
}

void Facts::SetClock() {
  now_ = wall_;
  if (!times_.empty() && *times_.rbegin() > now_) now_ = *times_.rbegin();
  if (now_ || disturbed_ends_.empty()) return;
  now_ = Earlier(*disturbed_ends_.begin(), first_onset_);
  if (first_override_ && *first_override_ + rail::kHour < *disturbed_ends_.begin())
    now_ = Earlier(now_, first_override_);
}

}  // namespace meetpass::checker
