#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/storage/store.h"
#include "server/territory/history.h"
#include "server/territory/limits.h"
#include "server/territory/maintenance.h"
#include "server/territory/territory.h"
#include "server/territory/what_ifs.h"
#include "server/territory/work_queue.h"

namespace meetpass::server {

// All the territories of a server. Thread-safe.
class Registry {
 public:
  struct Loaded : Territory::Loaded {
    std::vector<std::string> warnings;  // The timetable's own conflicts.
  };

  // Whether a caller may know of the territory with that id.
  using Visible = std::function<bool(const std::string&)>;

  // Resumes the stored territories; a new one will start with `defaults`. Without a wall clock,
  // each goes by its events' times. Throws StorageError, having written nothing.
  Registry(Store& store, SolverFactory make_solver, const rail::Settings& defaults,
           std::optional<WallClock> wall_clock = std::nullopt, const Limits& limits = {});
  ~Registry();

  // These never wait for a solve or the disk. An empty id finds the only territory. Find throws
  // Refusal or rail::InputError, and goes on as if there were none but the `visible` ones.
  std::shared_ptr<Territory> Find(const std::string& id, const Visible& visible = {}) const;
  std::vector<std::shared_ptr<Territory>> All() const;
  // Runs the task on the registry's own thread, for callers that must not wait themselves.
  void Post(std::function<void()> task) { queue_.Post(std::move(task)); }
  // Likewise, on the thread that reads history.
  void PostReading(std::function<void()> task) { readings_.Post(std::move(task)); }
  History HistoryOf(const Territory& territory) const { return {store_, territory.id()}; }
  WhatIfs& what_ifs() { return what_ifs_; }
  Maintenance& maintenance() { return *maintenance_; }
  const Limits& limits() const { return limits_; }

  // These wait for the disk, and throw as Territory's changes do.
  Loaded Load(const std::shared_ptr<const LoadedTimetable>& loaded, bool replace);
  void Delete(const std::string& id);
  // Throws what Load would for one of these, which are for different territories.
  void CheckLoads(const std::vector<std::shared_ptr<const LoadedTimetable>>& timetables,
                  bool replace) const;

  // Ends every solve, what-if, subscription and wait. Every later request is refused.
  void Close();

 private:
  std::shared_ptr<Territory> FindExactly(const std::string& id) const;
  void CheckRoomFor(size_t more) const;
  Territory::Loaded Create(const std::shared_ptr<const LoadedTimetable>& loaded);

  Store& store_;
  const SolverFactory make_solver_;
  const rail::Settings defaults_;
  const std::optional<WallClock> wall_clock_;
  const Limits limits_;
  std::mutex change_mutex_;  // Held through each load and deletion.

  mutable std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Territory>> territories_;
  bool closed_ = false;

  WorkQueue queue_;
  WorkQueue readings_;
  WhatIfs what_ifs_;
  std::optional<Maintenance> maintenance_;  // It starts once the territories are resumed.
};

}  // namespace meetpass::server
