#pragma once

#include <string>
#include <string_view>

namespace meetpass::client {

// Where a server listens: "HOST:PORT", "[IPV6]:PORT" or "unix:PATH".
class Address {
 public:
  // Throws rail::InputError for any other form.
  explicit Address(std::string_view text);

  const std::string& text() const { return text_; }
  bool is_loopback() const { return is_loopback_; }

 private:
  std::string text_;
  bool is_loopback_ = false;
};

}  // namespace meetpass::client
