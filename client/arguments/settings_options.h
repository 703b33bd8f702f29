#pragma once

#include <string_view>
#include <vector>

#include "client/arguments/command.h"
#include "solver/messages/words.h"

namespace meetpass::client {

// Declares an option for each setting, --objective, --time-limit and so on, but those `left_out`.
void AddSettingsOptions(Command& command, messages::SettingsWords& words,
                        const std::vector<std::string_view>& left_out = {});

}  // namespace meetpass::client
