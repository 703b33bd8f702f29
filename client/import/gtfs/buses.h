#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <string_view>

// GTFS has no standard mark for a bus that stands in for a train. These are the ones in use.
namespace meetpass::importing::gtfs {

// Whether the text has a word such as "SEV", "replacement" or "sostitutivo".
bool NamesReplacement(std::string_view text);
// Whether it has one of those, or one such as "bus". "Bus Station" names a place, and no bus.
bool NamesBus(std::string_view text);

// Learns how a feed numbers its replacement buses, as "1001A" beside the trains' "1001".
class Numbering {
 public:
  void AddBus(std::string_view short_name);
  void AddTrain(std::string_view short_name);

  // Whether numbers of this form have letters, and are common on buses and rare on trains.
  bool IsOfBuses(std::string_view short_name) const;

 private:
  struct Use {
    int buses = 0;
    int trains = 0;
  };

  absl::flat_hash_map<std::string, Use> forms_;
  int trains_ = 0;
};

}  // namespace meetpass::importing::gtfs
