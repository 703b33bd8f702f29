#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "client/connection/address.h"

namespace meetpass::dashboard {

struct SiteOptions {
  client::Address server;
  client::ListenAddress listen;
  std::vector<std::string> host_names;  // By which it is called, besides that in `listen`.
  bool read_only = false;
  std::optional<credentials::KeyPair> https;
};

// Serves the page, what the page calls, and the passengers' feed, until a stop is requested. It
// keeps no state: each request makes its own calls to the server, with its visitor's rights (see
// visitors.h). The server need not be up yet. `on_listening` is told the port. Throws
// std::runtime_error if it cannot listen.
void Serve(const SiteOptions& options, const std::function<void(int)>& on_listening,
           const std::stop_token& stop);

}  // namespace meetpass::dashboard
