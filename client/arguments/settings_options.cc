#include "client/arguments/settings_options.h"

namespace meetpass::client {

void AddSettingsOptions(Command& command, messages::SettingsWords& words) {
  command.Option("--objective", "NAME", words.objective, messages::ListObjectives());
  command.Option("--method", "NAME", words.method, messages::ListMethods());
  command.Option("--time-limit", "DURATION", words.time_limit, "The longest that a solve may take");
  command.Option("--horizon", "DURATION", words.horizon,
                 "Count only delays this far past now; none for the whole day");
  command.Option("--max-delay", "DURATION", words.max_delay,
                 "The most that a movement may be delayed; none for no limit");
}

}  // namespace meetpass::client
