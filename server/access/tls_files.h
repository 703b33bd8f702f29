#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "server/access/access_options.h"
#include "solver/messages/credentials/pem.h"

namespace meetpass::server {

// The server's certificate and key, and the authorities for its clients' certificates. Thread-safe.
class TlsFiles {
 public:
  struct Contents {
    messages::KeyPair own;
    std::string client_ca;  // Empty unless clients need a certificate.
  };

  // Both read the files. They throw rail::InputError, and nothing has changed then.
  explicit TlsFiles(AccessOptions options);
  void Reload();

  bool is_mutual() const { return !options_.client_ca.empty(); }

  // What was last read, unless it has been taken before.
  std::optional<Contents> TakeNew();

 private:
  const AccessOptions options_;
  std::mutex mutex_;
  std::optional<Contents> new_;
};

}  // namespace meetpass::server
