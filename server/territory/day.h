#pragma once

#include <memory>
#include <optional>

#include "server/storage/store.h"
#include "server/territory/event_log.h"
#include "server/territory/publication.h"
#include "server/territory/solve_loop.h"
#include "server/territory/solver.h"

// The two ways into a day: from a timetable, and from the store.
namespace meetpass::server {

// A day's first schedule, with the solver that found it.
struct Opening {
  Draft draft;
  std::unique_ptr<Solver> solver;
};

// Solves for a fraction of a second at most; if that is not enough, the draft is still `solving`.
// Nothing is stored, so a timetable that the solver fails on changes nothing.
Opening OpenDay(const std::shared_ptr<const LoadedTimetable>& loaded,
                const VersionedSettings& settings, const std::optional<DayClock>& clock,
                const SolverFactory& make_solver);

// A day as the store holds it.
struct RecordedDay {
  std::shared_ptr<const Publication> latest;
  EventLog log;
  VersionedSettings settings;
};

// Throws StorageError if the records do not make sense.
RecordedDay RecoverDay(const StoredTerritory& stored);

StoredSettings ToRecord(const VersionedSettings& settings);

}  // namespace meetpass::server
