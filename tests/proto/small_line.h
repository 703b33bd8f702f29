#pragma once

#include "meetpass/v1/timetable.pb.h"
#include "proto/text/json.h"
#include "solver/rail/clock_time.h"

namespace meetpass {

// Two stations and the single track between them. Train 110 runs from a to b, and then 107 back.
inline v1::Timetable SmallLine() {
  v1::Timetable line;
  text::ParseJson(R"({
    "territory": "valley", "serviceDate": "2024-02-29", "timeZone": "Europe/Rome",
    "safety": {"meeting": "180s", "following": "60s"},
    "segments": [
      {"id": "a", "name": "Alberobello", "kind": "SEGMENT_KIND_STATION",
       "tracks": [{"id": "1"}, {"id": "2", "direction": "DIRECTION_ODD"}]},
      {"id": "ab", "kind": "SEGMENT_KIND_CONNECTION", "tracks": [{"id": "1"}]},
      {"id": "b", "name": "Città", "kind": "SEGMENT_KIND_STATION",
       "tracks": [{"id": "1"}, {"id": "2"}]}],
    "trains": [
      {"id": "110", "direction": "DIRECTION_EVEN", "movements": [
        {"segment": "a", "track": "1", "start": "8:00", "end": "8:01"},
        {"segment": "ab", "start": "8:01", "end": "8:11"},
        {"segment": "b", "track": "1", "start": "8:11", "end": "8:12"}]},
      {"id": "107", "direction": "DIRECTION_ODD", "movements": [
        {"segment": "b", "track": "2", "start": "8:13", "end": "8:15"},
        {"segment": "ab", "start": "8:15", "end": "8:25"}]}]})",
                  line);
  return line;
}

constexpr rail::Seconds At8(rail::Seconds minutes) { return 8 * rail::kHour + minutes * 60; }

}  // namespace meetpass
