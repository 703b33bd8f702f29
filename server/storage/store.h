#pragma once

#include <cstdint>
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

struct StoredRevision {
  std::uint64_t revision = 0;
  std::uint64_t settings_version = 0;
  bool whole = false;  // Else `trains` holds only those that differ from the revision before.
  std::string head;    // A serialised v1::Schedule without its trains.
  std::string trains;  // See train_codec.h.
};

// What it takes to resume a territory's current day.
struct StoredTerritory {
  std::string id;
  DayId day = 0;
  std::string timetable;  // A serialised v1::Timetable.
  StoredSettings settings;
  std::vector<std::string> events;        // Serialised v1::Events, from sequence number 1.
  std::vector<StoredRevision> revisions;  // The last whole one and all after it.
};

// Keeps territories across restarts. Thread-safe. A write that returns is durable; one that throws
// StorageError has changed nothing.
class Store {
 public:
  virtual ~Store() = default;

  virtual std::vector<StoredTerritory> Load() = 0;
  // The highest revision that the territory ever had, even if it was deleted since; else zero.
  virtual std::uint64_t LastRevision(const std::string& territory) = 0;

  // Creates the territory if need be. Its earlier days stay as history.
  virtual DayId StartDay(const std::string& territory, const std::string& timetable,
                         const StoredSettings& settings, const StoredRevision& first) = 0;
  virtual void AppendEvent(DayId day, std::uint64_t sequence, const std::string& event) = 0;
  virtual void AppendRevision(DayId day, const StoredRevision& revision) = 0;
  virtual void SaveSettings(const std::string& territory, const StoredSettings& settings) = 0;
  // Removes the territory with all its days.
  virtual void Delete(const std::string& territory) = 0;
};

}  // namespace meetpass::server
