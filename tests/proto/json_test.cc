#include "proto/text/json.h"

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include "meetpass/v1/service.pb.h"
#include "proto/text/read_file.h"
#include "tests/proto/refusal.h"
#include "tests/proto/small_line.h"
#include "tests/support/example_line.h"

namespace meetpass::text {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::string TimetableFault(std::string_view json) {
  v1::Timetable timetable;
  return Refusal([&] { ParseJson(json, timetable); });
}

std::string EventsFault(std::string_view json) {
  return Refusal([&] { ParseEvents(json); });
}

std::vector<std::string> EventIds(std::string_view json) {
  std::vector<std::string> ids;
  for (const v1::Event& event : ParseEvents(json)) ids.push_back(event.id());
  return ids;
}

template <typename Message>
void ExpectSameAsProtobuf(const std::string& json) {
  Message ours;
  Message theirs;
  ParseJson(json, ours);
  ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(json, &theirs).ok()) << json;
  EXPECT_EQ(ours.DebugString(), theirs.DebugString());
}

TEST(ParseJson, AgreesWithProtobufOnTheExampleLine) {
  ExpectSameAsProtobuf<v1::Timetable>(ReadFile(test::kExampleLine));
}

TEST(ParseJson, AgreesWithProtobufOnEveryFormOfValue) {
  ExpectSameAsProtobuf<v1::Schedule>(R"({
    "territory": "Citt\u00e0 \"\ud83d\ude86\"", "revision": "18446744073709551615",
    "event_sequence": 7, "now": null, "trains": [],
    "summary": {"totalDelay": "-1.5s", "solveTime": "0.000000001s", "finalDelay": "0s",
                "delayedTrains": 3.0e1, "delayedMovements": "4", "objective": 2,
                "quality": "QUALITY_OPTIMAL", "lowerBound": 1.5, "warnings": ["a", "b"],
                "solving": true}})");
}

TEST(ParseJson, ReadsBackWhatToJsonWrites) {
  v1::Timetable copy;
  ParseJson(ToJson(SmallLine()), copy);
  EXPECT_EQ(copy.DebugString(), SmallLine().DebugString());
}

TEST(ParseJson, ReplacesTheMessageOrLeavesItAlone) {
  v1::Timetable line = SmallLine();
  EXPECT_THROW(ParseJson(R"({"territory": "other", "colour": 1})", line), rail::InputError);
  EXPECT_EQ(line.territory(), "valley");
  ParseJson(R"({"territory": "other"})", line);
  EXPECT_EQ(line.trains_size(), 0);
}

TEST(ParseJson, NamesTheLineTrainAndMovementOfAnUnknownField) {
  EXPECT_EQ(
      TimetableFault("{\"trains\": [\n{\"id\": \"110\", \"movements\": [{},\n{\"strat\": 1}]}]}"),
      R"(line 3, train 110, movement 2: unknown field "strat"; did you mean "start"?)");
}

TEST(ParseJson, ListsTheFieldsWhenNoneIsNear) {
  EXPECT_EQ(TimetableFault(R"({"segments": [{"tracks": [{"platform": 1}]}]})"),
            R"(line 1, segment number 1, track number 1: unknown field "platform"; )"
            R"(the fields of Track are "id", "direction")");
}

TEST(ParseJson, RefusesAKeyGivenTwiceInEitherSpelling) {
  EXPECT_EQ(TimetableFault(R"({"trains": [], "trains": []})"),
            R"(line 1: "trains" is given twice; keep one)");
  EXPECT_THAT(TimetableFault(R"({"timeZone": "UTC", "time_zone": "UTC"})"), HasSubstr("twice"));
}

TEST(ParseJson, ListsTheNamesOfAnEnum) {
  EXPECT_EQ(TimetableFault(R"({"trains": [{"id": "7", "direction": "odd"}]})"),
            R"(line 1, train 7: "direction" is "odd"; )"
            R"(it must be one of "DIRECTION_EVEN", "DIRECTION_ODD")");
  EXPECT_THAT(TimetableFault(R"({"trains": [{"direction": 3}]})"), HasSubstr("must be one of"));
}

TEST(ParseJson, SaysWhatShapeAValueMustHave) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {R"({"trains": [{"id": 110}]})", R"("id" is 110; it must be text in double quotes)"},
      {R"({"trains": {}})", R"("trains" is an object; it must be a list in [ ])"},
      {R"({"trains": "110"})", "it must be a list in [ ]"},
      {R"({"trains": [[]]})", R"(an entry of "trains" is a list; it must be an object in { })"},
      {R"({"trains": [null]})", R"(an entry of "trains" is null)"},
      {R"({"trains": ["110"]})", "it must be an object in { }"},
      {R"({"name": []})", R"("name" is a list; it must be text)"},
      {R"({"segments": [{"lengthMeters": -1}]})", "it must be a whole number from 0"},
      {R"({"segments": [{"lengthMeters": 1.5}]})", "it must be a whole number from 0"},
      {R"({"segments": [{"lengthMeters": 4294967296}]})", "it must be a whole number from 0"},
      {"[]", "found a list in place of an object"},
      {"null", "found null in place of an object"},
  };
  for (const auto& [json, fault] : faults) EXPECT_THAT(TimetableFault(json), HasSubstr(fault));
}

TEST(ParseJson, TakesDurationsOnlyInSeconds) {
  for (const std::string value :
       {"180", R"("180")", R"("3m")", R"("3ms")", R"("s")", R"("1.2.3s")", R"({"seconds": 180})"}) {
    EXPECT_THAT(TimetableFault(R"({"safety": {"meeting": )" + value + "}}"),
                HasSubstr(R"(it must be a duration in seconds, such as "600s")"));
  }
}

TEST(ParseJson, ShowsWhereTheJsonIsBroken) {
  EXPECT_THAT(TimetableFault("{\"trains\": [\n  {\"id\": \"110\",}\n]}"),
              StartsWith(R"(line 2, train 110: broken JSON at `{"id": "110",}`: unexpected '}')"));
  EXPECT_THAT(TimetableFault("{\n\"trains\": [\n"),
              AllOf(StartsWith("line 2"), HasSubstr("end of input")));
  EXPECT_THAT(TimetableFault(R"({"segments": [{"lengthMeters": 1e999}]})"), HasSubstr("overflow"));
  EXPECT_EQ(TimetableFault("{}\n\n{}"), "line 3: text goes on after the closing }; remove it");
}

TEST(ParseJson, ExplainsCommentsAndOtherQuotes) {
  EXPECT_THAT(TimetableFault("// Monday\n{}"), HasSubstr("JSON has no comments"));
  for (const char* json : {"{'name': 'x'}", "{name: 1}", "{“name”: 1}"}) {
    EXPECT_THAT(TimetableFault(json), HasSubstr("text must be in plain double quotes"));
  }
}

TEST(ParseJson, RefusesAnEmptyFile) {
  for (const char* text : {"", " \r\n", "\ufeff"})
    EXPECT_EQ(TimetableFault(text), "the file is empty");
}

TEST(ParseJson, StopsAtTooManyObjects) {
  std::string json = R"({"segments": [{"tracks": [)";
  for (int i = 0; i < kMaxJsonObjects; ++i) json += "{},";
  EXPECT_THAT(TimetableFault(json), HasSubstr("more than the limit of 2000000 objects"));
}

TEST(ParseEvents, ReadsAnArrayLinesOrOneObject) {
  EXPECT_THAT(EventIds(R"([{"id": "a"}, {"id": "b"}])"), ElementsAre("a", "b"));
  EXPECT_THAT(EventIds("\ufeff{\"id\": \"a\"}\r\n\r\n{\"id\": \"b\"}\r\n"), ElementsAre("a", "b"));
  EXPECT_THAT(EventIds("{\n  \"id\": \"a\"\n}"), ElementsAre("a"));
  EXPECT_THAT(EventIds("[]"), ElementsAre());
}

TEST(ParseEvents, NamesTheLineAndTheEvent) {
  EXPECT_EQ(EventsFault("{}\n{\"id\": \"e2\", \"disturbance\": {\"trian\": \"110\"}}"),
            R"(line 2, event e2: unknown field "trian"; did you mean "train"?)");
  EXPECT_THAT(EventsFault("{}\n{}\n{\"id\""), StartsWith("line 3, event number 3: broken JSON"));
}

TEST(ParseEvents, RefusesBothExtentsOfADisturbance) {
  EXPECT_THAT(EventsFault(R"({"disturbance": {"duration": "60s", "until": "9:00"}})"),
              HasSubstr(R"("duration" and "until" exclude each other)"));
  EXPECT_EQ(EventsFault(R"({"disturbance": {"duration": "60s", "until": null}})"), "accepted");
}

TEST(ParseEvents, RefusesAMixOfArrayAndLines) {
  EXPECT_THAT(EventsFault("{},\n{}"), StartsWith("line 1: a comma follows the event"));
  EXPECT_THAT(EventsFault("[{}]\n{}"), StartsWith("line 2: text goes on after the closing ]"));
  EXPECT_THAT(EventsFault("{}\n[{}]"), StartsWith("line 2: found a list"));
}

TEST(ParseEvents, RefusesAnEmptyFile) {
  EXPECT_EQ(EventsFault("\n"), "the file is empty; for no events, write []");
}

TEST(ToJson, WritesOneLineWithNoRawControlCharacter) {
  v1::Event event;
  event.set_id("\n\x1b\x7f\u009b");
  EXPECT_EQ(ToJson(event), R"({"id":"\n\u001b\u007f\u009b"})");
}

TEST(JsonTimestamps, AreReadAsTheyAreWritten) {
  v1::LoggedEvent logged;
  ParseJson(R"({"recordedAt": "2024-02-29T07:05:00.250Z"})", logged);
  EXPECT_EQ(ToJson(logged), R"({"recordedAt":"2024-02-29T07:05:00.250Z"})");
  EXPECT_THAT(Refusal([&] { ParseJson(R"({"recordedAt": "7:05"})", logged); }),
              testing::HasSubstr("it must be a date and time"));
}

}  // namespace
}  // namespace meetpass::text
