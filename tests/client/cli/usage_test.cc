#include <gmock/gmock.h>

#include "tests/client/cli/client_checks.h"

namespace meetpass::test {
namespace {

using testing::MatchesRegex;

TEST(Usage, EveryCommandHasHelpWithExamples) {
  const Outcome help = RunClient({"--help"});
  for (const std::string command :
       {"solve",       "study",     "displib", "load",     "report", "hold",      "pin",
        "lift",        "overrides", "what-if", "show",     "watch",  "dashboard", "history",
        "territories", "settings",  "delete",  "validate", "export", "plot",      "token",
        "whoami",      "simulate",  "replay",  "backup"}) {
    EXPECT_THAT(help, Prints("\n  " + command + " "));
    EXPECT_THAT(RunClient({command, "--help"}), Prints("Examples:\n  meetpass " + command));
  }
}

TEST(Usage, EveryKindOfEventHasHelpWhereverItIsTaken) {
  const auto expect_help = [](std::vector<std::string> words) {
    std::string name = "meetpass";
    for (const std::string& word : words) name += " " + word;
    words.emplace_back("--help");
    EXPECT_THAT(RunClient(words), AllOf(Prints("Usage: " + name), Prints("Examples:\n  " + name)));
  };
  for (const char* kind : {"delay", "until", "entered", "left", "closure", "restriction", "cancel",
                           "extra", "withdraw"}) {
    expect_help({"report", kind});
    expect_help({"what-if", kind});
  }
  for (const char* kind : {"order", "meet", "track"}) {
    expect_help({"pin", kind});
    expect_help({"what-if", "pin", kind});
  }
}

TEST(Usage, PrintsTheVersion) {
  EXPECT_THAT(RunClient({"--version"}).out, MatchesRegex("meetpass [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(Usage, ListsTheCommandsWhenNoneIsNamed) {
  EXPECT_THAT(RunClient({}), Refuses("name a command: solve, study, "));
  EXPECT_THAT(RunClient({"report"}), Refuses("extra, withdraw; see `meetpass report --help`"));
}

TEST(Usage, SuggestsWhatWasMeant) {
  EXPECT_THAT(RunClient({"slove"}), Refuses(R"(unknown command "slove"; did you mean "solve"?)"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "--event=x"}),
              Refuses(R"(unknown option "--event"; did you mean "--events"?)"));
  EXPECT_THAT(RunClient({"--json", "solve", kExampleLine}),
              Refuses(R"("--json" must follow the command's name)"));
  EXPECT_THAT(RunClient({"what-if", "report", "cancel", "110"}),
              Refuses(R"(leave out "report" before "cancel")"));
}

TEST(Usage, NamesWhatIsMissingOrLeftOver) {
  EXPECT_THAT(RunClient({"solve"}), Refuses("TIMETABLE is required"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "late.json"}),
              Refuses(R"(unexpected argument "late.json")"));
  EXPECT_THAT(RunClient({"what-if"}), Refuses("say what to try"));
  EXPECT_THAT(RunClient({"what-if", "--events"}), Refuses("--events needs a value"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "--events"}), Refuses("--events needs a value"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "--method", "cbc", "--method", "auto"}),
              Refuses("--method is given more than once"));
}

TEST(Usage, EscapesControlCharactersInWhatItRepeats) {
  EXPECT_THAT(RunClient({"solve", "\x1b[2J\n.json"}), Refuses(R"(cannot read \x1b[2J\x0a.json)"));
  EXPECT_THAT(RunClient({"\x1b[2J"}), Refuses(R"("\x1b[2J")"));
}

}  // namespace
}  // namespace meetpass::test
