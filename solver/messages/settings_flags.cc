#include "solver/messages/settings_flags.h"

namespace meetpass::messages {

std::vector<SettingsFlag> SettingsFlags() {
  using Words = SettingsWords;
  return {
      {"--objective", "NAME", &Words::objective, ListObjectives()},
      {"--method", "NAME", &Words::method, ListMethods()},
      {"--time-limit", "DURATION", &Words::time_limit, "The longest that a solve may take", "10s"},
      {"--horizon", "DURATION", &Words::horizon,
       "Count only delays this far past now; none for the whole day", "none"},
      {"--max-delay", "DURATION", &Words::max_delay,
       "The most that a movement may be delayed; none for no limit", "none"},
      {"--commitment-window", "DURATION", &Words::commitment_window,
       "Orders and tracks this soon after now stay as published", "none"},
      {"--minimum-gain", "DURATION", &Words::minimum_gain,
       "Published orders change only to save this much delay", "none"},
      {"--buffer", "DURATION", &Words::buffer,
       "A train held for another waits up to this much longer", "none"},
      {"--buffer-allowance", "PERCENT", &Words::buffer_allowance,
       "The most that buffers may add to the total delay", "10%"},
      {"--cancel-threshold", "DURATION", &Words::cancel_threshold,
       "Propose to cancel a train that would be later than this", "none"},
      {"--report-grace", "DURATION", &Words::report_grace,
       "Under the wall clock, how long a report may be overdue", "10s"},
  };
}

}  // namespace meetpass::messages
