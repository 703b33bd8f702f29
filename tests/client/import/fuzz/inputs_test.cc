#include <gmock/gmock.h>

#include <filesystem>
#include <map>
#include <random>
#include <vector>

#include "proto/text/read_file.h"
#include "tests/client/import/fuzz/readers.h"

namespace meetpass::test {
namespace {

const std::filesystem::path kInputs = MEETPASS_SOURCE_DIR "/tests/client/import/fuzz/inputs";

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
  for (const auto& file : std::filesystem::directory_iterator(kInputs)) {
    results[file.path().filename()] = ReadAnything(text::ReadFile(file.path()));
  }
  EXPECT_EQ(results, expected);
}

// Whole cells get further into the readers than the fuzzer's single bytes do.
TEST(FuzzersInputs, GiveASoundDraftOrAnErrorWithAnyCellsChanged) {
  const std::vector<std::string> cells = {"",          "|",
                                          "-",         "A",
                                          "B",         "C",
                                          "a",         "b",
                                          "p",         "t",
                                          "u",         "0",
                                          "1",         "2",
                                          "arr",       "dep",
                                          "km",        "Train",
                                          "Track",     "Station",
                                          "0:00",      "7:10",
                                          "7.10",      "23.55",
                                          "0710",      "0.5",
                                          "24:00",     "999:59",
                                          "7:00/6:00", "Bus",
                                          "\x01",      "\n",
                                          "\n\n",      ",",
                                          ";",         "\"",
                                          "B arr",     std::string(200, 'x')};
  std::mt19937 random(1);
  for (const char* const name : {"feed", "grid", "rows", "turned"}) {
    const std::string sound = text::ReadFile(kInputs / name);
    int accepted = 0;
    for (int trial = 0; trial < 1000; ++trial) {
      std::string input = sound;
      for (int change = 0; change <= trial % 4; ++change) {
        constexpr const char* kEnds = ",;\t\n";
        const size_t start = input.find_first_of(kEnds, random() % input.size()) + 1;
        if (start == 0) continue;
        input.replace(start, input.find_first_of(kEnds, start) - start,
                      cells[random() % cells.size()]);
      }
      std::string result;
      ASSERT_NO_THROW(result = ReadAnything(input)) << input;
      accepted += input != sound && result.ends_with('\n');  // A draft does, and no error.
    }
    EXPECT_GT(accepted, 0) << name;
  }
}

}  // namespace
}  // namespace meetpass::test
