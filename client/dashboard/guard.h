#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "client/connection/address.h"

// Who may use the dashboard, and with whose rights. The server alone judges those rights.
namespace meetpass::dashboard {

// A request's headers of these names, each empty if it is absent.
struct Caller {
  std::string host;
  std::string origin;
  std::string sec_fetch_site;
};

// Keeps other sites' pages from using the dashboard through a dispatcher's browser. Each check
// returns why the request is refused, or nothing.
class Guard {
 public:
  // The names by which the dashboard may be called, besides "localhost" and any IP address.
  explicit Guard(std::vector<std::string> names);

  // For every request. A site that points a name of its own at this machine is of the same origin
  // to the browser, and only its name gives it away.
  std::optional<std::string> CheckHost(const Caller& caller) const;
  // For what only the dashboard's own page, or a program that is no browser, may call.
  static std::optional<std::string> CheckOrigin(const Caller& caller);

 private:
  std::vector<std::string> names_;
};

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
