#pragma once

#include <memory>
#include <mutex>

#include "server/storage/store.h"
#include "server/territory/meter.h"
#include "server/territory/publication.h"
#include "server/territory/subscribers.h"

namespace meetpass::server {

// Stores a day with its first schedule, under the territory's next revision. Throws StorageError.
std::shared_ptr<const Publication> RecordDay(Store& store, Draft first,
                                             const StoredSettings& settings);

// Numbers a territory's schedules, stores each, and only then announces it. Thread-safe. A method
// that throws StorageError has changed nothing.
class Publisher {
 public:
  // `latest` is stored already.
  Publisher(Store& store, std::shared_ptr<const Publication> latest);

  Subscribers& subscribers() { return subscribers_; }
  const Subscribers& subscribers() const { return subscribers_; }
  Meter& meter() { return meter_; }

  // Takes the draft, unless it throws. Null if its day has been replaced or the territory deleted.
  std::shared_ptr<const Publication> Publish(Draft& draft);
  void StartDay(Draft first, const StoredSettings& settings);
  void DeleteTerritory();

 private:
  Store& store_;
  Subscribers subscribers_;
  Meter meter_;
  std::mutex mutex_;  // Held from numbering a revision to announcing it.
  bool deleted_ = false;
  // What a restart would read on top of the last whole revision: revisions plus their trains.
  size_t backlog_;
};

}  // namespace meetpass::server
