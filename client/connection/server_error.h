#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace meetpass::client {

// A call to the server that did not succeed.
class ServerError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    kRefused,      // Bad input, or input that the server's state does not allow.
    kUnreachable,  // Nothing was sent.
    kLost,         // The call was cut off, and may or may not have taken effect.
    kFailed,
  };

  ServerError(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  Kind kind() const { return kind_; }
  bool is_refusal() const { return kind_ == Kind::kRefused; }
  bool is_outage() const { return kind_ == Kind::kUnreachable || kind_ == Kind::kLost; }

  // The same, but not beginning with an event's id that the user did not choose and has not seen.
  ServerError WithoutEventId(std::string_view id) const {
    const std::string message = what();
    const std::string prefix = "event " + std::string(id) + ": ";
    return {kind_, message.starts_with(prefix) ? message.substr(prefix.size()) : message};
  }

 private:
  Kind kind_;
};

}  // namespace meetpass::client
