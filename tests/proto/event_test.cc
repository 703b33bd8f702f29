#include "proto/translation/event.h"

#include <gmock/gmock.h>

#include <limits>

#include "proto/translation/timetable.h"
#include "tests/proto/refusal.h"
#include "tests/proto/small_line.h"

namespace meetpass::translation {
namespace {

using Kind = rail::InputError::Kind;
using testing::HasSubstr;
using testing::Property;
using testing::StartsWith;
using testing::Throws;

class EventMessage : public testing::Test {
 protected:
  EventMessage() {
    disturbance().set_train("110");
    disturbance().set_segment("ab");
    disturbance().mutable_duration()->set_seconds(600);
  }

  v1::Disturbance& disturbance() { return *event_.mutable_disturbance(); }
  rail::Disturbance Read() const {
    return std::get<rail::Disturbance>(ToEvent(event_, timetable_).kind);
  }
  std::string Fault() const {
    return Refusal([&] { Read(); });
  }
  void ExpectKind(Kind kind) const {
    EXPECT_THAT([&] { Read(); }, Throws<rail::InputError>(Property(&rail::InputError::kind, kind)));
  }

  rail::Timetable timetable_ = ToTimetable(SmallLine());
  v1::Event event_;
};

TEST_F(EventMessage, NamesAMovementAndADuration) {
  EXPECT_EQ(Read(), (rail::Disturbance{.train = 0, .movement = 1, .duration = 600}));
  EXPECT_EQ(ToEvent(event_, timetable_).time, std::nullopt);
}

TEST_F(EventMessage, CarriesClockTimes) {
  event_.set_time("8:05");
  disturbance().set_until("25:00");
  EXPECT_EQ(Read(), (rail::Disturbance{.train = 0, .movement = 1, .until = 25 * 3600L}));
  EXPECT_EQ(ToEvent(event_, timetable_).time, 8 * 3600 + 5 * 60);
}

TEST_F(EventMessage, FindsASegmentByNameInAnyCaseAndUnicodeForm) {
  for (const char* name : {"Città", "città", "CITTÀ", "Citta\u0300"}) {
    disturbance().set_segment(name);
    EXPECT_EQ(Read().movement, 2) << name;
  }
}

TEST_F(EventMessage, PrefersAnIdToANameAndAnExactNameToAnother) {
  timetable_.segments[0].name = "ab";
  EXPECT_EQ(Read().movement, 1);
  timetable_.segments[0].name = "CITTÀ";
  disturbance().set_segment("Città");
  EXPECT_EQ(Read().movement, 2);
}

TEST_F(EventMessage, RefusesAnAmbiguousNameWithTheIds) {
  timetable_.segments[0].name = "Città";
  disturbance().set_segment("Città");
  EXPECT_EQ(Fault(), R"(segment "Città" is ambiguous; use one of the ids "a", "b")");
  ExpectKind(Kind::kInvalid);
}

TEST_F(EventMessage, DoesNotFindAnUnknownTrain) {
  event_.set_id("e1");
  disturbance().set_train("1100");
  EXPECT_EQ(Fault(), R"(event e1: train "1100" is not in the timetable; did you mean "110"?)");
  ExpectKind(Kind::kNotFound);
  disturbance().set_train("express");
  EXPECT_THAT(Fault(), HasSubstr(R"(its trains are "110", "107")"));
}

TEST_F(EventMessage, DoesNotFindAnUnknownSegment) {
  disturbance().set_segment("Alberobelo");
  EXPECT_EQ(Fault(),
            R"(segment "Alberobelo" is not in the timetable; did you mean "Alberobello"?)");
  ExpectKind(Kind::kNotFound);
}

TEST_F(EventMessage, DoesNotFindASegmentOffTheTrainsRoute) {
  disturbance().set_train("107");
  disturbance().set_segment("Alberobello");
  EXPECT_EQ(
      Fault(),
      R"(train 107 does not run through segment "Alberobello"; it runs from b (Città) to ab)");
  ExpectKind(Kind::kNotFound);
}

TEST_F(EventMessage, RefusesWhatIsLeftOut) {
  disturbance().clear_extent();
  EXPECT_THAT(Fault(), StartsWith("the disturbance has no extent"));
  disturbance().clear_segment();
  EXPECT_EQ(Fault(), "the disturbance names no segment");
  disturbance().clear_train();
  EXPECT_EQ(Fault(), "the disturbance names no train");
  ExpectKind(Kind::kInvalid);
  event_.clear_kind();
  EXPECT_THAT(Fault(), StartsWith("the event does not say what happened"));
}

TEST_F(EventMessage, TakesWholeSecondsUpToADay) {
  auto& duration = *disturbance().mutable_duration();
  duration.set_seconds(86400);
  EXPECT_EQ(Read().duration, 86400);
  duration.set_seconds(86401);
  EXPECT_EQ(Fault(), "duration 24h00m01s is too long; the limit is 24h");
  duration.set_seconds(std::numeric_limits<std::int64_t>::max());
  EXPECT_THAT(Fault(), HasSubstr("is too long"));
  duration.set_seconds(-60);
  EXPECT_EQ(Fault(), "duration -60s is negative");
  duration.set_seconds(0);
  duration.set_nanos(250'000'000);
  EXPECT_THAT(Fault(), StartsWith("duration 0.25s has a fraction of a second"));
  duration.set_nanos(2'000'000'000);
  EXPECT_THAT(Fault(), StartsWith("duration has 2000000000 nanos"));
}

TEST_F(EventMessage, TakesClockTimesUpToADayAfterTheLastTrain) {
  disturbance().set_until("32:25");
  EXPECT_EQ(Fault(), "accepted");
  disturbance().set_until("32:25:01");
  EXPECT_EQ(Fault(), R"(until "32:25:01" is more than 24h after the timetable ends at 08:25:00)");
  event_.set_time("80:05");
  EXPECT_THAT(Fault(), StartsWith(R"(time "80:05" is more than 24h after)"));
  event_.set_time("soon");
  EXPECT_THAT(Fault(), StartsWith(R"(time "soon" is not a clock time)"));
}

TEST_F(EventMessage, RefusesALongIdWithoutRepeatingAllOfIt) {
  event_.set_id(std::string(5000, 'x'));
  EXPECT_THAT(Fault(), HasSubstr("is 5000 bytes long; the limit is 128"));
  EXPECT_LT(Fault().size(), 200);
}

}  // namespace
}  // namespace meetpass::translation
