#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "server/storage/store.h"
#include "server/territory/day_clock.h"
#include "server/territory/event_log.h"
#include "server/territory/publication.h"
#include "server/territory/solver.h"

namespace meetpass::server {

struct VersionedSettings {
  rail::Settings values;
  std::uint64_t version = 0;
};

StoredSettings ToRecord(const VersionedSettings& settings);

// The day that a request means. What it leaves out matches any day.
struct DayMeant {
  std::uint64_t id = 0;
  std::string service_date;

  static DayMeant By(const auto& request) { return {request.day(), request.service_date()}; }
};

// One territory's day at one moment: all that a schedule is made from. Solves, what-ifs and the
// vetting of overrides each work on a copy, which is cheap.
struct Day {
  std::shared_ptr<const Publication> latest;
  Events events;
  VersionedSettings settings;
  std::optional<DayClock> clock;

  DayId id() const { return latest->content().coverage.day; }
  const LoadedTimetable& loaded() const { return *latest->content().loaded; }
  // What a schedule must cover to be up to date.
  Coverage coverage() const { return {id(), events.size(), settings.version}; }
  Standpoint ToStandpoint() const;
  // Throws Refusal if the request means another day.
  void CheckIs(const DayMeant& meant) const;
};

// A new day's first schedule, from a new solver. It solves for a fraction of a second at most; if
// that is not enough, the draft is still `solving`. Nothing is stored, so a timetable that the
// solver fails on changes nothing.
Draft OpenDay(Solver& solver, const std::shared_ptr<const LoadedTimetable>& loaded,
              const VersionedSettings& settings, const std::optional<DayClock>& clock);

// With no clock. Throws StorageError if the records do not make sense.
Day RecoverDay(const StoredTerritory& stored);

}  // namespace meetpass::server
