#include "server/territory/territory.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

#include "proto/text/quoting.h"
#include "proto/translation/settings.h"
#include "server/territory/log_lines.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

// A busy feed may bring news during every vetting. After so many, the override counts as having
// come just before the latest news, which raises an alert if it rules the override out.
constexpr int kMostVettings = 3;

// Whether an event may change the verdict on an override. The positions of other trains seldom do.
bool BearsOn(const rail::Event& event, const rail::Event& override) {
  const auto* position = event.as<rail::Position>();
  return position == nullptr ||
         std::ranges::count(rail::TrainsOf(override), position->visit.train) > 0;
}

}  // namespace

Territory::Territory(Store& store, SolverFactory make_solver, std::optional<WallClock> wall_clock,
                     const Limits& limits, Day day, std::unique_ptr<Solver> solver)
    : id_(day.latest->content().head.territory()),
      store_(store),
      make_solver_(std::move(make_solver)),
      wall_clock_(std::move(wall_clock)),
      publisher_(store, day.latest),
      quota_(limits) {
  LogSettings(id_, day.settings.values);
  try {
    day.clock = DayClock::For(wall_clock_, day.loaded());
  } catch (const rail::InputError& error) {
    spdlog::warn("{}: this stored day goes by its events' times: {}", id_, error.what());
  }
  StartDay(std::move(day), std::move(solver));
}

Territory::~Territory() { Close(Refusal::ShuttingDown()); }

Day Territory::day() const {
  const std::lock_guard lock(day_mutex_);
  Day day = day_;
  // While a new day starts, its first schedule is announced before its events are cleared.
  auto latest = publisher_.subscribers().latest();
  if (latest->content().coverage.day == day.id()) day.latest = std::move(latest);
  return day;
}

Territory::Reported Territory::Report(const v1::Event& event, const Sender& sender,
                                      const DayMeant& meant) {
  const auto arrival = Meter::Clock::now();
  std::unique_lock one_override(override_mutex_, std::defer_lock);
  if (IsOverride(event)) one_override.lock();
  std::unique_lock lock(change_mutex_);
  CheckOpen();
  quota_.CheckRate(arrival);
  day_.CheckIs(meant);
  log_->CheckMaySend(event, sender);
  if (IsOverride(event)) Vet(event, lock);
  const auto record = [&](const StoredEvent& stored, const rail::Event& read) {
    quota_.CheckRoom(*log_);
    if (day_.clock) day_.clock->CheckNotAhead(read);
    store_.AppendEvent(day_.id(), stored);
  };
  const Receipt receipt = log_->Append(event, record, sender);
  const Coverage coverage = {.day = day_.id(), .events = receipt.sequence};
  if (receipt.duplicate) {
    spdlog::info("{}: event {} ({}) came again", id_, receipt.sequence, receipt.id);
  } else {
    publisher_.meter().NoteEvent(coverage, arrival);
    LogEvent(log_->timetable(), receipt.sequence, log_->events().back().event, sender.name);
    Commit(day_.settings);
  }
  return {receipt, coverage};
}

// Lets go of the lock while it works, on a copy of the day.
void Territory::Vet(const v1::Event& message, std::unique_lock<std::mutex>& lock) {
  for (int attempt = 0; attempt < kMostVettings; ++attempt) {
    const std::optional<rail::Event> event = log_->Read(message);
    if (!event) return;
    const Day copy = day();
    lock.unlock();
    {
      // For a solver that has to start from the timetable, and solves that first.
      rail::Settings settings = copy.settings.values;
      settings.time_limit =
          std::min<std::chrono::milliseconds>(settings.time_limit, std::chrono::seconds(2));
      const std::unique_ptr<Solver> solver = make_solver_(copy.loaded().timetable, settings);
      solver->Continue(copy.ToStandpoint());
      solver->Vet(*event);
    }
    lock.lock();
    CheckOpen();
    day_.CheckIs({.id = static_cast<std::uint64_t>(copy.id())});
    const auto bears_on_it = [&](const Events::Entry* since) {
      return BearsOn(since->event, *event);
    };
    if (std::ranges::none_of(day_.events.After(copy.events.size()), bears_on_it)) return;
  }
}

Territory::Configured Territory::Configure(const v1::Settings& changes) {
  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  const VersionedSettings next{translation::MergeSettings(day_.settings.values, changes),
                               day_.settings.version + 1};
  store_.SaveSettings(id_, ToRecord(next));
  LogSettings(id_, next.values);
  Commit(next);
  return {next.values, day_.coverage()};
}

void Territory::Commit(const VersionedSettings& settings) {
  {
    const std::lock_guard lock(day_mutex_);
    day_.events = log_->events();
    day_.settings = settings;
  }
  loop_->Update(day_.events, day_.settings);
}

Territory::Loaded Territory::Load(const std::shared_ptr<const LoadedTimetable>& loaded,
                                  bool replace) {
  auto clock = DayClock::For(wall_clock_, *loaded);
  const Day old = day();
  if (!replace && SameTimetable(*loaded, old.loaded())) {
    spdlog::info("{}: the timetable is unchanged, and the day goes on", id_);
    return {old.latest->revision(), true, old.id()};
  }
  CheckReplaceable(replace);
  // The old day goes on while the new one is solved, and may yet get its first event.
  std::unique_ptr<Solver> solver = make_solver_(loaded->timetable, old.settings.values);
  Draft first = OpenDay(*solver, loaded, old.settings, clock);

  const std::lock_guard lock(change_mutex_);
  CheckOpen();
  CheckReplaceable(replace);
  publisher_.StartDay(std::move(first), ToRecord(day_.settings));
  const auto latest = subscribers().latest();
  StartDay({.latest = latest, .settings = day_.settings, .clock = std::move(clock)},
           std::move(solver));
  return {latest->revision(), false, day_.id()};
}

void Territory::CheckLoad(const LoadedTimetable& loaded, bool replace) const {
  if (!SameTimetable(loaded, *publisher_.subscribers().latest()->content().loaded)) {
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
  subscribers().End(reason);
  vetting_.Close();
  intake_.Close();
}

void Territory::CheckOpen() const {
  if (closed_) throw Refusal(*closed_);
}

void Territory::CheckReplaceable(bool replace) const {
  const std::uint64_t events = day().events.size();
  if (replace || events == 0) return;
  throw Refusal(Refusal::Code::kFailedPrecondition,
                fmt::format("territory {} is running another timetable, whose day has {} event{}; "
                            "set replace (--replace) to end that day",
                            text::Quote(id_), events, events == 1 ? "" : "s"));
}

void Territory::StartDay(Day day, std::unique_ptr<Solver> solver) {
  log_.emplace(day.loaded().timetable, day.events);
  {
    const std::lock_guard lock(day_mutex_);
    std::swap(day_, day);
  }
  loop_.reset();
  loop_ = std::make_unique<SolveLoop>(publisher_, intake_, make_solver_, std::move(solver), day_);
}

}  // namespace meetpass::server
