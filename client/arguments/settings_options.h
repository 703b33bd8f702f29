#pragma once

#include "client/arguments/command.h"
#include "solver/messages/words.h"

namespace meetpass::client {

// Declares --objective, --method, --time-limit, --horizon and --max-delay.
void AddSettingsOptions(Command& command, messages::SettingsWords& words);

}  // namespace meetpass::client
