#include "client/dashboard/guard.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "proto/credentials/tokens.h"
#include "proto/text/quoting.h"

namespace meetpass::dashboard {
namespace {

std::string WithoutPort(const std::string& host) {
  const size_t colon = host.rfind(':');
  if (colon == std::string::npos) return host;
  return std::ranges::all_of(host.substr(colon + 1), absl::ascii_isdigit) ? host.substr(0, colon)
                                                                          : host;
}

bool IsIpAddress(const std::string& name) {
  in6_addr ignored{};
  if (name.starts_with('[') && name.ends_with(']')) {
    return inet_pton(AF_INET6, name.substr(1, name.size() - 2).c_str(), &ignored) == 1;
  }
  return inet_pton(AF_INET, name.c_str(), &ignored) == 1;
}

// With no token at all, the server would go by the dashboard's certificate.
constexpr const char* kNobodysToken = "not-signed-in";

}  // namespace

Guard::Guard(std::vector<std::string> names) : names_(std::move(names)) {
  names_.emplace_back("localhost");
}

std::optional<std::string> Guard::CheckHost(const Caller& caller) const {
  const std::string name = WithoutPort(caller.host);
  const auto is_it = [&](const std::string& known) { return absl::EqualsIgnoreCase(known, name); };
  if (IsIpAddress(name) || std::ranges::any_of(names_, is_it)) return std::nullopt;
  return fmt::format(
      "the dashboard does not answer to the host name {}; if that is its own, start it with "
      "--allow-host",
      text::Quote(name));
}

std::optional<std::string> Guard::CheckOrigin(const Caller& caller) {
  // A proxy in front may speak TLS.
  const bool is_own = caller.origin.empty() ||
                      absl::EqualsIgnoreCase(caller.origin, "http://" + caller.host) ||
                      absl::EqualsIgnoreCase(caller.origin, "https://" + caller.host);
  const std::string& site = caller.sec_fetch_site;
  if (is_own && (site.empty() || site == "same-origin" || site == "none")) return std::nullopt;
  return "the request comes from another site's page";
}

client::Address ServerFor(const Visitor& visitor, const client::Address& server, bool read_only) {
  client::Credentials credentials = server.credentials();
  // A proxy in front may have a login of its own, whose header is not a bearer's.
  const std::string_view token = credentials::BearerToken(visitor.authorization);
  if (token.empty()) {
    if (!read_only) credentials.token = credentials.own.key.empty() ? "" : kNobodysToken;
  } else if (!credentials::IsWellFormedToken(token)) {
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
