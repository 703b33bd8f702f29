#pragma once

#include <google/protobuf/message.h>
#include <grpcpp/support/byte_buffer.h>

#include <cstdint>
#include <memory>

#include "server/territory/limits.h"

namespace grpc {
class Service;
}

namespace meetpass::server {

// Of any request that holds no timetable.
inline constexpr std::int64_t kSmallRequestBytes = 4 * kMebibyte;
// How many times the limit on its size a request may take in memory, once parsed.
inline constexpr std::int64_t kMostGrowth = 6;

// About how much memory the request would take once parsed, found without parsing it: two bytes can
// stand for an object of two hundred. Throws Refusal past either limit, and rail::InputError if the
// bytes are no message.
std::int64_t WeighRequest(grpc::ByteBuffer& bytes, const google::protobuf::Descriptor& type,
                          std::int64_t most_bytes);

// Parses a request that holds no timetable. Throws likewise.
void ParseSmallRequest(grpc::ByteBuffer& bytes, google::protobuf::Message& request);

// For bytes that do not parse as the type.
[[noreturn]] void RefuseMalformed(const google::protobuf::Descriptor& type);

// A service to register in place of `inner`, which must be the rescheduling service with callback
// methods, and outlive it. It passes a call on only if there is room for it and for its request in
// memory, and that request is well-formed. A stream of requests is left to `inner` to check.
std::unique_ptr<grpc::Service> WithinCapacity(grpc::Service& inner, const Limits& limits);

}  // namespace meetpass::server
