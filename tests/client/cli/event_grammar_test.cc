#include "client/cli/arguments/event_grammar.h"

#include <gmock/gmock.h>
#include <wordexp.h>

#include "client/reports/advice_view.h"
#include "solver/rail/input_error.h"
#include "tests/proto/small_line.h"

namespace meetpass::client {
namespace {

using testing::HasSubstr;

// The event that a shell's line stands for.
v1::Event Parse(const std::string& line) {
  v1::Event event;
  const EventUse use = [&](const std::shared_ptr<EventForm>& form) {
    form->command().SetAction([&event, form] { event = form->Read(SmallLine); });
  };
  Program program("meetpass", "", "");
  Command root = program.root();
  Command report = root.Subcommand("report", "");
  AddReportKinds(report, use);
  AddOverrideKinds(root, use);

  wordexp_t words{};
  EXPECT_EQ(wordexp(line.c_str(), &words, WRDE_NOCMD), 0);
  const std::unique_ptr<wordexp_t, void (*)(wordexp_t*)> owner(&words, wordfree);
  program.Run(static_cast<int>(words.we_wordc), words.we_wordv);
  return event;
}

void ExpectEvent(const std::string& words, const std::string& json) {
  EXPECT_EQ(text::ToJson(Parse("meetpass " + words)),
            text::ToJson(text::ParseEvents(json).front()));
}

std::string Refusal(const std::string& words) {
  try {
    Parse("meetpass " + words);
  } catch (const rail::InputError& error) {
    return error.what();
  }
  return "";
}

TEST(EventGrammar, HasWordsForEveryReport) {
  ExpectEvent("report delay 110 ab 90s --visit 2 --at 8:05 --replaces e1",
              R"({"time": "8:05", "replaces": "e1",
                  "disturbance": {"train": "110", "segment": "ab", "duration": "90s", "visit": 2}})");
  ExpectEvent("report entered 110 Città 8:11 --track 2",
              R"({"time": "8:11", "position": {"train": "110", "segment": "Città", "track": "2",
                                               "kind": "POSITION_KIND_ENTERED"}})");
  ExpectEvent("report left 110 b 8:12",
              R"({"time": "8:12",
                  "position": {"train": "110", "segment": "b", "kind": "POSITION_KIND_LEFT"}})");
  ExpectEvent("report closure b 9:00 9:30 --track 1",
              R"({"closure": {"segment": "b", "track": "1", "from": "9:00", "until": "9:30"}})");
  const std::string slow =
      R"({"speedRestriction": {"segment": "b", "from": "9:00", "until": "9:30")";
  ExpectEvent("report restriction b 9:00 9:30 --speed 30", slow + R"(, "speedKmh": 30}})");
  ExpectEvent("report restriction b 9:00 9:30 --extra-time 2m",
              slow + R"(, "extraTime": "120s"}})");
  ExpectEvent("report cancel 110 --ends-at a",
              R"({"cancellation": {"train": "110", "lastSegment": "a"}})");
  ExpectEvent("report withdraw e1", R"({"withdrawal": {"event": "e1"}})");
}

TEST(EventGrammar, HasWordsForEveryOverride) {
  ExpectEvent("hold 107 b 8:30", R"({"hold": {"train": "107", "segment": "b", "until": "8:30"}})");
  ExpectEvent(
      "pin order 107 110 ab --other-visit 2",
      R"({"pinOrder": {"first": "107", "second": "110", "segment": "ab", "secondVisit": 2}})");
  ExpectEvent("pin meet 107 110 b --visit 2",
              R"({"pinMeet": {"train": "107", "otherTrain": "110", "segment": "b", "visit": 2}})");
  ExpectEvent("pin track 107 b 1",
              R"({"pinTrack": {"train": "107", "segment": "b", "track": "1"}})");
  ExpectEvent("lift e1", R"({"withdrawal": {"event": "e1"}})");
}

TEST(EventGrammar, CopiesATrainToAnotherTime) {
  ExpectEvent("report extra 9107 --like 107 --start 23:55",
              R"({"extraTrain": {"id": "9107", "direction": "DIRECTION_ODD", "movements": [
                   {"segment": "b", "track": "2", "start": "23:55:00", "end": "23:57:00"},
                   {"segment": "ab", "start": "23:57:00", "end": "24:07:00"}]}})");
}

TEST(EventGrammar, NamesTheArgumentAtFault) {
  EXPECT_THAT(Refusal("report entered 110 b"), HasSubstr("TIME is required"));
  EXPECT_THAT(Refusal("report closure b 9:00 noon"), HasSubstr(R"(UNTIL "noon" is not a clock)"));
  EXPECT_THAT(Refusal("report closure b 9:00 9:30 --track ''"), HasSubstr("--track is missing"));
  EXPECT_THAT(Refusal("report cancel 110 --ends-at ''"), HasSubstr("--ends-at is empty"));
  EXPECT_THAT(Refusal("report cancel 110 --visit 2"), HasSubstr("--visit needs --ends-at"));
  EXPECT_THAT(Refusal("hold 107 b 8:30 --visit 0"), HasSubstr(R"(--visit "0" is not a number)"));
  EXPECT_THAT(Refusal("report restriction b 9:00 9:30"), HasSubstr("--speed or --extra-time"));
  EXPECT_THAT(Refusal("report restriction b 9:00 9:30 --speed 9 --extra-time 1m"),
              HasSubstr("not both"));
  EXPECT_THAT(Refusal("report extra 9 --like 107"), HasSubstr("--like and --start"));
  EXPECT_THAT(Refusal("report extra 9 --like 108 --start 9:00"), HasSubstr(R"(mean "107"?)"));
}

TEST(EventGrammar, ReadsBackTheCommandsThatAreSuggested) {
  for (const v1::Event& event : text::ParseEvents(R"([
      {"cancellation": {"train": "R 12"}},
      {"cancellation": {"train": "-1", "lastSegment": "Sant'Anna $HOME", "visit": 2}},
      {"hold": {"train": "pin", "segment": "b", "visit": 1, "until": "08:30:00"}},
      {"pinOrder": {"first": "1", "second": "-x", "segment": "*", "firstVisit": 1, "secondVisit": 2}},
      {"pinMeet": {"train": "1", "otherTrain": "lift", "segment": "Città", "otherVisit": 2}},
      {"pinTrack": {"train": "1", "segment": "b", "track": "2;a"}}])")) {
    EXPECT_EQ(text::ToJson(Parse(CommandFor(event, {}))), text::ToJson(event));
  }
}

}  // namespace
}  // namespace meetpass::client
