#include "client/arguments/settings_options.h"

#include <algorithm>

#include "solver/messages/settings_flags.h"

namespace meetpass::client {

void AddSettingsOptions(Command& command, messages::SettingsWords& words,
                        const std::vector<std::string_view>& left_out) {
  for (const messages::SettingsFlag& flag : messages::SettingsFlags()) {
    if (std::ranges::count(left_out, flag.name) > 0) continue;
    command.Option(flag.name, flag.placeholder, words.*flag.word, flag.help);
  }
}

}  // namespace meetpass::client
