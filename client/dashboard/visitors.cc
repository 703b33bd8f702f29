#include "client/dashboard/visitors.h"

#include <utility>

#include "solver/messages/credentials/token.h"

namespace meetpass::dashboard {
namespace {

// With no token at all, the server would go by the dashboard's certificate.
constexpr const char* kNobodysToken = "not-signed-in";

}  // namespace

client::Address ServerFor(const Visitor& visitor, const client::Address& server, bool read_only) {
  client::Credentials credentials = server.credentials();
  // A proxy in front may have a login of its own, whose header is not a bearer's.
  const std::string_view token = messages::BearerToken(visitor.authorization);
  if (token.empty()) {
    if (!read_only) credentials.token = credentials.own.key.empty() ? "" : kNobodysToken;
  } else if (!messages::IsWellFormedToken(token)) {
    throw UnusableToken("that is not a token");
  } else if (!visitor.is_private) {
    throw UnusableToken(
        "the token crossed the network in clear, and should be replaced; the dashboard needs "
        "--https-cert and --https-key");
  } else {
    credentials.token = token;
  }
  return client::Address(server.text(), std::move(credentials));
}

}  // namespace meetpass::dashboard
