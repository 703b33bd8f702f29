#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace meetpass::client {

// A call to the server that did not succeed.
class ServerError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    kRefused,        // Bad input, or input that the server's state does not allow.
    kUnreachable,    // Nothing was sent.
    kLost,           // The call was cut off, and may or may not have taken effect.
    kUnknownCaller,  // No token, or one that the server does not know.
    kDenied,         // None of the caller's roles allows it.
    kFailed,
  };

  ServerError(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  Kind kind() const { return kind_; }
  bool is_refusal() const { return kind_ == Kind::kRefused; }
  bool is_outage() const { return kind_ == Kind::kUnreachable || kind_ == Kind::kLost; }

 private:
  Kind kind_;
};

}  // namespace meetpass::client
