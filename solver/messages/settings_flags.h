#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/messages/words.h"

namespace meetpass::messages {

// A setting as an option of the server or the client.
struct SettingsFlag {
  std::string name;
  std::string placeholder;  // Stands for the value in the help.
  std::optional<std::string> SettingsWords::*word = nullptr;
  std::string help;
  std::string default_value = {};  // Empty where it is the first choice in `help`.
};

// One for each setting.
std::vector<SettingsFlag> SettingsFlags();

}  // namespace meetpass::messages
