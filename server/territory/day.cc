#include "server/territory/day.h"

#include <fmt/format.h>

#include <utility>

#include "proto/text/quoting.h"
#include "proto/text/service_day.h"
#include "proto/translation/settings.h"
#include "server/territory/records.h"
#include "server/territory/refusal.h"

namespace meetpass::server {
namespace {

// Long enough to prove a real timetable's first schedule, short enough not to hold up other loads.
constexpr std::chrono::milliseconds kOpeningTime{250};

}  // namespace

Standpoint Day::ToStandpoint() const {
  const Draft& published = latest->content();
  Standpoint standpoint{.timetable = loaded().timetable,
                        .published = {.now = rail::ParseClockTime(published.head.now()),
                                      .trains = published.trains,
                                      .timetable = published.timetable},
                        .covered = published.coverage.events,
                        .published_under_wall_clock = published.wall_clock,
                        .wall = clock ? std::optional(clock->Now()) : std::nullopt};
  for (const Events::Entry* entry : events.After(0)) standpoint.events.push_back(entry->event);
  return standpoint;
}

void Day::CheckIs(const DayMeant& meant) const {
  const std::string& date = loaded().message.service_date();
  if (!meant.service_date.empty()) text::CheckServiceDate(meant.service_date);
  const bool other_date = !meant.service_date.empty() && meant.service_date != date;
  if (!other_date && (meant.id == 0 || std::cmp_equal(meant.id, id()))) return;
  throw Refusal(
      Refusal::Code::kFailedPrecondition,
      fmt::format(
          "the request is for {}, but territory {} is running day {}{}; nothing was changed",
          other_date ? meant.service_date : fmt::format("day {}", meant.id),
          text::Quote(loaded().message.territory()), id(), date.empty() ? "" : " (" + date + ")"));
}

Draft OpenDay(Solver& solver, const std::shared_ptr<const LoadedTimetable>& loaded,
              const VersionedSettings& settings, const std::optional<DayClock>& clock) {
  std::stop_source stop;
  SolveOptions options;
  options.stop = stop.get_token();
  options.first_progress = kOpeningTime;
  options.on_progress = [&](const rail::Schedule&) { stop.request_stop(); };
  if (clock) solver.Advance(clock->Now());
  const rail::Schedule schedule = solver.Solve(std::move(options));
  const bool unfinished = stop.stop_requested() && !schedule.summary.proved_by;
  return MakeDraft(loaded, {.settings_version = settings.version}, clock.has_value(), schedule,
                   unfinished);
}

Day RecoverDay(const StoredTerritory& stored) {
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
            log.events(),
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
