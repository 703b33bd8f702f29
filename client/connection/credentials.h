#pragma once

#include <string>

#include "solver/messages/credentials/pem.h"

namespace meetpass::client {

// How a server is trusted, and what it is shown. Each text is empty unless it was given.
struct Credentials {
  bool tls = false;
  std::string authorities;  // PEM. The system's, if empty.
  messages::KeyPair own;
  std::string token;
};

}  // namespace meetpass::client
