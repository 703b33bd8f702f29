#include "server/rpc/address.h"

#include <fmt/format.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

bool InBrackets(const std::string& host) { return host.starts_with('[') && host.ends_with(']'); }

// Zero, or the errno.
int TryBind(const addrinfo& candidate) {
  const int descriptor = socket(candidate.ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (descriptor < 0) return errno;
  const int on = 1;
  setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  const int error = bind(descriptor, candidate.ai_addr, candidate.ai_addrlen) == 0 ? 0 : errno;
  close(descriptor);
  return error;
}

}  // namespace

Address ParseAddress(const std::string& text) {
  if (const size_t colon = text.rfind(':'); colon != std::string::npos && colon > 0) {
    const std::string host = text.substr(0, colon);
    const char* const end = text.data() + text.size();
    std::uint16_t port = 0;
    const auto [rest, error] = std::from_chars(text.data() + colon + 1, end, port);
    if (error == std::errc() && rest == end &&
        (InBrackets(host) || host.find(':') == std::string::npos)) {
      return {host, port};
    }
  }
  throw rail::InputError(fmt::format(
      "{} is not an address; write HOST:PORT, such as 127.0.0.1:50051 or [::1]:50051, with a port "
      "up to 65535",
      text::Quote(text)));
}

void CheckAvailable(const Address& address, const std::string& option) {
  const auto fail = [&](const std::string& cause) {
    return std::runtime_error(fmt::format("cannot listen on {}: {}", address.ToString(), cause));
  };
  const std::string host =
      InBrackets(address.host) ? address.host.substr(1, address.host.size() - 2) : address.host;
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (const int error =
          getaddrinfo(host.c_str(), std::to_string(address.port).c_str(), &hints, &found)) {
    throw fail(gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);

  bool usable = false;
  int error = 0;
  for (const addrinfo* candidate = found; candidate != nullptr; candidate = candidate->ai_next) {
    error = TryBind(*candidate);
    if (error == EADDRINUSE) {
      throw fail("the port is in use; stop the other program, or choose another with " + option);
    }
    usable = usable || error == 0;
  }
  if (!usable) throw fail(std::generic_category().message(error));
}

}  // namespace meetpass::server
