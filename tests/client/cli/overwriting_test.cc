// No command writes over a file that it reads.

#include <gmock/gmock.h>

#include <filesystem>
#include <string>
#include <vector>

#include "tests/client/cli/served_line.h"

namespace meetpass::test {
namespace {

constexpr const char* kCalls = "train,station,time\n1,A,8:00\n1,B,8:05";

TEST(Overwriting, IsRefusedUnderAnotherName) {
  const ScratchFolder folder;
  const std::string day = folder.Write("day.json", text::ToJson(SmallLine()));
  const std::string link = folder.path() / "link.json";
  std::filesystem::create_symlink(day, link);
  EXPECT_THAT(RunClient({"plot", day, "-o", link}), Refuses("would overwrite the input " + day));
}

TEST(Overwriting, IsRefusedForTheFileOnStandardInput) {
  const Surroundings day = {.input = text::ToJson(SmallLine())};
  EXPECT_THAT(RunClient({"export", "-", "-o", "/dev/stdin"}, day), Refuses("would overwrite"));
  EXPECT_THAT(RunClient({"solve", "-", "--write-lp", "/dev/stdin"}, day),
              Refuses("would overwrite"));
}

TEST(Overwriting, IsRefusedForAFileThatIsYetToBeWritten) {
  const ScratchFolder folder;
  EXPECT_THAT(RunClient({"import", "csv", folder.Write("calls.csv", kCalls), "-o",
                         folder.path() / "new", "--write-line", folder.path() / "./new"}),
              Refuses("-o would overwrite the line file"));
}

TEST(Overwriting, IsRefusedForAFileOfAFeedsFolder) {
  const ScratchFolder feed;
  const std::string stops = feed.Write("stops.txt", "stop_id");
  for (const char* option : {"-o", "--write-line"}) {
    EXPECT_THAT(RunClient({"import", "gtfs", feed.path(), "--date", "2026-01-05", option, stops}),
                Refuses("would overwrite the input " + stops));
  }
  EXPECT_EQ(feed.Read("stops.txt"), "stop_id");
}

TEST(Overwriting, DoesNotTakeStandardOutputForAFile) {
  EXPECT_THAT(RunClient({"import", "csv", "-", "-o", "-"}, {.input = kCalls}),
              Prints(R"("trains")"));
  EXPECT_THAT(RunClient({"export", kExampleLine, "-o", "/dev/stdout"}), Prints("train,station,"));
}

class OverwritingCredentials : public ServedLine {};

TEST_F(OverwritingCredentials, IsRefusedByEveryCommandThatWritesAFile) {
  const ScratchFolder folder;
  const std::string token = folder.Write("anna.token", "mine");
  using Words = std::vector<std::string>;
  for (Words words : {Words{"backup"}, Words{"export", "-o"}, Words{"plot", "-o"},
                      Words{"simulate", "--record"}}) {
    words.insert(words.end(), {token, "--token-file", token});
    EXPECT_THAT(Run(words), Refuses("would overwrite the input " + token)) << words.front();
  }
  EXPECT_EQ(folder.Read("anna.token"), "mine");
}

}  // namespace
}  // namespace meetpass::test
