#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <istream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace meetpass::server {

// Names one loading of a timetable. Never used twice.
using DayId = std::int64_t;

class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct StoredSettings {
  std::uint64_t version = 0;  // Rises with every change.
  std::string message;        // A serialised v1::Settings.
};

struct StoredEvent {
  std::uint64_t sequence = 0;
  std::string id;
  std::uint64_t supersedes = 0;  // The sequence number of the event whose place it took, or zero.
  std::string message;           // A serialised v1::Event.
  std::string sent_by;           // Empty if the server asked for no name.
  int sent_as = 0;               // The v1::Role that the sender had then, or zero.
  // The store fills these in.
  std::int64_t recorded_at = 0;  // In milliseconds since the Unix epoch.
  std::string superseded_by;     // An id, or empty.
};

struct StoredRevision {
  std::uint64_t revision = 0;
  std::uint64_t settings_version = 0;
  bool wall_clock = false;   // It was solved under the wall clock.
  bool whole = false;        // Else the next two hold only what differs from the revision before.
  std::string extra_trains;  // A serialised v1::Timetable that has only those.
  std::string trains;        // See train_codec.h.
  std::string head;          // A serialised v1::Schedule without its trains.
};

struct NewDay {
  std::string territory;
  std::string service_date;
  std::string timetable;  // A serialised v1::Timetable.
  StoredSettings settings;
  StoredRevision first;
};

struct StoredDay {
  DayId id = 0;
  std::string service_date;
  std::uint64_t events = 0;
  std::uint64_t first_revision = 0;
  std::uint64_t last_revision = 0;
};

// What it takes to resume a territory's current day.
struct StoredTerritory {
  std::string id;
  DayId day = 0;
  std::string timetable;  // A serialised v1::Timetable.
  StoredSettings settings;
  std::vector<StoredEvent> events;        // From number 1; just their messages and senders.
  std::vector<StoredRevision> revisions;  // As Store::Revisions gives them for the last.
};

// What one step of pruning did.
struct Pruned {
  bool more = false;
  // The day that has just left the history, if any.
  std::string territory;
  DayId day = 0;
};

// The bytes of a database file.
struct StoreCopy {
  std::unique_ptr<std::istream> bytes;
  std::uint64_t size = 0;
};

// Keeps territories across restarts. Thread-safe. A write that returns is durable; one that throws
// StorageError has changed nothing.
class Store {
 public:
  virtual ~Store() = default;

  // Hands each territory to `take`, which must not use the store. Call it before all else: the
  // upgrade of an older format is kept only once it has returned.
  virtual void Load(const std::function<void(const StoredTerritory&)>& take) = 0;
  // The highest revision that the territory ever had, even if it was deleted since; else zero.
  virtual std::uint64_t LastRevision(const std::string& territory) = 0;

  // These read history. A long reading lets writes in between its pages.
  // The oldest first.
  virtual std::vector<StoredDay> Days(const std::string& territory) = 0;
  virtual std::string Timetable(DayId day) = 0;
  // The next few after a sequence number; none at the end.
  virtual std::vector<StoredEvent> Events(DayId day, std::uint64_t after) = 0;
  // From the last whole revision up to this one, which alone has its `head`.
  virtual std::vector<StoredRevision> Revisions(DayId day, std::uint64_t last) = 0;

  // Creates the territory if need be. Its earlier days stay as history.
  virtual DayId StartDay(const NewDay& day) = 0;
  virtual void AppendEvent(DayId day, const StoredEvent& event) = 0;
  virtual void AppendRevision(DayId day, const StoredRevision& revision) = 0;
  virtual void SaveSettings(const std::string& territory, const StoredSettings& settings) = 0;
  // Removes the territory with all its days.
  virtual void Delete(const std::string& territory) = 0;

  // Throws StorageError if a write has failed since the last call. Makes one if there was none of
  // late.
  virtual void Probe() = 0;
  // Takes a short step towards removing the days whose next began before that time.
  virtual Pruned Prune(std::chrono::system_clock::time_point ended_before) = 0;
  // All that is stored when it returns. Writes go on meanwhile. Nothing if `keep_going` says stop.
  virtual std::optional<StoreCopy> Copy(const std::function<bool()>& keep_going) = 0;
};

}  // namespace meetpass::server
