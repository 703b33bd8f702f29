#pragma once

#include <gmock/gmock.h>

#include <string>

#include "client/import/gtfs/reader.h"
#include "tests/client/import/source/drafts.h"
#include "tests/client/import/tables/zips.h"
#include "tests/proto/refusal.h"

namespace meetpass::importing::gtfs {

// One train on a line of three stations, read for a Wednesday.
class TinyFeed : public testing::Test {
 protected:
  static constexpr const char* kTrain = "101: Alder 7:00, Birch 7:10-7:11, Cedar 7:20\n";

  auto With(const auto& use) {
    const std::string zip = test::Zip(files);
    Feed feed("f.zip", tables::OpenZip("f.zip", zip), "");
    return use(feed);
  }
  std::string Read() {
    draft = With([this](Feed& feed) { return ReadDraft(feed, request); });
    return test::Show(draft);
  }
  std::string Fault() {
    return Refusal([this] { Read(); });
  }
  std::string Notes() const { return test::Notes(draft); }

  // `columns` follow the route, the service and the id.
  void SetTrips(const std::string& columns, const std::string& rows) {
    files["trips.txt"] = "route_id,service_id,trip_id," + columns + "\n" + rows;
  }
  void SetStopTimes(const std::string& rows) {
    files["stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + rows;
  }
  // From the full hour, for ten minutes.
  void AddStopTimes(const std::string& trip, int hour, const std::string& from = "a",
                    const std::string& to = "b") {
    const std::string start = trip + ",," + std::to_string(hour);
    files["stop_times.txt"] += start + ":00," + from + ",1\n" + start + ":10," + to + ",2\n";
  }

  test::Files files = {
      {"agency.txt", "agency_id,agency_timezone\nx,Europe/Paris\nm,Europe/Rome\n"},
      {"routes.txt",
       "route_id,route_short_name,route_long_name,route_type,agency_id\nr,R 1,Dale line,2,m\n"},
      {"calendar.txt",
       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
       "w,1,1,1,1,1,0,0,20260101,20261231\n"},
      {"stops.txt",
       "stop_id,stop_name,stop_lat,stop_lon,parent_station,platform_code\n"
       "a,Alder,45.0,9,,\nb,Birch,45.1,9,,\nc,Cedar,45.2,9,,\n"},
      {"trips.txt", "route_id,service_id,trip_id,trip_short_name,block_id\nr,w,t1,101,set1\n"},
      {"stop_times.txt",
       "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
       "t1,07:00:00,07:00:00,a,1\nt1,07:10:00,07:11:00,b,2\nt1,07:20:00,07:20:00,c,3\n"}};
  Request request = {.date = absl::CivilDay(2026, 5, 13), .routes = {"r"}};
  Draft draft;
};

}  // namespace meetpass::importing::gtfs
