#include <gmock/gmock.h>

#include "client/import/gtfs/reader.h"
#include "tests/client/import/source/drafts.h"
#include "tests/support/shared_folder.h"

namespace meetpass::importing::gtfs {
namespace {

class RealFeed : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(folder_)) GTEST_SKIP() << folder_ << " is absent";
  }

  Draft Read(const std::string& file, const Request& request) const {
    Feed feed(file, tables::OpenArchive(folder_ / file), "");
    Draft draft = ReadDraft(feed, request);
    test::Show(draft);
    return draft;
  }

 private:
  std::filesystem::path folder_ = test::SharedFolder() / "gtfs";
};

TEST_F(RealFeed, OfLombardyHasItsTrainsByTheirNumbers) {
  const absl::CivilDay date(2026, 5, 13);
  const Draft draft = Read("trenord-2026.zip", {date, {"S7"}});
  EXPECT_EQ(draft.trips.size(), 40);
  EXPECT_THAT(draft.trips, testing::Contains(testing::Field(&Trip::id, "24715")));
  EXPECT_EQ(Read("trenord-2026.zip", {date, {"R3", "RE_3", "S31"}}).trips.size(), 67);
}

TEST_F(RealFeed, OfTrentinoHasItsTrainsAndStops) {
  const Draft draft = Read("trentino-2017.zip", {absl::CivilDay(2017, 10, 11), {"352"}});
  EXPECT_EQ(draft.trips.size(), 46);
  EXPECT_EQ(draft.stations.size(), 38);
}

TEST_F(RealFeed, OfSardiniaHasItsTrains) {
  EXPECT_EQ(Read("sardegna-2025.zip", {absl::CivilDay(2025, 3, 12), {"10083"}}).trips.size(), 173);
}

}  // namespace
}  // namespace meetpass::importing::gtfs
