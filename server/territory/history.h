#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "meetpass/v1/service.pb.h"
#include "server/storage/store.h"
#include "server/territory/publication.h"

namespace meetpass::server {

inline constexpr std::uint32_t kDefaultEventsListed = 1000;
inline constexpr std::uint32_t kMostEventsListed = 10'000;

// A territory's past, read from the store. The methods wait for the disk, and throw Refusal for a
// day or revision that the territory does not have. Day zero is the current one.
class History {
 public:
  History(Store& store, std::string territory) : store_(store), territory_(std::move(territory)) {}

  v1::ListDaysResponse Days() const;
  v1::ListEventsResponse Events(const v1::ListEventsRequest& request) const;
  v1::Timetable Timetable(std::uint64_t day) const;
  std::shared_ptr<const Publication> Revision(std::uint64_t revision) const;

 private:
  template <typename Reading>
  auto ReadKept(DayId day, const Reading& read) const;
  std::vector<StoredDay> StoredDays() const;
  DayId FindDay(std::uint64_t day) const;

  Store& store_;
  std::string territory_;
};

}  // namespace meetpass::server
