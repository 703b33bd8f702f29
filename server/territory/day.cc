#include "server/territory/day.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "solver/messages/settings.h"

namespace meetpass::server {
namespace {

// Long enough to prove a real timetable's first schedule, short enough not to hold up other loads.
constexpr std::chrono::milliseconds kOpeningTime{250};

template <typename Message>
Message Parse(const std::string& bytes) {
  Message message;
  if (!message.ParseFromString(bytes)) {
    throw StorageError(fmt::format("a stored {} cannot be read", message.GetDescriptor()->name()));
  }
  return message;
}

std::shared_ptr<const Publication> RecoverLatest(const StoredTerritory& stored,
                                                 const std::shared_ptr<const Plan>& plan) {
  if (stored.revisions.empty()) throw StorageError("it has no schedule");
  Trains trains(plan->timetable->trains.size());
  std::uint64_t expected = stored.revisions.front().revision;
  for (const StoredRevision& revision : stored.revisions) {
    if (revision.revision != expected) {
      throw StorageError(fmt::format("revision {} is missing", expected));
    }
    ++expected;
    trains = DecodeTrains(*plan->timetable, revision.trains, std::move(trains));
  }
  if (std::ranges::any_of(trains, [](const auto& train) { return !train; })) {
    throw StorageError("its schedule lacks a train");
  }

  const StoredRevision& last = stored.revisions.back();
  auto head = Parse<v1::Schedule>(last.head);
  if (head.territory() != stored.id) throw StorageError("its schedule is another territory's");
  if (head.event_sequence() > stored.events.size()) {
    throw StorageError(fmt::format("event {} is missing", head.event_sequence()));
  }
  const Coverage coverage{stored.day, head.event_sequence(), last.settings_version};
  return std::make_shared<const Publication>(
      Draft{plan, coverage, std::move(head), std::move(trains)}, last.revision, nullptr);
}

}  // namespace

Opening OpenDay(const std::shared_ptr<const Plan>& plan, const VersionedSettings& settings,
                const SolverFactory& make_solver) {
  std::stop_source stop;
  SolveOptions options;
  options.stop = stop.get_token();
  options.first_progress = kOpeningTime;
  options.on_progress = [&](const rail::Schedule&) { stop.request_stop(); };
  auto solver = make_solver(plan->timetable, settings.values);
  const rail::Schedule schedule = solver->Solve(std::move(options));
  const bool unfinished = stop.stop_requested() && !schedule.summary.proved_by;
  return {MakeDraft(plan, {.settings_version = settings.version}, schedule, unfinished),
          std::move(solver)};
}

RecordedDay RecoverDay(const StoredTerritory& stored) {
  try {
    const auto plan = MakePlan(Parse<v1::Timetable>(stored.timetable));
    EventLog log(plan->timetable);
    for (const std::string& event : stored.events) {
      if (log.Append(Parse<v1::Event>(event), [](auto&&...) {}).duplicate) {
        throw StorageError("an event is stored twice");
      }
    }
    return {RecoverLatest(stored, plan),
            std::move(log),
            {messages::MergeSettings({}, Parse<v1::Settings>(stored.settings.message)),
             stored.settings.version}};
  } catch (const std::runtime_error& error) {
    throw StorageError(
        fmt::format("the database is damaged (territory {}: {}) and was left untouched; restore a "
                    "backup, or move it away",
                    stored.id, error.what()));
  }
}

StoredSettings ToRecord(const VersionedSettings& settings) {
  return {settings.version, messages::ToMessage(settings.values).SerializeAsString()};
}

}  // namespace meetpass::server
