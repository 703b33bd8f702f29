#include "proto/credentials/tokens.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <stdexcept>

#include "proto/text/encoding.h"
#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/text/read_file.h"
#include "solver/rail/input_error.h"

namespace meetpass::credentials {
namespace {

using rail::InputError;

constexpr int kRandomBytes = 32;
constexpr size_t kMostTokenBytes = 1024;

constexpr size_t kMostTokenFileBytes = 1 << 20;
constexpr std::string_view kDigestMark = "sha256:";
constexpr std::string_view kCertificate = "certificate";
constexpr std::string_view kSeparators = " \t,;";

// In double quotes, a separator is part of its word, and "" is a quote. A # between words starts a
// comment.
std::vector<std::string> SplitWords(std::string_view line) {
  std::vector<std::string> words;
  bool in_word = false;
  bool quoted = false;
  char before = '\0';
  for (const char c : line) {
    if (!quoted && kSeparators.find(c) != std::string_view::npos) {
      in_word = false;
    } else if (!in_word && c == '#') {
      break;
    } else {
      if (!in_word) words.emplace_back();
      in_word = true;
      if (c != '"' || (!quoted && before == '"')) words.back() += c;
      if (c == '"') quoted = !quoted;
    }
    before = c;
  }
  if (quoted) throw InputError("a quote is not closed");
  return words;
}

std::string FormatWord(const std::string& word) {
  if (word.find_first_of(std::string(kSeparators) + "\"#") == std::string::npos) return word;
  return '"' + absl::StrReplaceAll(word, {{"\"", "\"\""}}) + '"';
}

std::optional<Digest> ParseProof(std::string word) {
  absl::AsciiStrToLower(&word);
  if (word == kCertificate) return std::nullopt;
  Digest digest{};
  const std::string hex = word.starts_with(kDigestMark) ? word.substr(kDigestMark.size()) : "";
  if (hex.size() != 2 * digest.size() || !std::ranges::all_of(hex, absl::ascii_isxdigit)) {
    throw InputError(
        R"(after the name must come "certificate", or "sha256:" and the 64 hex digits of a )"
        "token's hash, never the token itself; `meetpass token add` writes such a line, and a name "
        "with spaces needs double quotes");
  }
  std::ranges::copy(absl::HexStringToBytes(hex), digest.begin());
  if (digest == DigestOf("")) throw InputError("the hash is that of an empty token");
  return digest;
}

Account ParseAccount(const std::vector<std::string>& words) {
  if (words.size() < 3) {
    throw InputError("write a name, a token's hash and at least one role, such as viewer:*");
  }
  Account account{.token = ParseProof(words[1])};
  CheckAccountName(words[0]);
  account.identity.set_name(words[0]);
  for (size_t i = 2; i < words.size(); ++i) *account.identity.add_grants() = ParseGrant(words[i]);
  return account;
}

std::string ProofOf(const Account& account) {
  if (!account.token) return std::string(kCertificate);
  return fmt::format("{}{:02x}", kDigestMark, fmt::join(*account.token, ""));
}

}  // namespace

std::string NewToken() {
  std::string bytes(kRandomBytes, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), kRandomBytes) != 1) {
    throw std::runtime_error("the system has no random numbers to make a token of");
  }
  return "mp_" + absl::BytesToHexString(bytes);
}

bool IsWellFormedToken(std::string_view text) {
  return !text.empty() && text.size() <= kMostTokenBytes &&
         std::ranges::all_of(text, absl::ascii_isgraph);
}

Digest DigestOf(std::string_view token) {
  Digest digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

bool SameDigest(const Digest& a, const Digest& b) {
  return CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string_view BearerToken(std::string_view authorization) {
  const size_t space = authorization.find(' ');
  const size_t start = authorization.find_first_not_of(' ', space);
  if (start == std::string_view::npos ||
      !absl::EqualsIgnoreCase(std::string(authorization.substr(0, space)), "bearer")) {
    return {};
  }
  return authorization.substr(start);
}

TokenFile ReadTokenFile(const std::string& path) {
  const std::string bytes = text::ReadFile(path, kMostTokenFileBytes);
  TokenFile file;
  std::map<std::string, size_t> line_of_proof;
  try {
    std::istringstream text(text::DecodeText(bytes));
    for (std::string line; std::getline(text, line);) {
      file.lines.push_back(line);
      const std::vector<std::string> words = SplitWords(line);
      if (words.empty()) continue;
      Account& account = file.accounts.emplace_back(ParseAccount(words));
      account.line = file.lines.size();
      const auto [first, is_new] = line_of_proof.emplace(
          ProofOf(account) + (account.token ? "" : account.identity.name()), account.line);
      if (!is_new) {
        throw InputError(fmt::format("line {} has the same {}; put all its roles on one line",
                                     first->second, account.token ? "token" : kCertificate));
      }
    }
  } catch (const InputError& error) {
    const std::string place = file.lines.empty() ? "" : fmt::format(", line {}", file.lines.size());
    throw InputError(fmt::format("{}{}: {}", text::Printable(path), place, error.what()));
  }
  return file;
}

void CheckAccountName(const std::string& name) {
  // Names are logged.
  if (name.starts_with("mp_")) throw InputError(R"(a name must not begin "mp_", as tokens do)");
  text::CheckId("the name", name);
}

std::string FormatAccount(const Account& account) {
  std::string line =
      fmt::format("{:<15} {}", FormatWord(account.identity.name()), ProofOf(account));
  for (const v1::Grant& grant : account.identity.grants()) {
    line += fmt::format(" {}:{}", RoleName(grant.role()), FormatWord(grant.territory()));
  }
  return line;
}

}  // namespace meetpass::credentials
