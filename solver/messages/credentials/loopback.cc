#include "solver/messages/credentials/loopback.h"

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <netinet/in.h>

namespace meetpass::messages {

bool IsLoopback(const std::string& host) {
  if (in_addr ip{}; inet_pton(AF_INET, host.c_str(), &ip) == 1) {
    return ntohl(ip.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return absl::EqualsIgnoreCase(host, "localhost") || host == "[::1]";
}

}  // namespace meetpass::messages
