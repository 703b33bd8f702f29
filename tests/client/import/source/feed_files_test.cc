#include "tests/client/import/source/tiny_feed.h"

namespace meetpass::importing::gtfs {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(TinyFeed, KeepsWhatRealtimeAndTurnaroundsNeed) {
  EXPECT_EQ(Read(), kTrain);
  EXPECT_EQ(Notes(), "");
  EXPECT_EQ(draft.territory, "r-1");
  EXPECT_EQ(draft.name, "Dale line");
  EXPECT_EQ(draft.service_date, "2026-05-13");
  EXPECT_EQ(draft.time_zone, "Europe/Rome");
  const Trip& trip = draft.trips.front();
  EXPECT_EQ(trip.block, "set1");
  EXPECT_THAT(*trip.feed_trip, testing::FieldsAre("t1", "r", std::nullopt));
  EXPECT_THAT(*trip.calls[1].feed_stop, testing::FieldsAre("b", 2));
  EXPECT_EQ(draft.stations[1].coordinates->latitude, 45.1);
}

TEST_F(TinyFeed, MayLieInAFolderBesideAMacsMetadata) {
  for (const auto& [name, bytes] : std::exchange(files, {})) {
    files["export/gtfs/" + name] = bytes;
    files["__MACOSX/export/gtfs/._" + name] = "Mac OS X attributes";
  }
  files["export/gtfs/frequencies.txt"] = "";
  EXPECT_EQ(Read(), kTrain);
}

TEST_F(TinyFeed, MayHaveBeenThroughASpreadsheet) {
  files.erase("stop_times.txt");
  files["Stop_Times.CSV"] =
      "Summer\r\n\r\nTrip ID;Stop ID;Stop Sequence;Arrival Time;Departure Time\r\n"
      "t1;a;1;7:00 AM;07.00\r\n;;;;\r\nt1;b;2;7:10;7:11\r\nt1;c;3;7:20;\r\n";
  EXPECT_EQ(Read(), kTrain);
}

TEST_F(TinyFeed, IsRefusedIfIncompleteOrOneOfSeveral) {
  const test::Files whole = files;
  files.erase("stops.txt");
  EXPECT_EQ(Fault(), "f.zip: stops.txt is missing or empty");
  files = {{"rail.zip", "x"}};
  EXPECT_EQ(Fault(), R"(f.zip is no GTFS feed, but holds "rail.zip"; give one of those)");
  for (const auto& [name, bytes] : whole) files["a/" + name] = files["b/" + name] = bytes;
  EXPECT_THAT(Fault(), HasSubstr(R"(several feeds, in "a", "b")"));
}

TEST_F(TinyFeed, NamesARouteByIdOrElseByName) {
  files["routes.txt"] += "tram,R 1,,0,m\nbus,R 1,,3,m\n";
  files["trips.txt"] += "tram,w,t2,1,\nbus,w,t3,2,\n";
  AddStopTimes("t2", 8);
  AddStopTimes("t3", 9);
  for (const char* const name : {"dale LINE", "r 1"}) {
    request.routes = {name};
    EXPECT_EQ(Read(), kTrain);
  }
  EXPECT_THAT(Notes(), HasSubstr(R"(not rail and left out: "tram", "bus")"));
  request.routes = {"tram"};
  EXPECT_EQ(Read(), "1: Alder 8:00, Birch 8:10\n");
  request.routes = {"r", "R1"};
  EXPECT_THAT(Fault(), HasSubstr(R"(the feed has no route "R1"; did you mean)"));
  request.routes = {"bus"};
  EXPECT_THAT(Fault(), HasSubstr("is run by buses"));
  request.keep_buses = true;
  EXPECT_EQ(Read(), "2: Alder 9:00, Birch 9:10\n");
}

TEST_F(TinyFeed, PutsPlatformsUnderTheirStation) {
  files["stops.txt"] += "B,Birch Central,45.1,9,,\nb1,Birch 1,,,B,1\nb2,Birch 2,,,B,2a\n";
  files["trips.txt"] += "r,w,t2,102,\n";
  SetStopTimes("t1,,7:00,a,1\nt1,7:10,7:11,b1,2\nt1,7:13,7:15,b2,3\nt1,7:20,,c,4\n");
  AddStopTimes("t2", 8, "c", "b2");
  EXPECT_EQ(Read(),
            "101: Alder 7:00, Birch Central 7:10-7:15 #1, Cedar 7:20\n"
            "102: Cedar 8:00, Birch Central 8:10 #2a\n");
  EXPECT_EQ(draft.stations[draft.trips[1].calls[1].station].id, "B");
  EXPECT_EQ(draft.trips[1].calls[1].feed_stop->stop_id, "b2");
}

TEST_F(TinyFeed, JoinsStopsOfOneNameOnlyIfTheyAreClose) {
  files["stops.txt"] += "b2,Birch (southbound),45.1005,9,,\nfar,Alder,45.05,9,,\n";
  files["trips.txt"] += "r,w,t2,102,\n";
  AddStopTimes("t2", 8, "b2", "far");
  EXPECT_THAT(Read(), HasSubstr("102: Birch 8:00, Alder 8:10"));
  EXPECT_EQ(draft.stations.size(), 4);
  EXPECT_THAT(Notes(), HasSubstr(R"(made one station: "Birch")"));
}

TEST_F(TinyFeed, TakesPatternsFromTheOtherTrainsButNotFromBuses) {
  files["routes.txt"] += "q,,,106,m\nbus,,,3,m\n";
  files["stops.txt"] += "z,Elsewhere,46,9,,\n";
  files["trips.txt"] += "q,other,t2,,\nq,other,t3,,\nbus,w,t4,,\nq,w,t5,Bus 5,\n";
  files["stop_times.txt"] += "t2,,,a,9\nt3,,,z,1\nt2,,,z,5\nt3,,,a,2\nt2,bad,,c,1,extra\n";
  AddStopTimes("t4", 8, "b", "a");
  AddStopTimes("t5", 8, "c", "b");
  EXPECT_EQ(Read(), kTrain);
  EXPECT_THAT(draft.other_patterns, ElementsAre(ElementsAre(2, 0)));
}

}  // namespace
}  // namespace meetpass::importing::gtfs
