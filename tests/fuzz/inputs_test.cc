#include <gmock/gmock.h>

#include <filesystem>
#include <map>

#include "solver/messages/read_file.h"
#include "tests/fuzz/readers.h"

namespace meetpass::test {
namespace {

TEST(FuzzersInputs, EachGiveTheirResult) {
  const std::map<std::string, std::string> expected = {
      {"feed",
       "2-0800: C 7:59-8:00, A 8:19\n2-0830: C 8:29-8:30, A 8:49\n"
       "1: A 23:50, B #1, C 24:10-24:11\n"},
      {"grid",
       "1: A 7:00 #1, B 7:10-7:11, C 7:20-7:21\n2: C 8:00, B, A 8:21 #2\n3: C 23:50, A 24:10\n"},
      {"rows", "1: A 23:50 #2, B, C 24:10-24:12\n2: C 7:00, A 7:10\n"},
      {"turned", "1: A 6:00, B 7:05-7:12, Città 9:00\n"},
      {"workbook", "1: A 6:00, B 7:10\n"}};
  std::map<std::string, std::string> results;
  for (const auto& file :
       std::filesystem::directory_iterator(MEETPASS_SOURCE_DIR "/tests/fuzz/inputs")) {
    results[file.path().filename()] = ReadAnything(messages::ReadFile(file.path()));
  }
  EXPECT_EQ(results, expected);
}

}  // namespace
}  // namespace meetpass::test
