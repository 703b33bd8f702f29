#pragma once

#include <fmt/format.h>

#include <memory>
#include <span>
#include <string>

#include "server/storage/store.h"
#include "server/territory/publication.h"

// Publications as the store holds them. The readers throw std::runtime_error for a record that
// makes no sense.
namespace meetpass::server {

template <typename Message>
Message ParseRecord(const std::string& bytes) {
  Message message;
  if (!message.ParseFromString(bytes)) {
    throw StorageError(fmt::format("a stored {} cannot be read", message.GetDescriptor()->name()));
  }
  return message;
}

// What differs from `previous`, the revision before; everything if that is null.
StoredRevision ToRecord(const Publication& publication, const Publication* previous);

// The last of a run of revisions that begins with a whole one.
std::shared_ptr<const Publication> ToPublication(
    const std::shared_ptr<const LoadedTimetable>& loaded, DayId day,
    std::span<const StoredRevision> revisions);

}  // namespace meetpass::server
