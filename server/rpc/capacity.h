#pragma once

#include <memory>

#include "server/territory/limits.h"

namespace grpc {
class Service;
}

namespace meetpass::server {

// A service to register in place of `inner`, which must be the rescheduling service with callback
// methods, and outlive it. It passes a call on only if there is room for it and for its request in
// memory, and that request is well-formed. A stream of requests is left to `inner` to check.
std::unique_ptr<grpc::Service> WithinCapacity(grpc::Service& inner, const Limits& limits);

}  // namespace meetpass::server
