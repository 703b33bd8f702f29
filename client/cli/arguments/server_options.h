#pragma once

#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/arguments/command.h"
#include "client/connection/address.h"

namespace meetpass::client {

// An environment variable. One that is empty counts as not set.
inline std::optional<std::string> Variable(const char* name) {
  const char* const value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

inline std::optional<std::string> OptionOrVariable(const std::optional<std::string>& option,
                                                   const char* variable) {
  return option ? option : Variable(variable);
}

// --token-file, --tls, --ca, --cert and --key, each of which outranks its variable. No option takes
// the token itself, since other users can read a command line.
class CredentialOptions {
 public:
  void AddTo(Command& command);

  // Reads the files. Throws rail::InputError.
  Credentials Read() const;
  // The paths of those files.
  std::vector<std::string> files() const;
  // Adds the options as they were given.
  void AppendWords(std::vector<std::string>& words) const;

 private:
  std::string ReadToken() const;

  std::optional<std::string> token_file_;
  bool tls_ = false;
  std::optional<std::string> ca_;
  std::optional<std::string> cert_;
  std::optional<std::string> key_;
};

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
