// News of the morning that comes at night, on the example line. It pushes the whole day up to
// `now`, inside the commitment window, where thousands of commitments cannot all be kept.

#include <gmock/gmock.h>

#include "solver/rescheduler.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/support/cases.h"

namespace meetpass {
namespace {

using testing::Contains;
using testing::Field;
using testing::HasSubstr;
using testing::Not;

TEST(LateNews, GetsAScheduleInAHurryThatGivesUpCommitmentsAndStrandsNobody) {
  const auto timetable = test::PapersLine().timetable;
  const rail::Timetable& line = *timetable;
  Rescheduler rescheduler(timetable, {.commitment_window = 5 * rail::kMinute});
  for (const rail::Event& event :
       {test::Entered(line, "142", "b7", "20:24"), test::Entered(line, "107", "b15", "8:31"),
        test::Observed("21:56", test::Close(line, "b11", "11:35", "12:04"))}) {
    rescheduler.Apply(event);
    rescheduler.Solve();
  }

  std::stop_source stopped;
  stopped.request_stop();
  rescheduler.Apply(test::Slow(line, "b5", "5:09", "5:32", 2 * rail::kHour));
  const rail::Schedule schedule = rescheduler.Solve({.stop = stopped.get_token(), .patience = {}});
  using Kind = rail::Alert::Kind;
  EXPECT_THAT(schedule.summary.warnings, Contains(HasSubstr("may give up more than it must")));
  EXPECT_THAT(schedule.alerts, Contains(Field(&rail::Alert::kind, Kind::kCommitmentBroken)));
  EXPECT_THAT(schedule.alerts, Not(Contains(Field(&rail::Alert::kind, Kind::kDeadlock))));
}

}  // namespace
}  // namespace meetpass
