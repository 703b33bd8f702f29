#include "client/connection/address.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <utility>

#include "proto/credentials/tls.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

bool IsHost(std::string_view host) {
  const bool is_ipv6 = host.starts_with('[') && host.ends_with(']');
  const std::string_view marks = is_ipv6 ? "[]:.%" : "-_.";
  return !host.empty() && std::ranges::all_of(host, [&](char c) {
    return absl::ascii_isalnum(c) || marks.find(c) != std::string_view::npos;
  });
}

std::optional<ListenAddress> Split(std::string_view text) {
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string host(text.substr(0, colon));
  std::uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.begin() + colon + 1, text.end(), port);
  if (error != std::errc() || end != text.end() || !IsHost(host)) return std::nullopt;
  return ListenAddress{.host = host, .port = port, .is_loopback = credentials::IsLoopback(host)};
}

}  // namespace

Address::Address(std::string_view text, Credentials credentials)
    : text_(text), credentials_(std::move(credentials)) {
  if (text.starts_with("unix:") && !text.ends_with(':')) {
    is_loopback_ = true;
    return;
  }
  const std::optional<ListenAddress> parts = Split(text);
  if (!parts || parts->port == 0) {
    throw rail::InputError(fmt::format(
        "server {} is not an address; write HOST:PORT, like 127.0.0.1:50051", text::Quote(text)));
  }
  // A server that listens on every interface may be named so, and is then reached over loopback.
  is_loopback_ = parts->is_loopback || parts->host == "0.0.0.0" || parts->host == "[::]";
  if (!credentials_.token.empty() && !credentials_.tls && !is_loopback_) {
    throw rail::InputError(
        fmt::format("a token is never sent in clear beyond loopback; to use TLS with {}, give --ca "
                    "FILE or --tls",
                    text));
  }
}

ListenAddress ParseListenAddress(std::string_view option, std::string_view text) {
  if (std::optional<ListenAddress> address = Split(text)) return *std::move(address);
  throw rail::InputError(fmt::format(
      "{} {} is not an address; write HOST:PORT, like 127.0.0.1:8080", option, text::Quote(text)));
}

}  // namespace meetpass::client
