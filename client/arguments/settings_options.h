#pragma once

#include "client/arguments/command.h"
#include "solver/messages/words.h"

namespace meetpass::client {

// Declares an option for each setting: --objective, --time-limit and so on.
void AddSettingsOptions(Command& command, messages::SettingsWords& words);
// For a command that takes lists of those two.
void AddSettingsOptionsButObjectiveAndHorizon(Command& command, messages::SettingsWords& words);

}  // namespace meetpass::client
