#include <gmock/gmock.h>

#include "tests/client/cli/served_line.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;

constexpr const char* kHeader =
    "train,station,arrival,departure,track,timetabled_arrival,timetabled_departure,"
    "timetabled_track,arrival_delay_s,departure_delay_s,remark\n";

Outcome Export(const v1::Timetable& line, const std::string& events = "[]") {
  const ScratchFolder folder;
  return RunClient({"export", "-", "--events", folder.Write("events", events)},
                   {.input = text::ToJson(line)});
}

TEST(Export, HasARowForEachCallWithItsDelays) {
  // 110 leaves the single track at 08:13, and 107 may enter it 3 minutes later.
  EXPECT_EQ(Export(SmallLine(), R"({"disturbance": {"train": "110", "segment": "ab",
                                                    "duration": "120s"}})")
                .out,
            std::string(kHeader) +
                "110,Alberobello,08:00:00,08:01:00,1,08:00:00,08:01:00,1,0,0,\n"
                "110,Città,08:13:00,08:14:00,1,08:11:00,08:12:00,1,120,120,\n"
                "107,Città,08:13:00,08:16:00,2,08:13:00,08:15:00,2,0,60,\n");
}

TEST(Export, SaysWhatBecameOfTrains) {
  const Outcome outcome = Export(SmallLine(), R"([
      {"cancellation": {"train": "107"}},
      {"cancellation": {"train": "110", "lastSegment": "ab"}},
      {"extraTrain": {"id": "X", "direction": "DIRECTION_EVEN",
                      "movements": [{"segment": "a", "start": "24:00", "end": "24:05"}]}}])");
  EXPECT_EQ(outcome.out,
            std::string(kHeader) +
                "110,Alberobello,08:00:00,08:01:00,1,08:00:00,08:01:00,1,0,0,cut short\n"
                "X,Alberobello,24:00:00,24:05:00,1,,,,,,extra\n");
  EXPECT_THAT(outcome.err, HasSubstr(R"(no rows for 1 train, cancelled or in no station: "107")"));
  EXPECT_THAT(RunClient({"export", MEETPASS_SOURCE_DIR "/examples/otter-ring.json", "--events",
                         MEETPASS_SOURCE_DIR "/examples/otter-ring-events.jsonl"})
                  .out,
              testing::ContainsRegex("\nN3,Dunnock,[0-9:,]+,,,,,,diverted\nN3,Corve,"));
}

TEST(Export, KeepsNamesAsText) {
  v1::Timetable line = SmallLine();
  line.mutable_trains(0)->set_id("=1+1");
  line.mutable_trains(1)->set_id("'@x");
  line.mutable_segments(0)->set_name(R"(+"A", B)");
  line.mutable_segments(2)->set_name("'s-Hertogenbosch");
  line.mutable_segments(2)->mutable_tracks(1)->set_id("-2");
  line.mutable_trains(1)->mutable_movements(0)->set_track("-2");
  EXPECT_THAT(
      Export(line).out,
      AllOf(HasSubstr("\n'=1+1,\"'+\"\"A\"\", B\",08:00:00,"),
            HasSubstr("\n''@x,'s-Hertogenbosch,08:13:00,08:15:00,'-2,08:13:00,08:15:00,'-2,")));
}

TEST(Export, IsReadBackByImportWithItsNamesAndScheduledTimes) {
  v1::Timetable line = SmallLine();
  line.mutable_trains()->RemoveLast();
  line.mutable_trains(0)->set_id("'=110");
  line.mutable_segments(0)->set_name(R"( @"A"; B)");
  const ScratchFolder folder;
  const std::string csv = folder.Write(
      "day.csv",
      Export(line, R"({"disturbance": {"train": "'=110", "segment": "ab", "duration": "120s"}})")
          .out);
  ASSERT_EQ(RunClient({"import", "csv", csv, "-o", folder.path() / "day.json"}).status, 0);
  const auto read = FromJson<v1::Timetable>(folder.Read("day.json"));
  EXPECT_EQ(read.trains(0).id(), "'=110");
  EXPECT_THAT(read.segments(),
              testing::Contains(testing::Property(&v1::Segment::name, R"(@"A"; B)")));
  EXPECT_THAT(Export(read).out, HasSubstr(",Città,08:13:00,08:14:00,1,08:13:00,08:14:00,"));
}

TEST(Export, TellsStationsOfOneNameApart) {
  v1::Timetable line = SmallLine();
  line.mutable_segments(2)->set_name("ALBEROBELLO");
  EXPECT_THAT(Export(line).out,
              AllOf(HasSubstr(",Alberobello (a),"), HasSubstr(",ALBEROBELLO (b),")));
}

TEST(Export, NeverOverwritesItsInputNorMixesItsSources) {
  const ScratchFolder folder;
  const std::string path = folder.Write("day.json", text::ToJson(SmallLine()));
  EXPECT_THAT(RunClient({"export", path, "-o", path}), Refuses("would overwrite the input"));
  EXPECT_THAT(RunClient({"export", path, "-o", folder.path() / "no/day.csv"}),
              Refuses("cannot write"));
  EXPECT_THAT(RunClient({"export", path, "--revision", "1"}), Refuses("a server's schedule"));
}

class ServedExport : public ServedLine {};

TEST_F(ServedExport, IsWhatTheSameFilesGive) {
  ASSERT_EQ(Run({"report", "cancel", "107"}).status, 0);
  const ScratchFolder folder;
  EXPECT_THAT(Run({"export", "--bom", "-o", folder.path() / "day.csv"}), Prints(""));
  EXPECT_EQ(folder.Read("day.csv"),
            "\uFEFF" + Export(SmallLine(), R"({"cancellation": {"train": "107"}})").out);
  EXPECT_EQ(Run({"export", "--revision", "1"}).out, Export(SmallLine()).out);
  EXPECT_THAT(Run({"export", "--method", "cbc"}), Refuses("are for solving a file"));
}

}  // namespace
}  // namespace meetpass::test
