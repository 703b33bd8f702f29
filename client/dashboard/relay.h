#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "client/connection/address.h"
#include "client/dashboard/update.pb.h"

namespace meetpass::dashboard {

struct RelayOptions {
  client::Address server;
  std::string territory;  // The server's first if empty. One that is not there is waited for.
  bool read_only = false;
};

// Tells one page of one territory, over a subscription of its own. Returns when `send` does not
// succeed, or after an update with a fault, as when the server is lost or a stop is requested.
void Relay(const RelayOptions& options, const std::function<bool(const Update&)>& send,
           const std::stop_token& stop);

}  // namespace meetpass::dashboard
