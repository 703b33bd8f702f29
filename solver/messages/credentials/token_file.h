#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/messages/credentials/roles.h"
#include "solver/messages/credentials/token.h"

// The file that says who may call a server. Each line has a name, a proof and roles:
//
//   anna       sha256:9f86d081...  dispatcher:north viewer:*
//   "CTC 1"    certificate         feed:north
namespace meetpass::messages {

struct Account {
  Identity identity;
  std::optional<Digest> token;  // If there is none, a client certificate of that name is the proof.
  size_t line = 0;              // From 1.
};

struct TokenFile {
  std::vector<std::string> lines;  // With the comments.
  std::vector<Account> accounts;
};

// Throws rail::InputError with the path and the line, but never a word that may be a token.
TokenFile ReadTokenFile(const std::string& path);

// Throws rail::InputError unless an account can have the name.
void CheckAccountName(const std::string& name);

// Its line in the file.
std::string FormatAccount(const Account& account);

}  // namespace meetpass::messages
