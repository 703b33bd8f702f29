#include "solver/checker/facts.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace meetpass::checker {
namespace {

using rail::Event;
using rail::Seconds;
using rail::TrainIndex;

bool IsPin(const Event& event) {
  return event.as<rail::OrderPin>() || event.as<rail::MeetPin>() || event.as<rail::TrackPin>();
}

bool BearsOnThePast(const Event& event) { return !IsPin(event) && !event.as<rail::Withdrawal>(); }

// Of a closure or a speed restriction.
Seconds EndOf(const Event& event) {
  const auto* closure = event.as<rail::Closure>();
  return closure != nullptr ? closure->until : event.as<rail::SpeedRestriction>()->until;
}

}  // namespace

Facts::Facts(std::shared_ptr<const rail::Timetable> timetable)
    : timetable_(std::move(timetable)),
      files_(timetable_->trains.size()),
      restrictions_(timetable_->segments.size()),
      plain_(timetable_->turnarounds.empty() && timetable_->connections.empty()) {}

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
  plain_ = plain_ && event.as<rail::Disturbance>() && event.replaces.empty();
  SetClock();
}

void Facts::Advance(Seconds wall) {
  wall_ = std::max(wall_.value_or(0), wall);
  plain_ = false;
  SetClock();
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
  return std::max(entry.lost > 0 ? as_timetabled + entry.lost : as_timetabled - timetabled.slack,
                  entry.until);
}

Seconds Facts::Lost(TrainIndex train, rail::MovementIndex movement) const {
  return files_[train].entries.empty() ? 0 : files_[train].entries[movement].lost;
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
  if (IsPin(event)) pins_.push_back(&event);
  if (const auto train = SubjectOf(event)) {
    files_[*train].events.push_back(&event);
    extra != nullptr ? Reread(*train) : Note(*train, event);
    news_.trains.insert(*train);
  }
  news_.sweeping |= extra != nullptr || event.as<rail::SpeedRestriction>();
  news_.rewrites_past |= BearsOnThePast(event);
}

void Facts::Retract(const Event& event) {
  if (event.time) times_.erase(times_.find(*event.time));
  if (ByEnd* index = IndexOf(event)) {
    std::erase_if(*index, [&](const auto& item) { return item.second == &event; });
  }
  if (IsPin(event)) std::erase(pins_, &event);
  if (const auto train = SubjectOf(event)) {
    std::erase(files_[*train].events, &event);
    Reread(*train);
    news_.trains.insert(*train);
  }
  news_.rewrites_past |= BearsOnThePast(event);
}

void Facts::Reread(TrainIndex train) {
  File& file = files_[train];
  if (file.first_disturbed_end) {
    disturbed_ends_.erase(disturbed_ends_.find(*file.first_disturbed_end));
  }
  file = {.events = std::move(file.events)};
  for (const Event* event : file.events) Note(train, *event);
}

void Facts::Note(TrainIndex train, const Event& event) {
  const auto& movements = timetable_->trains[train].movements;
  File& file = files_[train];
  file.entries.resize(movements.size() + 1);
  if (const auto* disturbance = event.as<rail::Disturbance>()) {
    Entry& entry = file.entries[disturbance->movement];
    entry.lost += disturbance->duration;
    entry.until = std::max(entry.until, disturbance->until);
    const Seconds end = movements[disturbance->movement].end;
    if (file.first_disturbed_end) {
      if (*file.first_disturbed_end <= end) return;
      disturbed_ends_.erase(disturbed_ends_.find(*file.first_disturbed_end));
    }
    file.first_disturbed_end = end;
    disturbed_ends_.insert(end);
  } else if (const auto* hold = event.as<rail::Hold>()) {
    Entry& entry = file.entries[hold->visit.movement];
    entry.until = std::max(entry.until, hold->until);
  } else if (const auto* cancellation = event.as<rail::Cancellation>()) {
    if (!file.cut_to || cancellation->movements < file.cut_to) {
      file.cut_to = cancellation->movements;
    }
  } else if (const auto* position = event.as<rail::Position>()) {
    const rail::MovementIndex i = position->visit.movement;
    (position->left ? file.entries[i + 1].left_previous : file.entries[i].entered) = event.time;
    if (position->track != rail::kAnyTrack) file.entries[i].track = position->track;
    file.moves_known = std::max(file.moves_known, i + (position->left ? 2 : 1));
    file.movements_reported = std::max(file.movements_reported, i + 1);
  }
}

void Facts::SetClock() {
  now_ = wall_;
  if (!times_.empty() && *times_.rbegin() > now_) now_ = *times_.rbegin();
  if (!now_ && !disturbed_ends_.empty()) now_ = *disturbed_ends_.begin();
}

}  // namespace meetpass::checker
