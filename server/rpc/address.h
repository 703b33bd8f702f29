#pragma once

#include <string>

namespace meetpass::server {

// Where to listen.
struct Address {
  std::string host;  // An IPv6 address is in brackets.
  int port = 0;      // Zero means any that is free.

  std::string ToString() const { return host + ":" + std::to_string(port); }
};

// Reads "HOST:PORT". Throws rail::InputError.
Address ParseAddress(const std::string& text);

// Throws std::runtime_error, with the cause, unless the address could be listened on just now. gRPC
// gives no cause, and is content with any one of the addresses that a name stands for.
void CheckAvailable(const Address& address, const std::string& option = "--listen");

}  // namespace meetpass::server
