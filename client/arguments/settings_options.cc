#include "client/arguments/settings_options.h"

namespace meetpass::client {

void AddSettingsOptions(Command& command, messages::SettingsWords& words) {
  command.Option("--objective", "NAME", words.objective, messages::ListObjectives());
  command.Option("--horizon", "DURATION", words.horizon,
                 "Count only delays this far past now; none for the whole day");
  AddSettingsOptionsButObjectiveAndHorizon(command, words);
}

void AddSettingsOptionsButObjectiveAndHorizon(Command& command, messages::SettingsWords& words) {
  command.Option("--method", "NAME", words.method, messages::ListMethods());
  command.Option("--time-limit", "DURATION", words.time_limit, "The longest that a solve may take");
  command.Option("--max-delay", "DURATION", words.max_delay,
                 "The most that a movement may be delayed; none for no limit");
  command.Option("--commitment-window", "DURATION", words.commitment_window,
                 "Orders and tracks this soon after now stay as published");
  command.Option("--minimum-gain", "DURATION", words.minimum_gain,
                 "Published orders change only to save this much delay");
  command.Option("--buffer", "DURATION", words.buffer,
                 "A train held for another waits up to this much longer");
  command.Option("--buffer-allowance", "PERCENT", words.buffer_allowance,
                 "The most that buffers may add to the total delay");
  command.Option("--cancel-threshold", "DURATION", words.cancel_threshold,
                 "Propose to cancel a train that would be later than this");
  command.Option("--report-grace", "DURATION", words.report_grace,
                 "Under the wall clock, how long a report may be overdue");
}

}  // namespace meetpass::client
