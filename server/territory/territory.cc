#include "server/territory/territory.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <span>
#include <utility>

#include "proto/text/quoting.h"
#include "proto/translation/settings.h"
#include "server/territory/log_lines.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {

Territory::Territory(Store& store, SolverFactory make_solver, std::optional<WallClock> wall_clock,
                     const Limits& limits, RecordedDay day, std::unique_ptr<Solver> solver)
    : id_(day.latest->content().head.territory()),
      store_(store),
      make_solver_(std::move(make_solver)),
      wall_clock_(std::move(wall_clock)),
      publisher_(store, std::move(day.latest)),
      quota_(limits),
      log_(std::move(day.log)),
      settings_(day.settings),
      event_count_(log_.events().size()) {
  LogSettings(id_, settings_.values);
  try {
    clock_ = DayClock::For(wall_clock_, *audience().latest()->content().loaded);
  } catch (const rail::InputError& error) {
    spdlog::warn("{}: this stored day goes by its events' times: {}", id_, error.what());
  }
  StartLoop(std::move(solver));
}

Territory::~Territory() { Close(Refusal::ShuttingDown()); }

rail::Settings Territory::settings() const { return versioned_settings().values; }

VersionedSettings Territory::versioned_settings() const {
  const std::lock_guard lock(settings_mutex_);
  return settings_;
}

Territory::Reported Territory::Report(const v1::Event& event, const Sender& sender) {
  const auto arrival = Meter::Clock::now();
  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  quota_.CheckRate(arrival);
  log_.CheckMaySend(event, sender);
  const DayId day = audience().latest()->content().coverage.day;
  const auto record = [&](const StoredEvent& stored, const rail::Event& read) {
    quota_.CheckRoom(log_);
    if (clock_) clock_->CheckNotAhead(read);
    if (read.is_override()) Vet(read);
    store_.AppendEvent(day, stored);
  };
  const Receipt receipt = log_.Append(event, record, sender);
  if (receipt.duplicate) {
    spdlog::info("{}: event {} ({}) came again", id_, receipt.sequence, receipt.id);
  } else {
    event_count_ = receipt.sequence;
    publisher_.meter().NoteEvent({.day = day, .events = receipt.sequence}, arrival);
    LogEvent(log_.timetable(), receipt.sequence, log_.events().back(), sender.name);
    loop_->Add(log_.events().back());
  }
  return {receipt, {.day = day, .events = receipt.sequence}};
}

void Territory::Vet(const rail::Event& event) const {
  // For a solver that has to start from the timetable, and solves that first.
  rail::Settings settings = settings_.values;
  settings.time_limit =
      std::min<std::chrono::milliseconds>(settings.time_limit, std::chrono::seconds(2));
  const ResumedSolver resumed =
      ResumeSolver(make_solver_, settings, publisher_.audience().latest()->content(), log_.events(),
                   clock_.has_value());
  for (const rail::Event& earlier : std::span(log_.events()).subspan(resumed.events)) {
    resumed.solver->Apply(earlier);
  }
  if (clock_) resumed.solver->Advance(clock_->Now());
  resumed.solver->Vet(event);
}

Territory::Snapshot Territory::TakeSnapshot() {
  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  return {audience().latest(), log_, settings_.values, clock_};
}

Territory::Configured Territory::Configure(const v1::Settings& changes) {
  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  const VersionedSettings next{translation::MergeSettings(settings_.values, changes),
                               settings_.version + 1};
  store_.SaveSettings(id_, ToRecord(next));
  {
    const std::lock_guard settings_lock(settings_mutex_);
    settings_ = next;
  }
  LogSettings(id_, next.values);
  loop_->Configure(next);
  return {next.values, {audience().latest()->content().coverage.day, event_count_, next.version}};
}

Territory::Loaded Territory::Load(const std::shared_ptr<const LoadedTimetable>& loaded,
                                  bool replace) {
  auto clock = DayClock::For(wall_clock_, *loaded);
  const auto latest = audience().latest();
  if (!replace && SameTimetable(*loaded, *latest->content().loaded)) {
    spdlog::info("{}: the timetable is unchanged, and the day goes on", id_);
    return {latest->revision(), true};
  }
  CheckReplaceable(replace);
  // The old day goes on while the new one is solved, and may yet get its first event.
  Opening opening = OpenDay(loaded, versioned_settings(), clock, make_solver_);

  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  CheckReplaceable(replace);
  publisher_.StartDay(std::move(opening.draft), ToRecord(settings_));
  const std::uint64_t revision = audience().latest()->revision();
  event_count_ = 0;
  log_ = EventLog(loaded->timetable);
  clock_ = std::move(clock);
  loop_.reset();
  StartLoop(std::move(opening.solver));
  return {revision, false};
}

void Territory::CheckLoad(const LoadedTimetable& loaded, bool replace) const {
  if (!SameTimetable(loaded, *publisher_.audience().latest()->content().loaded)) {
    CheckReplaceable(replace);
  }
}

void Territory::Delete() {
  const Refusal reason = Refusal::Deleted(text::Quote(id_));
  {
    const std::lock_guard lock(change_mutex_);
    CheckOpen();
    publisher_.DeleteTerritory();
    closed_ = reason;
  }
  spdlog::info("{}: deleted", id_);
  Close(reason);
}

void Territory::Close(const Refusal& reason) {
  std::unique_lock lock(change_mutex_);
  if (!closed_) closed_ = reason;
  auto loop = std::move(loop_);
  lock.unlock();
  loop.reset();
  audience().End(reason);
  intake_.Close();
}

void Territory::CheckOpen() const {
  if (closed_) throw Refusal(*closed_);
}

void Territory::CheckReplaceable(bool replace) const {
  const std::uint64_t events = event_count_;
  if (replace || events == 0) return;
  throw Refusal(Refusal::Code::kFailedPrecondition,
                fmt::format("territory {} is running another timetable, whose day has {} event{}; "
                            "set replace (--replace) to end that day",
                            text::Quote(id_), events, events == 1 ? "" : "s"));
}

void Territory::StartLoop(std::unique_ptr<Solver> solver) {
  loop_ = std::make_unique<SolveLoop>(publisher_, intake_, make_solver_, std::move(solver),
                                      log_.events(), settings_, clock_);
}

}  // namespace meetpass::server
