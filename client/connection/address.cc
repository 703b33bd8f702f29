#include "client/connection/address.h"

#include <absl/strings/ascii.h>
#include <arpa/inet.h>
#include <fmt/format.h>
#include <netinet/in.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

bool IsPort(std::string_view text) {
  std::uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), port);
  return error == std::errc() && end == text.end() && port > 0;
}

bool IsHost(std::string_view host) {
  const bool is_ipv6 = host.starts_with('[') && host.ends_with(']');
  const std::string_view marks = is_ipv6 ? "[]:.%" : "-_.";
  return !host.empty() && std::ranges::all_of(host, [&](char c) {
    return absl::ascii_isalnum(c) || marks.find(c) != std::string_view::npos;
  });
}

bool IsLoopback(const std::string& host) {
  // A server that listens on every interface may be named so, and is then reached over loopback.
  if (in_addr ip{}; inet_pton(AF_INET, host.c_str(), &ip) == 1) {
    return ntohl(ip.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET || ip.s_addr == INADDR_ANY;
  }
  return absl::AsciiStrToLower(host) == "localhost" || host == "[::1]" || host == "[::]";
}

}  // namespace

Address::Address(std::string_view text) : text_(text) {
  if (text.starts_with("unix:") && !text.ends_with(':')) {
    is_loopback_ = true;
    return;
  }
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos || !IsHost(text.substr(0, colon)) ||
      !IsPort(text.substr(colon + 1))) {
    throw rail::InputError(
        fmt::format("server {} is not an address; write HOST:PORT, like 127.0.0.1:50051",
                    messages::Quote(text)));
  }
  is_loopback_ = IsLoopback(text_.substr(0, colon));
}

}  // namespace meetpass::client
