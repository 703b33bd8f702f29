#include <absl/time/time.h>

#include <atomic>

#include "solver/rail/input_error.h"
#include "tests/server/registry_fixture.h"
#include "tests/server/valley.h"

namespace meetpass::test {
namespace {

using rail::InputError;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::Property;
using testing::ThrowsMessage;

// A wall clock that stands where it is put.
class Hands {
 protected:
  // "2026-03-02T08:00:00+01:00".
  void Set(const std::string& time) {
    absl::Time parsed;
    ASSERT_TRUE(absl::ParseTime(absl::RFC3339_sec, time, &parsed, nullptr));
    now_ = absl::ToChronoTime(parsed);
  }
  server::WallClock Clock() {
    return {.now = [this] { return now_.load(); }, .tick = std::chrono::milliseconds(1)};
  }

 private:
  std::atomic<std::chrono::system_clock::time_point> now_;
};

class DayClocks : public testing::Test, protected Hands {
 protected:
  std::string Read(const std::string& service_date, const std::string& time) {
    Set(time);
    const auto clock = server::DayClock::For(Clock(), *server::LoadTimetable(Valley(service_date)));
    return clock ? rail::FormatClockTime(clock->Now()) : "none";
  }
};

TEST_F(DayClocks, GoByTheTerritorysZoneAndRunOnPastMidnight) {
  EXPECT_EQ(Read("2026-03-02", "2026-03-02T07:05:30Z"), "08:05:30");
  EXPECT_EQ(Read("2026-07-02", "2026-07-02T07:05:30Z"), "09:05:30");
  EXPECT_EQ(Read("2026-03-02", "2026-03-02T23:59:59+01:00"), "23:59:59");
  EXPECT_EQ(Read("2026-03-02", "2026-03-03T00:00:00+01:00"), "24:00:00");
}

TEST_F(DayClocks, DoNotJumpWhenTheClocksGoForward) {
  EXPECT_EQ(Read("2026-03-29", "2026-03-29T01:59:59+01:00"), "02:59:59");
  EXPECT_EQ(Read("2026-03-29", "2026-03-29T03:00:00+02:00"), "03:00:00");
  EXPECT_EQ(Read("2026-03-29", "2026-03-29T08:00:00+02:00"), "08:00:00");
  EXPECT_EQ(Read("2026-03-28", "2026-03-29T03:00:00+02:00"), "26:00:00");
}

TEST_F(DayClocks, DoNotRepeatWhenTheClocksGoBack) {
  EXPECT_EQ(Read("2026-10-25", "2026-10-25T02:30:00+02:00"), "01:30:00");
  EXPECT_EQ(Read("2026-10-25", "2026-10-25T02:30:00+01:00"), "02:30:00");
  EXPECT_EQ(Read("2026-10-25", "2026-10-25T08:00:00+01:00"), "08:00:00");
  EXPECT_EQ(Read("2026-10-24", "2026-10-25T02:30:00+01:00"), "27:30:00");
}

TEST_F(DayClocks, StandStillBeforeTheDayAndFromADayAfterItsLastTrain) {
  EXPECT_EQ(Read("2026-03-02", "2026-03-01T22:00:00+01:00"), "00:00:00");
  EXPECT_EQ(Read("2026-03-02", "2036-03-02T08:00:00+01:00"), "33:24:00");
}

// The valley under the wall clock, from 7:00.
class WallClocks : protected Hands, public RegistryFixture {
 protected:
  WallClocks() {
    registry->Delete("fse-line-1");
    At("07:00:00");
    wall_clock = Clock();
    Restart();
  }

  void At(const std::string& time) { Set("2026-03-02T" + time + "+01:00"); }
  void StartWithRealSolver() {
    make_solver = server::ReschedulerFactory(1);
    Restart();
    Load(Valley());
  }
  bool Reaches(const std::string& now) {
    return Eventually([&] { return Latest().now() == now && !Latest().summary().solving(); });
  }
  static auto HasOverdue(const std::string& train) {
    return Contains(testing::AllOf(Property(&v1::Alert::kind, v1::ALERT_KIND_OVERDUE),
                                   Property(&v1::Alert::trains, Contains(train))));
  }
};

TEST_F(WallClocks, TellTheSolverTheTimeAndSolveOnlyWhenItAsks) {
  const std::uint64_t first = Load(Valley()).revision;
  EXPECT_EQ(Latest().now(), "07:00:00");
  At("07:00:01");
  ASSERT_TRUE(Eventually([&] { return script.wall == 7 * rail::kHour + 1; }));
  At("07:00:02");
  ASSERT_TRUE(Eventually([&] { return script.wall == 7 * rail::kHour + 2; }));
  EXPECT_EQ(Latest().revision(), first);

  script.advance_calls_for_solve = true;
  At("07:00:03");
  ASSERT_TRUE(Reaches("07:00:03"));
  EXPECT_EQ(Latest().revision(), first + 1);
  EXPECT_THAT(script.TakeCalls(), ElementsAre("new", "solve", "solve"));
  EXPECT_EQ(Line().day().events.size(), 0);
}

TEST_F(WallClocks, RefuseATimetableWithoutADateOrAZone) {
  v1::Timetable line = Valley("");
  EXPECT_THAT([&] { Load(line); }, ThrowsMessage<InputError>(HasSubstr(R"(no "serviceDate")")));
  Load(line = Valley());
  line.clear_time_zone();
  EXPECT_THAT([&] { Load(line); }, ThrowsMessage<InputError>(HasSubstr(R"(no "timeZone")")));
  EXPECT_TRUE(Load(Valley()).unchanged);
}

TEST_F(WallClocks, LeaveAStoredDayWithoutADateToItsEvents) {
  wall_clock.reset();
  Restart();
  Load(Valley(""));
  wall_clock = Clock();
  Restart();
  EXPECT_EQ(Solved(Entered("2", "A", "8:00")).event_sequence(), 1);
  Load(Valley(), true);
  EXPECT_EQ(Latest().now(), "07:00:00");
}

TEST_F(WallClocks, RefuseAnEventFromMoreThanAMinuteAhead) {
  Load(Valley());
  EXPECT_THAT([&] { Line().Report(Entered("2", "A", "7:01:01")); },
              ThrowsMessage<InputError>(HasSubstr("2026-03-02 in Europe/Rome is at 07:00:00")));
  EXPECT_EQ(Line().Report(Entered("2", "A", "7:01")).receipt.sequence, 1);

  Set("2026-03-01T22:00:00+01:00");
  EXPECT_TRUE(Line().Report(Entered("2", "A", "7:01")).receipt.duplicate);
  EXPECT_THAT([&] { Line().Report(Entered("1", "C", "0:00")); },
              ThrowsMessage<InputError>(HasSubstr("begins in 2h")));
  EXPECT_EQ(Line().Report(Late("planned", 60, "2", "A")).receipt.sequence, 2);
}

TEST_F(WallClocks, MakeATrainLateUntilItsReportComes) {
  StartWithRealSolver();
  At("08:00:00");
  Solved(Entered("2", "A", "8:00"));
  At("08:05:00");
  ASSERT_TRUE(Reaches("08:05:00"));
  EXPECT_THAT(Latest().alerts(), HasOverdue("2"));
  EXPECT_GE(Latest().trains(1).movements(0).end(), "08:05:00");

  const v1::Schedule after = Solved(Entered("2", "ab", "8:01"));
  EXPECT_THAT(after.alerts(), Not(HasOverdue("2")));
  EXPECT_EQ(after.trains(1).movements(0).end(), "08:01:00");
}

TEST_F(WallClocks, TakeADayThatIsLongOverAsRun) {
  Set("2030-01-01T00:00:00Z");
  StartWithRealSolver();
  EXPECT_EQ(Latest().now(), "33:24:00");
  EXPECT_EQ(Latest().summary().total_delay().seconds(), 0);
}

TEST_F(WallClocks, GoOnAfterARestartAndCanBeSwitchedOffAndOn) {
  StartWithRealSolver();
  At("08:00:00");
  Solved(Entered("2", "A", "8:00"));
  At("08:05:00");
  ASSERT_TRUE(Reaches("08:05:00"));

  Stop();
  At("08:07:00");
  Start();
  ASSERT_TRUE(Reaches("08:07:00"));
  EXPECT_THAT(Latest().alerts(), HasOverdue("2"));

  wall_clock.reset();
  Restart();
  ASSERT_TRUE(Reaches("08:00:00"));
  EXPECT_THAT(Latest().alerts(), Not(HasOverdue("2")));

  wall_clock = Clock();
  Restart();
  ASSERT_TRUE(Reaches("08:07:00"));
  EXPECT_THAT(Latest().alerts(), HasOverdue("2"));
  EXPECT_THAT(log.text(), Not(HasSubstr("[error]")));
}

}  // namespace
}  // namespace meetpass::test
