#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/arguments/command.h"
#include "client/arguments/credential_options.h"
#include "client/connection/address.h"

namespace meetpass::client {

// --server with its credentials, and for most commands --territory. The accessors throw
// rail::InputError.
class ServerOptions {
 public:
  void AddTo(Command& command);
  void AddWithTerritoryTo(Command& command);

  // From --server, else from the variable MEETPASS_SERVER, else the default.
  Address address() const;
  // Empty unless given, which the server takes for its only territory.
  std::string territory() const;
  // Those that hold the credentials.
  std::vector<std::string> files() const { return credentials_.files(); }
  // The options as they were given, for a command that the user is to run next.
  std::vector<std::string> words() const;

 private:
  std::optional<std::string> server_;
  std::optional<std::string> territory_;
  CredentialOptions credentials_;
};

}  // namespace meetpass::client
