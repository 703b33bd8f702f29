#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "proto/credentials/roles.h"

// The file that says who may call a server. Each line has a name, a proof and roles:
//
//   anna       sha256:9f86d081...  dispatcher:north viewer:*
//   "CTC 1"    certificate         feed:north
namespace meetpass::credentials {

// A token's SHA-256, which is all that a server keeps of it.
using Digest = std::array<unsigned char, 32>;

// "mp_" and 256 random bits.
std::string NewToken();

// Whether the text can be sent as a bearer token at all.
bool IsWellFormedToken(std::string_view text);

Digest DigestOf(std::string_view token);
// Takes the same time wherever they differ.
bool SameDigest(const Digest& a, const Digest& b);

// The token in the value of an Authorization header; empty if it has none.
std::string_view BearerToken(std::string_view authorization);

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

}  // namespace meetpass::credentials
