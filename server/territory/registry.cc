#include "server/territory/registry.h"

#include <spdlog/spdlog.h>

#include <utility>

#include "proto/text/quoting.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

constexpr size_t kConflictsLogged = 5;

void LogConflicts(const std::string& territory, const std::vector<std::string>& conflicts) {
  for (size_t i = 0; i < conflicts.size(); ++i) {
    spdlog::log(i < kConflictsLogged ? spdlog::level::warn : spdlog::level::debug,
                "{}: timetable conflict: {}", territory, conflicts[i]);
  }
  if (conflicts.size() > kConflictsLogged) {
    spdlog::warn("{}: and more; the first schedule resolves them, and --log-level debug lists them",
                 territory);
  }
}

}  // namespace

Registry::Registry(Store& store, SolverFactory make_solver, const rail::Settings& defaults,
                   std::optional<WallClock> wall_clock, const Limits& limits)
    : store_(store),
      make_solver_(std::move(make_solver)),
      defaults_(defaults),
      wall_clock_(std::move(wall_clock)),
      limits_(limits),
      what_ifs_(limits.what_ifs) {
  // All are read before any starts, since a running territory writes.
  std::vector<Day> days;
  store.Load([&](const StoredTerritory& stored) { days.push_back(RecoverDay(stored)); });
  for (Day& day : days) {
    const std::string id = day.latest->content().head.territory();
    spdlog::info("{}: resumed at revision {}, event {}", id, day.latest->revision(),
                 day.events.size());
    if (defaults != rail::Settings{} && defaults != day.settings.values) {
      spdlog::warn("{}: keeps its stored settings; the server's are only for new territories", id);
    }
    territories_[id] = std::make_shared<Territory>(store, make_solver_, wall_clock_, limits_,
                                                   std::move(day), nullptr);
  }
  maintenance_.emplace(store, limits.retention);
}

Registry::~Registry() { Close(); }

std::shared_ptr<Territory> Registry::Find(const std::string& id, const Visible& visible) const {
  const std::lock_guard lock(mutex_);
  if (closed_) throw Refusal::ShuttingDown();
  const auto shows = [&](const std::string& known) { return !visible || visible(known); };
  if (territories_.contains(id) && shows(id)) return territories_.at(id);

  std::vector<std::string_view> ids;
  for (const auto& [known, territory] : territories_) {
    if (shows(known)) ids.emplace_back(known);
  }
  if (id.empty() && ids.size() == 1) return territories_.at(std::string(ids.front()));
  const std::string holdings = ids.empty() ? "the server has no territory; load a timetable first"
                                           : fmt::format("the server has {}", text::QuoteAll(ids));
  if (!id.empty()) {
    throw Refusal(Refusal::Code::kNotFound,
                  fmt::format("territory {} is not known: {}", text::Quote(id), holdings));
  }
  if (ids.empty()) throw Refusal(Refusal::Code::kNotFound, holdings);
  throw rail::InputError("name a territory: " + holdings);
}

std::shared_ptr<Territory> Registry::FindExactly(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  if (closed_) throw Refusal::ShuttingDown();
  const auto found = territories_.find(id);
  return found == territories_.end() ? nullptr : found->second;
}

std::vector<std::shared_ptr<Territory>> Registry::All() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Territory>> all;
  all.reserve(territories_.size());
  for (const auto& [id, territory] : territories_) all.push_back(territory);
  return all;
}

Registry::Loaded Registry::Load(const std::shared_ptr<const LoadedTimetable>& loaded,
                                bool replace) {
  const std::lock_guard lock(change_mutex_);
  const std::string& id = loaded->timetable->territory;
  const auto territory = FindExactly(id);
  std::vector<std::string> warnings = checker::TimetableConflicts(*loaded->timetable);
  const Territory::Loaded result = territory ? territory->Load(loaded, replace) : Create(loaded);
  if (!result.unchanged) LogConflicts(id, warnings);
  return {result, std::move(warnings)};
}

Territory::Loaded Registry::Create(const std::shared_ptr<const LoadedTimetable>& loaded) {
  CheckRoomFor(1);
  const VersionedSettings settings{defaults_};
  const std::optional<DayClock> clock = DayClock::For(wall_clock_, *loaded);
  std::unique_ptr<Solver> solver = make_solver_(loaded->timetable, settings.values);
  const Day day = {
      .latest = RecordDay(store_, OpenDay(*solver, loaded, settings, clock), ToRecord(settings)),
      .settings = settings};
  auto territory = std::make_shared<Territory>(store_, make_solver_, wall_clock_, limits_, day,
                                               std::move(solver));
  const std::lock_guard lock(mutex_);
  territories_[loaded->timetable->territory] = std::move(territory);
  return {day.latest->revision(), false, day.id()};
}

void Registry::CheckLoads(const std::vector<std::shared_ptr<const LoadedTimetable>>& timetables,
                          bool replace) const {
  size_t added = 0;
  for (const auto& loaded : timetables) {
    DayClock::For(wall_clock_, *loaded);
    if (const auto territory = FindExactly(loaded->timetable->territory)) {
      territory->CheckLoad(*loaded, replace);
    } else {
      CheckRoomFor(++added);
    }
  }
}

void Registry::CheckRoomFor(size_t more) const {
  if (std::cmp_less_equal(All().size() + more, limits_.territories)) return;
  throw Refusal::PastLimit(
      fmt::format("there would be more than {} territories", limits_.territories),
      "--max-territories", "delete one first");
}

void Registry::Delete(const std::string& id) {
  if (id.empty()) throw rail::InputError("name the territory to delete");
  const std::lock_guard change_lock(change_mutex_);
  const auto territory = Find(id);
  territory->Delete();
  const std::lock_guard lock(mutex_);
  territories_.erase(id);
}

void Registry::Close() {
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  maintenance_->Close();
  what_ifs_.Close();
  readings_.Close();
  queue_.Close();
  const std::lock_guard lock(change_mutex_);
  for (const auto& territory : All()) territory->Close(Refusal::ShuttingDown());
}

}  // namespace meetpass::server
