#pragma once

#include <google/protobuf/message.h>
#include <grpcpp/support/byte_buffer.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string_view>

#include "server/territory/limits.h"
#include "server/territory/refusal.h"

namespace meetpass::server {

// Of any request that holds no timetable.
inline constexpr std::int64_t kSmallRequestBytes = 4 * kMebibyte;
// How many times the limit on its size a request may take in memory, once parsed.
inline constexpr std::int64_t kMostGrowth = 6;

// Keeps the open calls, and the memory that their requests take, within the limits. Calls come as
// bytes, so that a request is weighed before it is parsed: two bytes can stand for an object of two
// hundred. Thread-safe.
class Capacity {
 public:
  // A call's share of the capacity, which is given back when this goes.
  struct Ticket {
    std::shared_ptr<void> place;
    std::shared_ptr<void> memory;
  };

  explicit Capacity(const Limits& limits);

  // Both throw Refusal if there is no room. The second also parses the call's request, and throws
  // rail::InputError if the bytes are no such message.
  Ticket Admit(std::string_view rpc);
  Ticket Admit(std::string_view rpc, const grpc::ByteBuffer& bytes,
               google::protobuf::Message& request);

 private:
  // An amount that open calls share.
  class Room {
   public:
    // NOLINTNEXTLINE(bugprone-throw-keyword-missing): Take throws it.
    Room(std::int64_t size, Refusal full) : left_(size), full_(std::move(full)) {}
    std::shared_ptr<void> Take(std::int64_t amount);

   private:
    std::mutex mutex_;
    std::int64_t left_;
    const Refusal full_;
  };

  const std::int64_t most_bytes_;
  Room subscribers_;
  Room calls_;
  Room backups_;
  Room memory_;
};

// Parses one request of a stream. Throws as Capacity::Admit.
void ParseSmallRequest(const grpc::ByteBuffer& bytes, google::protobuf::Message& request);

grpc::ByteBuffer ToBytes(const google::protobuf::Message& response);

}  // namespace meetpass::server
