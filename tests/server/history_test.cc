#include "tests/server/registry_fixture.h"

namespace meetpass::test {
namespace {

using server::History;

// Reads a part of the first day.
struct Reading {
  const char* name;
  void (*read)(const History& history, server::DayId day);
};

void PrintTo(const Reading& reading, std::ostream* out) { *out << reading.name; }

class ReadingHistory : public RegistryFixture, public testing::WithParamInterface<Reading> {
 protected:
  void ExpectNotFoundAfter(const std::function<void()>& removal, const std::string& words) {
    const server::DayId day = Line().Report(Late("a")).coverage.day;
    Load(NextDay(), true);
    const History history = registry->HistoryOf(Line());
    const auto read = [&] { GetParam().read(history, day); };
    EXPECT_NO_THROW(read());
    store->after_listing_days = removal;
    // A matcher may call its function again to explain itself, and then the day is long gone.
    try {
      read();
      ADD_FAILURE() << "it answered";
    } catch (const server::Refusal& refusal) {
      EXPECT_EQ(refusal.code(), Code::kNotFound);
      EXPECT_THAT(refusal.what(), testing::HasSubstr(words));
    }
  }
};

TEST_P(ReadingHistory, IsRefusedIfTheTerritoryIsDeletedMeanwhile) {
  ExpectNotFoundAfter([&] { registry->Delete("fse-line-1"); }, "was deleted");
}

TEST_P(ReadingHistory, IsRefusedIfTheDayIsPrunedMeanwhile) {
  const auto later = std::chrono::system_clock::now() + std::chrono::hours(1);
  const auto prune = [&] {
    while (store->Prune(later).more) continue;
  };
  ExpectNotFoundAfter(prune, "has no day");
}

void ReadEvents(const History& history, server::DayId day) {
  v1::ListEventsRequest request;
  request.set_day(day);
  history.Events(request);
}
void ReadTimetable(const History& history, server::DayId day) { history.Timetable(day); }
void ReadRevision(const History& history, server::DayId /*day*/) { history.Revision(1); }

INSTANTIATE_TEST_SUITE_P(Of, ReadingHistory,
                         testing::Values(Reading{"events", ReadEvents},
                                         Reading{"timetable", ReadTimetable},
                                         Reading{"revision", ReadRevision}));

}  // namespace
}  // namespace meetpass::test
