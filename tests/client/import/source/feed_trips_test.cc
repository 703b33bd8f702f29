#include "tests/client/import/source/tiny_feed.h"

namespace meetpass::importing::gtfs {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<std::string> Ids(const Draft& draft) {
  std::vector<std::string> ids;
  for (const Trip& trip : draft.trips) ids.push_back(trip.id);
  return ids;
}

TEST_F(TinyFeed, OrdersStopsBySequencesThatStartAtZeroSkipOrRepeat) {
  SetStopTimes("t1,7:20,7:20,c,100\nt1,7:00,7:00,a,0\nt1,7:10,7:11,b,9\nt1,7:00,7:00,a,0\n");
  EXPECT_EQ(Read(), kTrain);
  EXPECT_EQ(draft.trips[0].calls[2].feed_stop->sequence, 100);
}

TEST_F(TinyFeed, KeepsBlankTimesAndStopsInTheSameMinute) {
  SetStopTimes("t1,,7:00,a,1\nt1,,,b,2\nt1,7:00,,c,3\n");
  EXPECT_EQ(Read(), "101: Alder 7:00, Birch, Cedar 7:00\n");
}

TEST_F(TinyFeed, TakesAStopWithNoPickupAndNoDropOffForAPassingTime) {
  files["stop_times.txt"] =
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
      "t1,7:00,7:00,a,1,0,1\nt1,7:10,7:11,b,2,1,1\nt1,7:20,7:20,c,3,1,0\n";
  EXPECT_EQ(Read(), kTrain);
  for (int call = 0; call < 3; ++call) EXPECT_EQ(draft.trips[0].calls[call].passes, call == 1);
}

TEST_F(TinyFeed, CountsOnPastMidnightEvenIfTheFeedDoesNot) {
  for (const char* const hour : {"24", "00"}) {
    SetStopTimes(fmt::format("t1,,23:50,a,1\nt1,23:59,{0}:01,b,2\nt1,{0}:10,,c,3\n", hour));
    EXPECT_EQ(Read(), "101: Alder 23:50, Birch 23:59-24:01, Cedar 24:10\n");
  }
  EXPECT_THAT(Notes(), HasSubstr("counted on past 24:00"));
}

TEST_F(TinyFeed, NamesAFaultyTripAndTheWayRoundIt) {
  files["trips.txt"] += "r,w,t2,102,\n";
  const std::string sound = files["stop_times.txt"] + "t2,8:00,8:00,a,1\n";
  for (const auto& [row, cause] : std::vector<std::pair<std::string, std::string>>{
           {"t2,7:59,,b,2",
            R"(the time goes back, from 08:00:00 at "Alder" to 07:59:00 at "Birch")"},
           {"t2,8:61,,b,2", R"(arrival_time "8:61" is not a clock time such as 07:05:00)"},
           {"t2,8:10,,x,2", R"(stop_id "x" is not in stops.txt)"},
           {"t2,8:10,,b,1", "stop_sequence 1 is that of line 5 too"},
           {"t2,8:10,,b,", "stop_sequence is missing"},
           {"t2,,,b,2", R"(it has no time at its last stop, "Birch")"}}) {
    files["stop_times.txt"] = sound + row;
    request.skipped = {};
    EXPECT_EQ(Fault(), "f.zip/stop_times.txt: line 6: " + cause +
                           R"(; mend trip "t2", or leave it out with --skip "t2")");
    request.skipped = {"t2"};
    EXPECT_EQ(Read(), kTrain);
  }
  request.skipped = {"102", "103"};
  EXPECT_EQ(Fault(), R"(--skip "103" names none of the day's trains)");
}

TEST_F(TinyFeed, NotesTripsThatGoNowhere) {
  files["trips.txt"] += "r,w,t2,102,\nr,w,t3,103,\nr,w,t4,104,\nr,w,t4,104,\n";
  AddStopTimes("t3", 8);
  AddStopTimes("t4", 8);
  Read();
  EXPECT_THAT(Ids(draft), ElementsAre("101", "103", "104"));
  EXPECT_THAT(Notes(), HasSubstr(R"(fewer than two stations: "102")"));
  files["trips.txt"] += "r,other,t4,104,\n";
  EXPECT_THAT(Fault(),
              StartsWith(R"(f.zip/trips.txt: line 7: trip_id "t4" belongs to an earlier)"));
}

TEST_F(TinyFeed, GivesTrainsIdsThatADispatcherWouldType) {
  const std::string serial = "000221942201709102018062";
  SetTrips("trip_short_name", "r,w,t1,R 1 - 24715\nr,w,t2,\nr,w,t3,7\nr,w,t4,7\n");
  for (int i = 2; i <= 4; ++i) AddStopTimes("t" + std::to_string(i), 6 + i);
  for (const auto& [digit, hour, from] : std::vector<std::tuple<char, int, std::string>>{
           {'1', 11, "a"}, {'2', 12, "a"}, {'3', 12, "c"}, {'4', 12, "c"}}) {
    files["trips.txt"] += "r,w," + serial + digit + ",\n";
    AddStopTimes(serial + digit, hour, from);
  }
  Read();
  EXPECT_THAT(Ids(draft), ElementsAre("24715", "t2", "7-0900", "7-1000", "R 1-1100", "R 1-1200-a",
                                      "R 1-1200-1", "R 1-1200-2"));
}

TEST_F(TinyFeed, LeavesOutReplacementBusesHoweverTheyAreMarked) {
  files["stops.txt"] += "a2,Alder,45,9,,BUS\nb2,Birch (SEV),45.1,9,,\n";
  for (const auto& [trip, from, to] :
       std::vector<std::array<std::string, 3>>{{"t2,102,,714", "a", "b"},
                                               {"t2,Bus 102,,", "a", "b"},
                                               {"t2,SEV102,,", "a", "b"},
                                               {"t2,102,Birch (bus sostitutivo),", "a", "b"},
                                               {"r-BUS-2,102,,", "a", "b"},
                                               {"t2,102,,", "a2", "b2"}}) {
    SetTrips("trip_short_name,trip_headsign,trip_route_type", "r,w,t1,101,,\nr,w," + trip);
    SetStopTimes("");
    AddStopTimes("t1", 7);
    AddStopTimes(trip.substr(0, trip.find(',')), 8, from, to);
    request.keep_buses = false;
    EXPECT_EQ(Read(), "101: Alder 7:00, Birch 7:10\n") << trip;
    EXPECT_THAT(Notes(), HasSubstr("Left out as buses"));
    request.keep_buses = true;
    EXPECT_THAT(Read(), HasSubstr(" 8:10")) << trip;
  }
}

TEST_F(TinyFeed, LearnsHowItsReplacementBusesAreNumbered) {
  files["trips.txt"] += "r,w,t2,102,\nr,w,t3,103A,\n";
  AddStopTimes("t2", 8);
  AddStopTimes("t3", 9);
  EXPECT_THAT(Read(), HasSubstr("103A"));
  files["routes.txt"] += "x,Bus,,3,m\n";
  files["trips.txt"] += "x,w,b1,1A,\nx,w,b2,22A,\nx,w,b3,333A,\nx,w,b4,4,\nx,w,b5,5,\n";
  Read();
  EXPECT_THAT(Ids(draft), ElementsAre("101", "102"));
}

TEST_F(TinyFeed, DoesNotTakeATrainForABusBecauseOfWhereItGoes) {
  files["stops.txt"] += "d,Airport Bus,45.3,9,,\n";
  SetTrips("trip_headsign", "r,w,t1,Busto Arsizio\nr,w,t2,Airport Bus\nr,w,9bus7f,Bus Station\n");
  AddStopTimes("t2", 8, "c", "d");
  AddStopTimes("9bus7f", 9);
  Read();
  EXPECT_THAT(Ids(draft), ElementsAre("t1", "t2", "9bus7f"));
}

}  // namespace
}  // namespace meetpass::importing::gtfs
