#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace meetpass::server {

// Why a request that is sound in itself cannot be met, or why a subscription ends.
class Refusal : public std::runtime_error {
 public:
  // Named after the gRPC statuses that they become.
  enum class Code : std::uint8_t {
    kAborted,
    kAlreadyExists,
    kFailedPrecondition,
    kInternal,
    kNotFound,
    kPermissionDenied,
    kResourceExhausted,
    kUnauthenticated,
    kUnavailable,
  };

  Refusal(Code code, const std::string& message) : std::runtime_error(message), code_(code) {}

  static Refusal ShuttingDown() { return {Code::kUnavailable, "the server is shutting down"}; }
  static Refusal Deleted(const std::string& quoted_territory) {
    return {Code::kNotFound, "territory " + quoted_territory + " was deleted"};
  }

  // `state` is what has reached the limit that the server's `option` sets.
  static Refusal PastLimit(const std::string& state, const std::string& option,
                           const std::string& way_out) {
    return {Code::kResourceExhausted, state + ", which is the limit (" + option + "); " + way_out};
  }

  Code code() const { return code_; }

 private:
  Code code_;
};

}  // namespace meetpass::server
