#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/arguments/command.h"
#include "client/connection/credentials.h"

namespace meetpass::client {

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

}  // namespace meetpass::client
