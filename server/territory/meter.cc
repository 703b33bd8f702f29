#include "server/territory/meter.h"

namespace meetpass::server {
namespace {

prometheus::Histogram::BucketBoundaries Buckets() {
  return {0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30};
}

double Seconds(Meter::Clock::duration time) { return std::chrono::duration<double>(time).count(); }

}  // namespace

Meter::Meter() : solve_seconds_(Buckets()), event_to_publish_seconds_(Buckets()) {}

void Meter::NoteEvent(const Coverage& needs, Clock::time_point arrival) {
  const std::lock_guard lock(mutex_);
  ++counts_.events;
  last_event_ = arrival;
  unpublished_.push_back({needs, arrival});
}

void Meter::NotePublished(const Draft& draft) {
  const std::lock_guard lock(mutex_);
  ++counts_.revisions;
  for (; !unpublished_.empty(); unpublished_.pop_front()) {
    const auto& [needs, arrival] = unpublished_.front();
    if (needs.day != draft.coverage.day) continue;
    if (!draft.coverage.Includes(needs)) break;
    event_to_publish_seconds_.Observe(Seconds(Clock::now() - arrival));
  }
}

void Meter::NoteSolve(Clock::duration time) { solve_seconds_.Observe(Seconds(time)); }

void Meter::NoteSolverFailure() {
  const std::lock_guard lock(mutex_);
  ++counts_.solver_failures;
}

Meter::Reading Meter::Read() const {
  const std::lock_guard lock(mutex_);
  Reading reading = counts_;
  reading.since_last_event = Clock::now() - last_event_;
  reading.solve_seconds = solve_seconds_.Collect();
  reading.event_to_publish_seconds = event_to_publish_seconds_.Collect();
  return reading;
}

}  // namespace meetpass::server
