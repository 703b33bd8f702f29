#include <gmock/gmock.h>

#include "tests/client/client_checks.h"

namespace meetpass::test {
namespace {

using testing::MatchesRegex;

TEST(Usage, EveryCommandHasHelpWithExamples) {
  for (const std::string command :
       {"solve", "load", "report", "show", "watch", "territories", "settings", "delete"}) {
    EXPECT_THAT(RunClient({"--help"}), Prints("\n  " + command + " "));
    EXPECT_THAT(RunClient({command, "--help"}), Prints("Examples:\n  meetpass " + command));
  }
  for (const std::string kind : {"delay", "until"}) {
    EXPECT_THAT(RunClient({"report", kind, "--help"}),
                AllOf(Prints("Usage: meetpass report " + kind),
                      Prints("Examples:\n  meetpass report " + kind)));
  }
}

TEST(Usage, PrintsTheVersion) {
  EXPECT_THAT(RunClient({"--version"}).out, MatchesRegex("meetpass [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(Usage, ListsTheCommandsWhenNoneIsNamed) {
  EXPECT_THAT(RunClient({}), Refuses("name a command: solve, study, "));
  EXPECT_THAT(RunClient({"report"}), Refuses("delay, until; see `meetpass report --help`"));
}

TEST(Usage, SuggestsWhatWasMeant) {
  EXPECT_THAT(RunClient({"slove"}), Refuses(R"(unknown command "slove"; did you mean "solve"?)"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "--event=x"}),
              Refuses(R"(unknown option "--event"; did you mean "--events"?)"));
  EXPECT_THAT(RunClient({"--json", "solve", kExampleLine}),
              Refuses(R"("--json" must follow the command's name)"));
}

TEST(Usage, NamesWhatIsMissingOrLeftOver) {
  EXPECT_THAT(RunClient({"solve"}), Refuses("TIMETABLE is required"));
  EXPECT_THAT(RunClient({"solve", kExampleLine, "late.json"}),
              Refuses(R"(unexpected argument "late.json")"));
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
