#pragma once

#include <array>
#include <string>
#include <string_view>

namespace meetpass::messages {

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

}  // namespace meetpass::messages
