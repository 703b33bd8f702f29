#include "server/territory/day.h"

#include <fmt/format.h>

#include <utility>

#include "proto/translation/settings.h"
#include "server/territory/records.h"

namespace meetpass::server {
namespace {

// Long enough to prove a real timetable's first schedule, short enough not to hold up other loads.
constexpr std::chrono::milliseconds kOpeningTime{250};

}  // namespace

Opening OpenDay(const std::shared_ptr<const LoadedTimetable>& loaded,
                const VersionedSettings& settings, const std::optional<DayClock>& clock,
                const SolverFactory& make_solver) {
  std::stop_source stop;
  SolveOptions options;
  options.stop = stop.get_token();
  options.first_progress = kOpeningTime;
  options.on_progress = [&](const rail::Schedule&) { stop.request_stop(); };
  auto solver = make_solver(loaded->timetable, settings.values);
  if (clock) solver->Advance(clock->Now());
  const rail::Schedule schedule = solver->Solve(std::move(options));
  const bool unfinished = stop.stop_requested() && !schedule.summary.proved_by;
  return {MakeDraft(loaded, {.settings_version = settings.version}, clock.has_value(), schedule,
                    unfinished),
          std::move(solver)};
}

RecordedDay RecoverDay(const StoredTerritory& stored) {
  try {
    const auto loaded = LoadTimetable(ParseRecord<v1::Timetable>(stored.timetable));
    EventLog log(loaded->timetable);
    for (const StoredEvent& event : stored.events) {
      if (!v1::Role_IsValid(event.sent_as)) throw StorageError("an event's sender has no role");
      const Sender sender{event.sent_by, static_cast<v1::Role>(event.sent_as)};
      if (log.Append(
                 ParseRecord<v1::Event>(event.message), [](auto&&...) {}, sender)
              .duplicate) {
        throw StorageError("an event is stored twice");
      }
    }
    if (loaded->timetable->territory != stored.id) throw StorageError("its timetable is another's");
    auto latest = ToPublication(loaded, stored.day, stored.revisions);
    if (const auto covered = latest->content().coverage.events; covered > stored.events.size()) {
      throw StorageError(fmt::format("event {} is missing", covered));
    }
    return {std::move(latest),
            std::move(log),
            {translation::MergeSettings({}, ParseRecord<v1::Settings>(stored.settings.message)),
             stored.settings.version}};
  } catch (const std::runtime_error& error) {
    throw StorageError(
        fmt::format("the database is damaged (territory {}: {}) and was left untouched; restore a "
                    "backup, or move it away",
                    stored.id, error.what()));
  }
}

StoredSettings ToRecord(const VersionedSettings& settings) {
  return {settings.version, translation::ToMessage(settings.values).SerializeAsString()};
}

}  // namespace meetpass::server
