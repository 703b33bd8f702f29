#include "solver/day/traffic.h"

namespace meetpass::day {

void Traffic::Follow(const rail::Schedule& schedule) {
  if (timetable_ != schedule.timetable) {
    timetable_ = schedule.timetable;
    trains_.assign(schedule.trains.size(), nullptr);
    spans_.resize(trains_.size());
    Index();
  }
  most_ = {};
  deviating_.clear();
  stranded_.clear();
  for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) {
    if (trains_[train] != schedule.trains[train]) {
      trains_[train] = schedule.trains[train];
      spans_[train] = SpanOf(train);
    }
    most_.before = std::max(most_.before, spans_[train].before);
    most_.after = std::max(most_.after, spans_[train].after);
    if (spans_[train].deviates) deviating_.push_back(train);
    if (spans_[train].stranded) stranded_.push_back(train);
  }
}

void Traffic::Index() {
  std::vector<int> counts(timetable_->segments.size());
  for (const rail::Train& train : timetable_->trains) {
    for (const rail::Movement& movement : train.movements) ++counts[movement.segment];
  }
  segments_.assign(counts.size(), {});
  for (size_t segment = 0; segment < counts.size(); ++segment)
    segments_[segment].reserve(counts[segment]);
  for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) {
    const auto& movements = timetable_->trains[train].movements;
    for (int i = 0; i < std::ssize(movements); ++i) {
      segments_[movements[i].segment].push_back({movements[i].start, {train, i}});
    }
  }
  for (std::vector<Entry>& entries : segments_) std::ranges::sort(entries, {}, &Entry::start);
}

Traffic::Span Traffic::SpanOf(rail::TrainIndex train) const {
  Span span{
      .deviates = timetable_->trains[train].extra || run(train).route != rail::kTimetabledRoute,
      .stranded = run(train).stranded};
  for (rail::Visit visit = {train, 0}; Runs(visit); ++visit.movement) {
    const rail::Movement& movement = timetable_->trains[train].movements[visit.movement];
    span.before = std::max(span.before, movement.start - Start(visit));
    span.after = std::max(span.after, End(visit) - movement.start);
    span.deviates |= Start(visit) != movement.start || End(visit) != movement.end ||
                     (movement.track != rail::kAnyTrack && Track(visit) != movement.track);
  }
  return span;
}

}  // namespace meetpass::day
