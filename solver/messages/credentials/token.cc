#include "solver/messages/credentials/token.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <algorithm>
#include <stdexcept>

namespace meetpass::messages {
namespace {

constexpr int kRandomBytes = 32;
constexpr size_t kMostTokenBytes = 1024;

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

}  // namespace meetpass::messages
