#include <absl/strings/str_split.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <random>

#include "proto/text/read_file.h"
#include "proto/translation/timetable.h"
#include "solver/checker/timetable_conflicts.h"
#include "tests/client/cli/client_checks.h"
#include "tests/proto/refusal.h"
#include "tests/proto/small_line.h"

namespace meetpass::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

Outcome Validate(const std::string& text, const std::string& option = "--") {
  return RunClient({"validate", option, "-"}, {.input = text});
}

std::vector<std::string> Lines(const std::string& text) {
  return absl::StrSplit(text, '\n', absl::SkipEmpty());
}

TEST(Validate, PassesASoundTimetable) {
  EXPECT_THAT(RunClient({"validate", "--strict", kExampleLine}),
              Prints("has no faults and no conflicts: 46 trains on 15 segments.\n"));
  EXPECT_THAT(RunClient({"validate", "absent.json"}), Refuses("cannot read absent.json"));
}

TEST(Validate, ListsEachFaultOnceAndTheConflictsOfTheOtherTrains) {
  const Outcome outcome = Validate(R"({
    "territory": "t", "serviceDate": "2027-02-30", "colour": {"of": [{"it": 1}]},
    "safety": {"meeting": "3m"},
    "segments": [{"id": "a", "tracks": [{"id": "1"}]}, {"id": "bare"}, {"id": "c", "tracks": [{"id": "1"}]}],
    "trains": [
      {"id": "1", "direction": "DIRECTION_ODD", "weight": 101, "movements": [
        {"segment": "a", "start": "8:00", "end": "8:10"}]},
      {"id": "2", "movements": [
        {"segment": "aa", "start": "8:00", "end": "late"},
        {"segment": "bare", "track": "1", "start": "8:10", "end": "8:20"},
        {"segment": "a", "track": "9", "start": "8:21", "end": "8:19"}]},
      {"id": "3", "direction": "DIRECTION_ODD", "movements": [
        {"segment": "a", "start": "8:05", "end": "8:15"}]},
      {"id": "3", "direction": "DIRECTION_ODD"}],
    "turnarounds": [{"fromTrain": "2", "toTrain": "1"}, {"fromTrain": "7", "leastDuration": "-1s"}],
    "junctions": [{"id": "j", "tracks": [{"segment": "bare"}, {"segment": "x"}, {"segment": "y"}]}],
    "diversions": [{"id": "d", "trains": ["2", "8"], "legs": [{"segment": "c", "duration": "1s"}]}]})");
  EXPECT_EQ(outcome.status, 2);
  std::vector<testing::Matcher<std::string>> expected;
  for (const char* start :
       {R"(line 2: unknown field "colour")", R"(line 3: "meeting" is "3m")",
        R"(service date "2027-02-30")", "segment bare: it has no tracks",
        R"(train id "3" is used twice)", "train 1: weight 101", "train 2: direction is missing",
        R"(train 2, movement 1: segment "aa")", R"(train 2, movement 1: end "late")",
        R"(train 2, movement 3: track "9")", "train 2, movement 3: it ends at 08:19:00, before",
        "train 2, movement 3: it starts at 08:21:00, but movement 2",
        "train number 4: it has no movements", R"(turnaround 2: train "7")",
        "turnaround 2: toTrain is missing", "turnaround 2: least duration",
        R"(junction j: segment "x")", R"(junction j: segment "y")", R"(diversion d: train "8")"}) {
    expected.emplace_back(StartsWith(std::string("fault: ") + start));
  }
  expected.emplace_back(StartsWith("conflict: trains 1 and 3 conflict in a"));
  EXPECT_THAT(Lines(outcome.out), testing::ElementsAreArray(expected));
  EXPECT_THAT(outcome.err,
              HasSubstr("has 19 faults and 1 conflict; 2 trains could not be checked"));
}

TEST(Validate, KeepsWhatItFoundBeforeBrokenJson) {
  EXPECT_THAT(Lines(Validate("{\"nmae\": [1],\n\"trains\": [7, {\"id\": 1,}").out),
              ElementsAre(HasSubstr(R"(line 1: unknown field "nmae")"),
                          HasSubstr(R"(line 2: "trains" is 7)"), HasSubstr(R"("id" is)"),
                          HasSubstr("broken JSON")));
}

TEST(Validate, ListsEveryConflictWhichOnlyStrictnessRefuses) {
  v1::Timetable line = SmallLine();
  const v1::Train model = line.trains(1);
  line.clear_trains();
  for (int i = 0; i < 30; ++i) {
    *line.add_trains() = model;
    line.mutable_trains(i)->set_id("\"\\" + std::to_string(i));
  }
  const std::string text = text::ToJson(line);
  // Each of 30 * 29 / 2 pairs, in two segments.
  EXPECT_THAT(Validate(text), Prints("has no faults and 870 conflicts"));
  EXPECT_EQ(Validate(text, "--strict").status, 2);
  const auto json = nlohmann::json::parse(Validate(text, "--json").out);
  EXPECT_EQ(json["faults"].size(), 0);
  ASSERT_EQ(json["conflicts"].size(), 870);
  EXPECT_THAT(json["conflicts"][0].get<std::string>(),
              StartsWith(R"(trains "\0 and "\1 conflict)"));
}

TEST(Validate, LimitsTheIdsOfAFeed) {
  v1::Timetable line = SmallLine();
  v1::Train& train = *line.mutable_trains(0);
  train.mutable_gtfs()->set_route_id(std::string(257, 'r'));
  train.mutable_gtfs()->set_start_time("noon");
  train.mutable_movements(0)->mutable_gtfs()->set_stop_id(std::string(256, 's'));
  train.mutable_movements(2)->mutable_gtfs()->set_stop_id("a\nb");
  line.mutable_trains(1)->mutable_gtfs()->set_trip_id(std::string(257, 't'));
  EXPECT_THAT(Lines(Validate(text::ToJson(line)).out),
              ElementsAre(HasSubstr("train 110: gtfs.tripId is missing"),
                          HasSubstr("is 257 bytes long; the limit is 256"),
                          HasSubstr(R"(train 110: gtfs.startTime "noon")"),
                          HasSubstr("train 110, movement 3: gtfs.stopId"),
                          HasSubstr("train 107: gtfs.tripId")));
}

// Removes a value anywhere in the file, or puts another in its place.
void Spoil(nlohmann::json& file, std::mt19937& random) {
  const nlohmann::json values = file.flatten();
  const auto any = [&] { return std::next(values.begin(), random() % values.size()); };
  nlohmann::json::json_pointer place(any().key());
  if (random() % 4 == 0 && !place.parent_pointer().empty()) place.pop_back();
  file[place] = random() % 3 == 0 ? nlohmann::json() : any().value();
}

TEST(Validate, FindsFirstWhatOthersRefuseAndLeavesATimetableThatCanBeChecked) {
  for (const char* example : {kFeatureLine, MEETPASS_SOURCE_DIR "/examples/otter-ring.json"}) {
    const auto sound = nlohmann::json::parse(text::ReadFile(example));
    for (unsigned seed = 0; seed < 150; ++seed) {
      std::mt19937 random(seed);
      nlohmann::json file = sound;
      for (unsigned i = 0; i <= seed % 8; ++i) Spoil(file, random);
      const std::string text = file.dump(1);
      text::Faults faults(text::Faults::Mode::kListAll);
      v1::Timetable message;
      text::ParseJson(text, message, faults);
      checker::TimetableConflicts(translation::ToTimetable(message, faults));
      EXPECT_EQ(Refusal([&] { translation::ToTimetable(FromJson<v1::Timetable>(text)); }),
                faults.list().empty() ? "accepted" : faults.list().front())
          << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace meetpass::test
