#pragma once

#include <string_view>

namespace meetpass::server {

// Sends a state such as "READY=1" to systemd, as sd_notify does. Does nothing unless it has set
// $NOTIFY_SOCKET. A failure is logged.
void NotifyServiceManager(std::string_view state);

}  // namespace meetpass::server
