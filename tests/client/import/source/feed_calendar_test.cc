#include "tests/client/import/source/tiny_feed.h"

namespace meetpass::importing::gtfs {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

const std::string kDates = "service_id,date,exception_type\n";

TEST_F(TinyFeed, RunsOnItsWeekdaysFromTheFirstDateToTheLast) {
  for (const absl::CivilDay day : {absl::CivilDay(2026, 1, 1), absl::CivilDay(2026, 12, 31)}) {
    request.date = day;
    EXPECT_EQ(Read(), kTrain);
  }
  request.date = absl::CivilDay(2026, 5, 16);
  EXPECT_EQ(Fault(), R"(no trains of "r" run on 2026-05-16; the nearest dates with trains are )"
                     "2026-05-15 and 2026-05-18");
  request.date = absl::CivilDay(2027, 1, 1);
  EXPECT_THAT(Fault(), EndsWith("the last date with trains is 2026-12-31"));
}

TEST_F(TinyFeed, HasExceptionsOrOnlyThose) {
  files["calendar_dates.txt"] = kDates + "w,20260513,2\nw,20260516,1\nbus,someday,9\n";
  EXPECT_THAT(Fault(), EndsWith("2026-05-12 and 2026-05-14"));
  files.erase("calendar.txt");
  EXPECT_THAT(Fault(), EndsWith("the first date with trains is 2026-05-16"));
  request.date = absl::CivilDay(2026, 5, 16);
  EXPECT_EQ(Read(), kTrain);
}

TEST_F(TinyFeed, RefusesADateThatMayBeInEitherMonth) {
  files["calendar_dates.txt"] = kDates + "w,05/06/2026,2\n";
  EXPECT_EQ(Fault(),
            R"(f.zip/calendar_dates.txt: line 2: date "05/06/2026" is not a date; write YYYYMMDD)");
}

TEST_F(TinyFeed, NotesTripsAndStopTimesThatBelongToNothing) {
  files["stop_times.txt"] += "t3,7:00,,a,1\nT1,7:30,,a,4\n";
  files["trips.txt"] += "r,ww,t2,102,\nrr,w,t3,103,\n";
  EXPECT_EQ(Read(), kTrain);
  EXPECT_THAT(Notes(), HasSubstr(R"(is in no calendar: "102")"));
  EXPECT_THAT(Notes(), HasSubstr(R"(not in routes.txt: "t3")"));
  EXPECT_THAT(Notes(), HasSubstr(R"(not in trips.txt: "line 6: T1".)"));
}

TEST_F(TinyFeed, ListsItsRailRoutesWithTheirDates) {
  files["routes.txt"] += "bus,,,714,m\nnight,,,105,m\n";
  files["trips.txt"] += "night,n,t2,,\nbus,w,t3,,\n";
  files["calendar_dates.txt"] = kDates + "w,20260101,2\nn,20260516,1\n";
  const auto routes = With([&](Feed& feed) { return ListRoutes(feed, request.date); });
  using Day = absl::CivilDay;
  const auto has_id = [](const char* id) { return testing::Field(&Route::id, id); };
  EXPECT_THAT(routes,
              testing::ElementsAre(testing::FieldsAre(has_id("r"), Day(2026, 1, 2),
                                                      Day(2026, 12, 31), Weekdays(0b0011111), 1),
                                   testing::FieldsAre(has_id("night"), Day(2026, 5, 16),
                                                      Day(2026, 5, 16), Weekdays(0b0100000), 0)));
}

TEST_F(TinyFeed, MakesATrainOfEachRunOfAFrequency) {
  const std::string header = "trip_id,start_time,end_time,headway_secs\n";
  files["frequencies.txt"] = header + "t1,23:00:00,24:00:00,1800\nt1,24:00:00,24:01:00,600\n";
  EXPECT_EQ(Read(),
            "101-2300: Alder 23:00, Birch 23:10-23:11, Cedar 23:20\n"
            "101-2330: Alder 23:30, Birch 23:40-23:41, Cedar 23:50\n"
            "101-2400: Alder 24:00, Birch 24:10-24:11, Cedar 24:20\n");
  EXPECT_EQ(draft.trips[1].feed_trip->start_time, 23 * 3600 + 1800);
  EXPECT_EQ(draft.trips[1].block, "");
  EXPECT_THAT(Notes(), HasSubstr("only a headway"));
  files["frequencies.txt"] = header + "t1,0:00,24:00,0\n";
  EXPECT_THAT(Fault(), HasSubstr(R"(line 2: headway_secs "0" is not a whole number from 1)"));
  files["frequencies.txt"] = header + "t1,0:00,999:00,1\n";
  EXPECT_THAT(Fault(), EndsWith("line 2: this makes more than the limit of 10000 trains"));
}

}  // namespace
}  // namespace meetpass::importing::gtfs
