#include "solver/what_if.h"

#include <gmock/gmock.h>

#include <set>

#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::test {
namespace {

using rail::kMinute;
using testing::ElementsAre;

// Trains 2 and 1 meet in B, and so do 4 and 3 two hours later.
class WhatIfs : public testing::Test {
 protected:
  WhatIfs() { Publish(); }

  void Publish() {
    standpoint_.published = live_.Solve({.threads = 1});
    standpoint_.covered = standpoint_.events.size();
  }
  void Report(const rail::Event& event) {
    live_.Apply(event);
    standpoint_.events.push_back(event);
  }
  WhatIfAnswer Ask(std::vector<rail::Event> events, int alternatives = 0) const {
    return WhatIf(standpoint_,
                  {.events = std::move(events), .alternatives = alternatives, .threads = 1});
  }

  rail::Event Late(std::string_view train, std::string_view segment, int minutes) const {
    return Observed("7:50", Delay(*line_, train, segment, minutes * kMinute));
  }

  // For each of the two pairs, the station in which it meets.
  static std::string Meets(const rail::Schedule& schedule) {
    std::string places;
    for (const int even : {0, 2}) {
      const auto& up = schedule.trains[even]->times;
      const auto& down = schedule.trains[even + 1]->times;
      places += down[4] <= up[1] ? 'A' : up[4] <= down[1] ? 'C' : 'B';
    }
    return places;
  }
  static std::vector<std::string> Meets(const std::vector<Alternative>& alternatives) {
    std::vector<std::string> all;
    all.reserve(alternatives.size());
    for (const Alternative& alternative : alternatives) all.push_back(Meets(alternative.schedule));
    return all;
  }

  std::shared_ptr<const rail::Timetable> line_ = MakeTimetable(
      {.segments = "A:2 ab B:2 bc C:2",
       .meeting = kMinute,
       .trains = {"2 8:00 A/1 1 ab 10 B/1 2 bc 10 C/1 1", "1 8:00 C/2 1 bc 10 B/2 2 ab 10 A/2 1",
                  "4 10:00 A/1 1 ab 10 B/1 2 bc 10 C/1 1",
                  "3 10:00 C/2 1 bc 10 B/2 2 ab 10 A/2 1"}});
  Rescheduler live_{line_};
  Standpoint standpoint_{.timetable = line_};
};

TEST_F(WhatIfs, GiveWhatWouldBePublished) {
  Report(Late("2", "A", 5));
  Publish();
  Report(Late("3", "C", 4));  // No schedule covers this one yet.
  const rail::Schedule tried = Ask({Late("2", "A", 3)}).schedule;

  Report(Late("2", "A", 3));
  Publish();
  for (size_t train = 0; train < line_->trains.size(); ++train) {
    EXPECT_EQ(*tried.trains[train], *standpoint_.published.trains[train]);
  }
  EXPECT_EQ(tried.trains[0]->times[1], At("8:09"));
}

TEST_F(WhatIfs, NeedNoPublishedSchedule) {
  standpoint_.published = {};
  // Train 2 is 5 minutes late in five movements, and holds train 1 for 4 in its last three.
  EXPECT_EQ(Ask({Late("2", "A", 5)}, 1).schedule.summary.figures.total_delay,
            (5 * 5 + 3 * 4) * kMinute);
}

TEST_F(WhatIfs, FollowTheWallClock) {
  standpoint_.wall = At("7:55");
  EXPECT_EQ(Ask({}).schedule.now, At("7:55"));
}

TEST_F(WhatIfs, RefuseOverridesThatClash) {
  const rail::Event two_first{.kind = rail::OrderPin{{0, 1}, {1, 3}}, .id = "first"};
  const rail::Event one_first{.kind = rail::OrderPin{{1, 3}, {0, 1}}};
  EXPECT_THAT(
      [&] {
        Ask({two_first, one_first});
      },
      testing::Throws<rail::InputError>(
          testing::Property(&rail::InputError::kind, rail::InputError::Kind::kClash)));
}

TEST_F(WhatIfs, GiveAlternativesBestFirstAndCombineThemWhenThereAreTooFew) {
  // Moving a meet to A costs the less, the later the train from A is.
  const std::vector events = {Late("2", "A", 5), Late("4", "A", 8)};
  const WhatIfAnswer answer = Ask(events, 3);
  EXPECT_EQ(Meets(answer.schedule), "BB");
  EXPECT_THAT(Meets(answer.alternatives), ElementsAre("BA", "AB", "AA"));
  EXPECT_THAT(Meets(Ask(events, 1).alternatives), ElementsAre("BA"));
}

TEST_F(WhatIfs, GiveOverridesThatBringEachAlternativeAbout) {
  const std::vector events = {Late("2", "A", 5), Late("4", "A", 8)};
  const WhatIfAnswer answer = Ask(events, kMaxAlternatives);
  ASSERT_GE(answer.alternatives.size(), 3);
  std::set<std::string> seen = {Meets(answer.schedule)};
  for (const Alternative& alternative : answer.alternatives) {
    EXPECT_TRUE(seen.insert(Meets(alternative.schedule)).second);
    Rescheduler again(line_);
    for (const rail::Event& event : events) again.Apply(event);
    again.Solve({.threads = 1});
    for (const rail::Event& event : alternative.overrides) again.Apply(event);
    const rail::Schedule schedule = again.Solve({.threads = 1});
    EXPECT_EQ(Meets(schedule), Meets(alternative.schedule));
    EXPECT_EQ(schedule.summary.figures, alternative.schedule.summary.figures);
  }
}

TEST_F(WhatIfs, OfferThePublishedOrderEvenWhereNoTrainIsHeld) {
  // Train 1 is through long before train 2 can start.
  const WhatIfAnswer answer = Ask({Late("2", "A", 40)}, 1);
  EXPECT_EQ(Meets(answer.schedule), "AB");
  EXPECT_THAT(Meets(answer.alternatives), ElementsAre("BB"));
}

TEST_F(WhatIfs, OfferNoAlternativeThatAnOverrideRulesOut) {
  const rail::Event two_first{.kind = rail::OrderPin{{0, 1}, {1, 3}}};
  EXPECT_THAT(Meets(Ask({Late("2", "A", 5), two_first}, 5).alternatives), ElementsAre());
}

TEST_F(WhatIfs, LookForNoAlternativeOnceStopped) {
  Report(Late("2", "A", 5));
  std::stop_source stop;
  const WhatIfQuestion question{.alternatives = 1, .threads = 1, .stop = stop.get_token()};
  EXPECT_EQ(WhatIf(standpoint_, question).alternatives.size(), 1);
  stop.request_stop();
  EXPECT_EQ(WhatIf(standpoint_, question).alternatives.size(), 0);
}

TEST_F(WhatIfs, RefuseMoreThanFiveAlternatives) { EXPECT_THROW(Ask({}, 6), rail::InputError); }

}  // namespace
}  // namespace meetpass::test
