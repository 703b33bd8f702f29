#pragma once

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/server_interceptor.h>

#include <memory>
#include <string_view>

#include "server/access/gate.h"

// Puts the gate in gRPC's way. The gate must outlive the server.
namespace meetpass::server {

// TLS, if the gate has it. A call that no role of its caller allows is refused by its headers,
// before a message is read or a handler runs.
std::shared_ptr<grpc::ServerCredentials> GuardedCredentials(Gate& gate);

// Ends the streams of a caller who loses a right.
std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface> StreamRevoker(Gate& gate);

// For the handler of that RPC of the rescheduling service. Throws Refusal.
Pass Admit(const Gate& gate, grpc::ServerContextBase& context, std::string_view rpc);

}  // namespace meetpass::server
