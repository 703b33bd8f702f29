#pragma once

#include <prometheus/client_metric.h>
#include <prometheus/histogram.h>

#include <chrono>
#include <cstdint>
#include <deque>
#include <mutex>

#include "server/territory/publication.h"

namespace meetpass::server {

// Measures one territory's work since the server started. Thread-safe.
class Meter {
 public:
  using Clock = std::chrono::steady_clock;

  struct Reading {
    std::uint64_t events = 0;
    std::uint64_t revisions = 0;
    std::uint64_t solver_failures = 0;
    // Or since the meter was made, if there has been none.
    std::chrono::duration<double> since_last_event{};
    prometheus::ClientMetric solve_seconds;
    prometheus::ClientMetric event_to_publish_seconds;
  };

  Meter();

  // Before any schedule can cover the event.
  void NoteEvent(const Coverage& needs, Clock::time_point arrival);
  void NotePublished(const Draft& draft);
  void NoteSolve(Clock::duration time);
  void NoteSolverFailure();

  Reading Read() const;

 private:
  struct Unpublished {
    Coverage needs;
    Clock::time_point arrival;
  };

  mutable std::mutex mutex_;
  Reading counts_;
  Clock::time_point last_event_ = Clock::now();
  std::deque<Unpublished> unpublished_;
  prometheus::Histogram solve_seconds_;
  prometheus::Histogram event_to_publish_seconds_;
};

}  // namespace meetpass::server
