#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "client/cli/arguments/values.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"

namespace meetpass::client {
namespace {

TEST(SettingsOptions, SetEverySettingToTheDefaultThatTheHelpGives) {
  std::vector<std::string> line = {"meetpass"};
  for (const text::SettingsFlag& flag : text::SettingsFlags()) {
    const std::string first_choice = flag.help.substr(0, flag.help.find(','));
    line.push_back(flag.name);
    line.push_back(flag.default_value.empty() ? first_choice : flag.default_value);
  }
  std::vector<const char*> argv;
  argv.reserve(line.size());
  for (const std::string& word : line) argv.push_back(word.c_str());

  text::SettingsWords words;
  Program program("meetpass", "", "");
  Command root = program.root();
  AddSettingsOptions(root, words);
  program.Run(static_cast<int>(argv.size()), argv.data());

  EXPECT_EQ(text::ParseSettings(words).DebugString(),
            translation::ToMessage(rail::Settings()).DebugString());
}

}  // namespace
}  // namespace meetpass::client
