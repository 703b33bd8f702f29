#pragma once

#include <string>
#include <string_view>

#include "proto/credentials/tls.h"

namespace meetpass::client {

// How a server is trusted, and what it is shown. Each text is empty unless it was given.
struct Credentials {
  bool tls = false;
  std::string authorities;  // PEM. The system's, if empty.
  credentials::KeyPair own;
  std::string token;
};

// Where a server listens, "HOST:PORT", "[IPV6]:PORT" or "unix:PATH", and how to get in.
class Address {
 public:
  // Throws rail::InputError for any other form, and if a token would leave the machine in clear.
  explicit Address(std::string_view text, Credentials credentials = {});

  const std::string& text() const { return text_; }
  bool is_loopback() const { return is_loopback_; }
  const Credentials& credentials() const { return credentials_; }

 private:
  std::string text_;
  Credentials credentials_;
  bool is_loopback_ = false;
};

// Where this program is to listen.
struct ListenAddress {
  std::string host;  // An IPv6 address is in brackets.
  int port = 0;      // Zero means any that is free.
  bool is_loopback = false;
};

// Reads "HOST:PORT" or "[IPV6]:PORT". Throws rail::InputError, naming `option`.
ListenAddress ParseListenAddress(std::string_view option, std::string_view text);

}  // namespace meetpass::client
