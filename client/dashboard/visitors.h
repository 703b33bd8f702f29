#pragma once

#include <stdexcept>
#include <string>

#include "client/connection/address.h"

// Whose rights a request has. The server alone judges them.
namespace meetpass::dashboard {

struct Visitor {
  std::string authorization;  // The header, or empty.
  bool is_private = false;    // The request came over TLS or loopback.
};

// A token that the dashboard will not pass on.
class UnusableToken : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The server, with the visitor's own token. One who has none is nobody, unless the dashboard is
// `read_only`: only then does it lend the identity in its own credentials. Throws UnusableToken.
client::Address ServerFor(const Visitor& visitor, const client::Address& server, bool read_only);

}  // namespace meetpass::dashboard
