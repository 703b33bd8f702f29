#pragma once

#include <string>

namespace meetpass::server {

// Each path is empty unless it was given.
struct AccessOptions {
  std::string tokens;
  std::string tls_cert;
  std::string tls_key;
  std::string client_ca;
  bool insecure = false;
};

// Throws rail::InputError if they do not go together, or do not protect a server that listens on
// `host`. Logs a warning where only `insecure` lets them pass.
void CheckAccessOptions(const AccessOptions& options, const std::string& host);

}  // namespace meetpass::server
